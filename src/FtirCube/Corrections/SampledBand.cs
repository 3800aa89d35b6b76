namespace FtirCube.Corrections;

/// <summary>Where a band's fringes appear among the samples: in cycles per sample, folded into 0 to 1/2.</summary>
internal readonly record struct SampledBand(double Low, double High)
{
    public double Centre => (Low + High) / 2;

    /// <summary>The band must not straddle a fold.</summary>
    public static SampledBand Folded(double lowCycles, double highCycles)
    {
        double one = Math.Abs(lowCycles - Math.Round(lowCycles)), other = Math.Abs(highCycles - Math.Round(highCycles));
        return new(Math.Min(one, other), Math.Max(one, other));
    }
}
