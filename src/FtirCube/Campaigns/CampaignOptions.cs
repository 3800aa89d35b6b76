using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Flux;
using FtirCube.Processing;

namespace FtirCube.Campaigns;

/// <summary>How a campaign reads, calibrates and processes its cubes.</summary>
public sealed record CampaignOptions
{
    /// <summary>How each cube is opened.</summary>
    public ReadingOptions Reading { get; init; } = new();

    /// <summary>How each scene is processed. Its window, channels, degree of phase and device serve the calibrations too.</summary>
    public ProcessingOptions Processing { get; init; } = new();

    /// <summary>For the calibrations that are computed from the folder's blackbody views.</summary>
    public CalibrationMethod CalibrationMethod { get; init; }

    /// <inheritdoc cref="CalibrationOptions.SmoothingPerCm"/>
    public double? SmoothingPerCm { get; init; }

    /// <summary>Saved calibrations in place of the blackbody views: one for all scenes, or two to interpolate between.</summary>
    public IReadOnlyList<string> CalibrationPaths { get; init; } = [];

    /// <summary>A cube that shows the same view without gas.</summary>
    public string? BackgroundPath { get; init; }

    /// <summary>The wind and the uncertainties for leak rates. The distance and the pixel angle are those of the scenes.</summary>
    public FluxOptions Flux { get; init; } = new();

    internal CampaignWriters Writers { get; init; } = CampaignWriters.Plain;
}
