namespace FtirCube.Algebra;

/// <summary>Quantiles, of samples and of the normal distribution.</summary>
internal static class Quantiles
{
    /// <summary>The share of a normal distribution that lies more than one standard deviation below its mean.</summary>
    public const double BelowOneSigma = 0.1587;

    /// <summary>By Hoare's selection, which leaves the smaller values in front. They must be finite, and at least one.</summary>
    public static float Select(Span<float> values, double share)
    {
        int rank = (int)Math.Round(share * (values.Length - 1));
        for (int low = 0, high = values.Length - 1; low < high;)
        {
            var (pivot, left, right) = (values[rank], low, high);
            while (left <= right)
            {
                while (values[left] < pivot)
                {
                    left++;
                }
                while (values[right] > pivot)
                {
                    right--;
                }
                if (left <= right)
                {
                    (values[left], values[right]) = (values[right], values[left]);
                    (left, right) = (left + 1, right - 1);
                }
            }
            (low, high) = (right < rank ? left : low, rank < left ? right : high);
        }
        return values[rank];
    }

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

    /// <summary>
    /// What a standard normal variable exceeds with a probability of up to 1/2, by Hastings's fit, to within 5e-4.
    /// </summary>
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
