using static System.FormattableString;

namespace FtirCube.Substances.Formats;

/// <summary>
/// What a spectrum's values look like. Most of a gas's spectrum is baseline, from which a transmittance hangs and an absorbance rises.
/// </summary>
internal sealed class ValueShape
{
    private const int MostSamples = 1024, FewestToContradict = 16;

    /// <summary>Less than a ten-billionth of the light would be left. Stray light and noise end real bands far below this.</summary>
    private const double HighestAbsorbance = 10;

    private readonly double[] sorted;
    private readonly double low, high;

    public ValueShape(double[] values)
    {
        (low, high) = ReferenceFacts.RangeOf(values);
        sorted = new double[Math.Min(values.Length, MostSamples)];
        for (int i = 0; i < sorted.Length; i++)
        {
            sorted[i] = values[(long)i * values.Length / sorted.Length];
        }
        Array.Sort(sorted);
    }

    /// <summary>A transmittance's baseline. Not its greatest value, which may be noise where the detector is blind.</summary>
    public double Top => Quantile(0.9);

    private double Median => Quantile(0.5);

    /// <summary>The unit to read the values in: the stated one, unless there is none or they plainly contradict it.</summary>
    public ValueUnit Judge(ValueUnit stated, bool hasCell, ReferenceFile file)
    {
        if (stated == ValueUnit.Unstated)
        {
            bool hangs = Median - low > high - Median && high is (> 0.3 and < 1.5) or (> 30 and < 150);
            file.Warn(WarningCode.ReferenceUnitAssumed,
                $"does not say what its values are; by their shape they were read as {(hangs ? "transmittance" : "absorbance")}.");
            return hangs ? ValueUnit.Transmittance : ValueUnit.OtherAbsorption;
        }
        if (sorted.Length < FewestToContradict)
        {
            return stated;
        }
        if (stated == ValueUnit.Transmittance)
        {
            return JudgeTransmittance(file);
        }
        if (Top is (> 0.6 and < 1.1) or (> 60 and < 110) && Median > 0.8 * Top && Median - low > 2 * (Quantile(0.98) - Median))
        {
            file.Doubt($"its label says {stated.Describe()}, but its values look like transmittance, and were read as that.");
            return ValueUnit.Transmittance;
        }
        if (low < 0 && Median - low > 5 * (high - Median))
        {
            file.Doubt("its bands point down, where absorption rises. Check the sign of its values.");
        }
        else if (hasCell && stated is ValueUnit.Absorbance && high > HighestAbsorbance)
        {
            file.Doubt(Invariant($"its absorbance of {high:g3} cannot have been measured. Check its unit for a power of ten."));
        }
        return stated;
    }

    private ValueUnit JudgeTransmittance(ReferenceFile file)
    {
        if (Math.Abs(Median) < 0.25 * high && Quantile(0.75) < 0.5 * high && high - Median > 4 * (Median - low))
        {
            file.Doubt("its label says transmittance, but its values look like absorbance, and were read as that.");
            return ValueUnit.Absorbance;
        }
        if (Top is < 0.2 or (> 1.5 and < 20) or > 150)
        {
            file.Doubt(Invariant($"its transmittance has a baseline of {Top:g3}, which is neither near 1 nor near 100. Check its unit."));
        }
        return ValueUnit.Transmittance;
    }

    private double Quantile(double share) => sorted[(int)(share * sorted.Length)];
}
