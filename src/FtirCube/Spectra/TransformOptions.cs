using FtirCube.Processing;

namespace FtirCube.Spectra;

/// <summary>How a cube becomes uncalibrated spectra.</summary>
public sealed record TransformOptions
{
    /// <summary>The corrections, the window and the channels. For a cube of spectra only the band counts.</summary>
    public SpectralOptions Spectral { get; init; } = new();

    /// <summary>How the spectra are made real.</summary>
    public PhaseOptions Phase { get; init; } = new();

    /// <summary>Where the work is done.</summary>
    public ComputeOptions Compute { get; init; } = new();
}
