using FtirCube.Corrections;

namespace FtirCube.Spectra;

/// <summary>The window and the channels of a transform.</summary>
public sealed record SpectralOptions
{
    /// <summary>The shape of the window.</summary>
    public Apodization Apodization { get; init; }

    /// <summary>The half-width of the window. Null: all that the scans offer.</summary>
    public double? MaxOpdCm { get; init; }

    /// <summary>Channels lie at multiples of 1 / (FftLength * step). Null: as many as the window needs.</summary>
    public int? FftLength { get; init; }

    /// <summary>The channels to keep. Null: the cube's band, else 700 to 1400 cm-1.</summary>
    public (double Low, double High)? BandPerCm { get; init; }

    /// <summary>A distortion to remove.</summary>
    internal DistortionFunction? Distortion { get; init; }

    /// <summary>The most that removing the distortion may amplify a sample, and so its noise.</summary>
    internal double DistortionMaxGain { get; init; } = 2;

    internal OptionalCorrections Corrections { get; init; } = OptionalCorrections.All;
}
