using FtirCube.Flux;
using FtirCube.Results;

namespace FtirCube.Campaigns;

/// <summary>All that a campaign's output folder holds, whichever runs put it there.</summary>
public sealed class CampaignResult
{
    private readonly CampaignOverview overview;

    internal CampaignResult(CampaignOverview overview, string folder) =>
        (this.overview, Scenes) = (overview, [.. overview.Scenes.Select(scene => new CampaignScene(scene, folder))]);

    /// <summary>The finished scenes in time order; those without a time come last, by name.</summary>
    public IReadOnlyList<CampaignScene> Scenes { get; }

    /// <summary>A cube that fails does not stop the others, and throws nothing. Check this list.</summary>
    public IReadOnlyList<CampaignFailure> Failures => overview.Failures;

    /// <summary>Cubes that have neither a result nor a failure, because their shard was stopped or has yet to run.</summary>
    public IReadOnlyList<string> Missing => overview.Missing;

    /// <summary>The plumes, followed from scene to scene, with their rates.</summary>
    public IReadOnlyList<Plume> Plumes => overview.Plumes;

    /// <summary>The campaign's own, and one example of each kind that its scenes have.</summary>
    public IReadOnlyList<string> Warnings => field ??= CodedWarnings.Texts();

    /// <summary>The same warnings, each with a code that programs can rely on.</summary>
    public IReadOnlyList<Warning> CodedWarnings => overview.Warnings;
}

/// <summary>A scene of a campaign that has a result.</summary>
public sealed class CampaignScene
{
    private readonly FinishedScene scene;

    internal CampaignScene(FinishedScene scene, string root) => (this.scene, Folder) = (scene, Path.Combine(root, scene.Folder));

    /// <summary>Its path in the input folder, with forward slashes.</summary>
    public string Cube => scene.Cube;

    /// <summary>The path of its result, for <see cref="SavedResult.Open"/>.</summary>
    public string Folder { get; }

    /// <inheritdoc cref="SceneResult.Time"/>
    public DateTimeOffset? Time => scene.Time;

    /// <inheritdoc cref="SceneResult.Clouds"/>
    public IReadOnlyList<Cloud> Clouds => scene.Clouds;
}
