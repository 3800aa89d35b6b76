using FtirCube.Corrections;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>All of a calibration but its coefficients.</summary>
internal sealed record CalibrationDescription
{
    public required InstrumentMatch Instrument { get; init; }

    /// <summary>Whether each of the instrument's records holds <see cref="TwoSweeps"/>.</summary>
    public bool IsSplit { get; init; }

    public required SpectralGrid Grid { get; init; }

    public required CalibrationMethod Method { get; init; }

    public required Housing Housing { get; init; }

    /// <summary>The mean time of the views, if all gave one.</summary>
    public required DateTimeOffset? Time { get; init; }

    /// <summary>The mean of the non-linearity that the views were corrected with; 0 for none.</summary>
    public required double Nonlinearity { get; init; }

    public required PixelQuality[] Quality { get; init; }

    public required CalibrationSummary Summary { get; init; }

    /// <summary>Of R and beta in the middle of the band, for all directions together; see <see cref="ViewWeights.Covariance"/>.</summary>
    public required double[] Covariance { get; init; }

    public required IReadOnlyList<ViewFit> Views { get; init; }

    public required IReadOnlyList<CorrectionRecord> Corrections { get; init; }

    public required Provenance Provenance { get; init; }

    public required IReadOnlyList<Warning> Warnings { get; init; }

    /// <summary>
    /// Whether the imaginary radiance should be noise alone. A single-sided scan's mirrors its lines, and a magnitude has
    /// none.
    /// </summary>
    public bool HasImaginaryPart => Grid.ShortSideSamples is null && Method != CalibrationMethod.Magnitude;
}

/// <summary>How well the calibration gives back one of its views, averaged over the band and a sample of pixels.</summary>
/// <param name="Fitted">With the view in the fit. Two views are always fitted exactly.</param>
/// <param name="LeftOut">From the other views alone; NaN where those do not suffice.</param>
internal sealed record ViewFit(Blackbody Source, int Scans, RadianceError Fitted, RadianceError LeftOut);

internal readonly record struct RadianceError(double Percent, double Kelvin);
