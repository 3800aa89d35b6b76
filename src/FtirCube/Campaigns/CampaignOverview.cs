using FtirCube.Flux;
using FtirCube.Results;

namespace FtirCube.Campaigns;

/// <summary>What a campaign has found so far. The campaign's report is drawn from it.</summary>
internal sealed record CampaignOverview
{
    /// <summary>The finished scenes in time order; those without a time come last, by name.</summary>
    public required IReadOnlyList<FinishedScene> Scenes { get; init; }

    public required IReadOnlyList<CampaignFailure> Failures { get; init; }

    /// <summary>Cubes that have neither a result nor a failure, because their task was killed or has yet to run.</summary>
    public required IReadOnlyList<string> Missing { get; init; }

    /// <summary>Every gas that was looked for.</summary>
    public required IReadOnlyList<string> Substances { get; init; }

    public required IReadOnlyList<CampaignView> Views { get; init; }

    /// <summary>Every cloud belongs to one. Their scenes are named by <see cref="FinishedScene.Folder"/>.</summary>
    public IReadOnlyList<Plume> Plumes { get; init; } = [];

    public bool IsTransmission { get; init; }

    public required IReadOnlyList<Warning> Warnings { get; init; }

    /// <summary>The input "folder" holds the cubes.</summary>
    public required Provenance Provenance { get; init; }

    /// <summary>Reads from a scene's result where each gas was found. Nothing is kept, so memory stays flat.</summary>
    public required Func<FinishedScene, IReadOnlyList<Footprint>> ReadFootprints { get; init; }
}

/// <summary>A scene that has a result.</summary>
/// <param name="Cube">Its path in the input folder, with forward slashes.</param>
/// <param name="Folder">The name of its folder, directly in the output folder; not escaped for a URL.</param>
/// <param name="Time">Null where the cube does not say.</param>
/// <param name="View">The <see cref="CampaignView.Name"/> that it belongs to; empty beyond the limit of views.</param>
/// <param name="Clouds">The most confident first.</param>
/// <param name="Warnings">How many warnings its summary has.</param>
internal sealed record FinishedScene(
    string Cube, string Folder, DateTimeOffset? Time, string View, IReadOnlyList<Cloud> Clouds, int Warnings);

/// <summary>The pixels of one scene in which a gas was detected, ascending, and their columns, which may be NaN.</summary>
internal sealed record Footprint(string Substance, int[] Pixels, float[] Columns);

/// <summary>Maps over all the scenes that look the same way. They run row by row.</summary>
/// <param name="Name">Safe as part of a file name.</param>
/// <param name="Height">Rows of every map.</param>
/// <param name="Width">Columns of every map.</param>
/// <param name="Scenes">How many scenes went into the maps.</param>
/// <param name="BackgroundLevel">The image to draw over: the mean background in K or, in transmission, the source's mean level.</param>
/// <param name="Gases">Only those that were detected at least once.</param>
internal sealed record CampaignView(
    string Name, int Height, int Width, int Scenes, float[] BackgroundLevel, IReadOnlyList<GasHistory> Gases);

/// <summary>One gas in one view, over the whole campaign.</summary>
/// <param name="Substance">The name of the gas.</param>
/// <param name="PeakColumn">The highest detected column in ppm*m; NaN where there never was one.</param>
/// <param name="SeenFraction">Detections over the scenes in which the pixel could see the gas; NaN where it never could.</param>
internal sealed record GasHistory(string Substance, float[] PeakColumn, float[] SeenFraction);
