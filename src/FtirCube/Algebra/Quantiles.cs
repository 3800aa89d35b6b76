using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace FtirCube.Algebra;

/// <summary>Quantiles, of samples and of the normal distribution.</summary>
internal static class Quantiles
{
    /// <summary>The share of a normal distribution that lies more than one standard deviation below its mean.</summary>
    public const double BelowOneSigma = 0.1587;

    /// <summary>The value of the nearest rank. The values are reordered; they must be finite, and at least one.</summary>
    public static float Select(float[] values, double share) =>
        ArrayStatistics.OrderStatisticInplace(values, 1 + (int)Math.Round(share * (values.Length - 1)));

    /// <summary>The mean and the standard deviation of values that are normal but for some outliers. They are reordered.</summary>
    /// <param name="mayHoldGas">Whether most may be outliers. The densest third of the values then stands for the rest.</param>
    public static (float Centre, float Spread) CentreAndSpread(float[] values, bool mayHoldGas = false)
    {
        const float SigmasInAThird = 0.8614f;
        if (!mayHoldGas)
        {
            return (Select(values, 0.5), (Select(values, 1 - BelowOneSigma) - Select(values, BelowOneSigma)) / 2);
        }

        Array.Sort(values);
        int third = values.Length / 3, first = 0;
        for (int start = 1; start + third < values.Length; start++)
        {
            first = values[start + third] - values[start] < values[first + third] - values[first] ? start : first;
        }

        return (values[first + third / 2], (values[first + third] - values[first]) / SigmasInAThird);
    }

    /// <summary>Of the finite values; NaN if there are none.</summary>
    public static double Of(double[] values, double share)
    {
        float[] finite = Array.FindAll(Array.ConvertAll(values, value => (float)value), float.IsFinite);
        return finite.Length == 0 ? double.NaN : Select(finite, share);
    }

    /// <summary>What a standard normal variable exceeds with this probability.</summary>
    public static double NormalThreshold(double probability) => -Normal.InvCDF(0, 1, probability);

    /// <summary>Up to a number of items, evenly spread, the first among them.</summary>
    public static int[] Spread(IReadOnlyList<int> items, int most)
    {
        int[] chosen = new int[Math.Min(most, items.Count)];
        for (int index = 0; index < chosen.Length; index++)
        {
            chosen[index] = items[(int)((long)index * items.Count / chosen.Length)];
        }
        return chosen;
    }
}
