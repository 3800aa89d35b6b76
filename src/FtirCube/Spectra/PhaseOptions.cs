namespace FtirCube.Spectra;

/// <summary>How an uncalibrated spectrum is made real.</summary>
internal enum PhaseMethod
{
    /// <summary>By the phase of a low-resolution spectrum, which makes every broad feature positive.</summary>
    Mertz,

    /// <summary>By a fitted polynomial, which keeps changes of sign.</summary>
    Polynomial,

    /// <summary>By the modulus.</summary>
    Magnitude,
}

/// <param name="MertzOpdCm">The half-width of the low-resolution window. Null: an eighth of the full one, if the scan has it.</param>
internal sealed record PhaseOptions(
    PhaseMethod Method = PhaseMethod.Mertz, double? MertzOpdCm = null, int Degree = PolynomialPhase.DefaultDegree);
