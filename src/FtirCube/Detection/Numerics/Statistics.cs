namespace FtirCube.Detection;

/// <summary>Quantiles, of samples and of the normal distribution.</summary>
internal static class Statistics
{
    /// <summary>The share of a normal distribution that lies more than one standard deviation below its mean.</summary>
    public const double BelowOneSigma = 0.1587;

    public static double Quantile(ReadOnlySpan<float> sorted, double share)
    {
        double position = share * (sorted.Length - 1);
        return double.Lerp(sorted[(int)position], sorted[(int)Math.Ceiling(position)], position % 1);
    }

    /// <summary>Of the finite values; NaN if there are none.</summary>
    public static double Quantile(IEnumerable<double> values, double share)
    {
        float[] sorted = [.. values.Where(double.IsFinite).Select(value => (float)value)];
        Array.Sort(sorted);
        return sorted.Length == 0 ? double.NaN : Quantile(sorted, share);
    }

    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    /// <summary>What a standard normal variable exceeds with a probability of up to 1/2, by Hastings's fit, to within 5e-4.</summary>
    public static double NormalThreshold(double probability)
    {
        double t = Math.Sqrt(-2 * Math.Log(probability));
        return t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
    }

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
