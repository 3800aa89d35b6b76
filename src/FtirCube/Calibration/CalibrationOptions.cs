using FtirCube.Processing;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>How spectra become radiance.</summary>
public enum CalibrationMethod
{
    /// <summary>
    /// A complex gain and offset, which also remove the phase (Zhang et al. 2006). It needs a ZPD that moves by whole
    /// samples.
    /// </summary>
    Complex,

    /// <summary>
    /// A polynomial phase for each scan, then a real gain and offset (Dvoruk et al. 2002). Self-radiation must share the
    /// scene's phase.
    /// </summary>
    Real,

    /// <summary>
    /// A gain and offset for the modulus. It is wrong for whatever is colder than the instrument, and serves for comparison.
    /// </summary>
    Magnitude,
}

/// <summary>How a calibration is made. Scenes are later transformed in the same way.</summary>
public sealed record CalibrationOptions
{
    /// <summary>How spectra become radiance.</summary>
    public CalibrationMethod Method { get; init; }

    /// <summary>The window and the channels.</summary>
    public SpectralOptions Spectral { get; init; } = new();

    /// <summary>Smooths gain and offset over this width, which lowers their noise but erases narrower features of the instrument.</summary>
    public double? SmoothingPerCm { get; init; }

    /// <summary>Where the work is done.</summary>
    public ComputeOptions Compute { get; init; } = new();

    /// <summary>The degree of the real method's polynomial phase.</summary>
    public int PhaseDegree { get; init; } = PolynomialPhase.DefaultDegree;
}
