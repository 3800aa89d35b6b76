using FtirCube.Corrections;

namespace FtirCube.Spectra;

/// <summary>The corrections, the window and the channels of a transform.</summary>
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

    /// <summary>A file from <c>ftircube characterize line-shape</c>, whose distortion is removed. It is read at once.</summary>
    /// <exception cref="BadInputException">The file cannot be used.</exception>
    public string? LineShapePath { get; init => (field, Distortion) = (value, value is null ? null : LineShapeFile.Read(value)); }

    /// <summary>The most that removing the distortion may amplify a sample, and so its noise.</summary>
    /// <exception cref="BadInputException">It is below 1.</exception>
    public double LineShapeMaxGain
    {
        get;
        init => field = value >= 1 ? value
            : throw new BadInputException(OptionName.LineShapeMaxGain, "a gain below 1 would dim every spectrum.", "Give 1 or more.");
    } = 2;

    /// <summary>The corrections to turn off. Unlike the other options, this counts for a scene that has a calibration too.</summary>
    public OptionalCorrections Skip
    {
        get => OptionalCorrections.All & ~Corrections;
        init => Corrections = OptionalCorrections.All & ~value;
    }

    internal DistortionFunction? Distortion { get; init; }

    internal OptionalCorrections Corrections { get; init; } = OptionalCorrections.All;
}
