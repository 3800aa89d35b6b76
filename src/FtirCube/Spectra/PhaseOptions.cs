namespace FtirCube.Spectra;

/// <summary>How an uncalibrated spectrum is made real.</summary>
public enum PhaseMethod
{
    /// <summary>By the phase of a low-resolution spectrum, which makes every broad feature positive.</summary>
    Mertz,

    /// <summary>By a fitted polynomial, which keeps changes of sign.</summary>
    Polynomial,

    /// <summary>By the modulus.</summary>
    Magnitude,
}

/// <summary>How the phase is removed from interferograms that have no calibration.</summary>
public sealed record PhaseOptions
{
    /// <summary>How the phase is found.</summary>
    public PhaseMethod Method { get; init; }

    /// <summary>The half-width of Mertz's low-resolution window. Null: an eighth of the full one, if the scan has it.</summary>
    public double? MertzOpdCm { get; init; }

    /// <summary>The degree of a polynomial phase.</summary>
    public int Degree { get; init; } = PolynomialPhase.DefaultDegree;
}
