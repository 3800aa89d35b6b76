using FtirCube.Kernels;
using MathNet.Numerics.Statistics;

namespace FtirCube;

internal static class Statistics
{
    /// <summary>Of the finite values; NaN if there are none.</summary>
    public static double Median(IEnumerable<double> values) => ArrayStatistics.MedianInplace(Array.FindAll([.. values], double.IsFinite));

    /// <summary>The median of a map's finite values, from a few thousand of its pixels.</summary>
    public static double Typical(float[] map) => Typical(map.Length, pixel => map[pixel]);

    /// <inheritdoc cref="Typical(float[])"/>
    public static double Typical(FieldRow map) => Typical(map.Pixels, pixel => map[pixel]);

    /// <summary>The RMS difference over the RMS of what was expected. NaN on one side only counts as an infinite difference.</summary>
    public static double RelativeDifference(ReadOnlySpan<float> expected, ReadOnlySpan<float> actual)
    {
        double differences = 0, squares = double.Epsilon;
        for (int index = 0; index < expected.Length; index++)
        {
            if (float.IsFinite(expected[index]) != float.IsFinite(actual[index]))
            {
                return double.PositiveInfinity;
            }
            if (float.IsFinite(expected[index]))
            {
                differences += Math.Pow((double)expected[index] - actual[index], 2);
                squares += Math.Pow(expected[index], 2);
            }
        }
        return Math.Sqrt(differences / squares);
    }

    private static double Typical(int pixels, Func<int, float> map)
    {
        // An odd stride does not keep to the same columns of the usual array widths.
        int stride = pixels / 2048 | 1;
        var sample = new double[(pixels + stride - 1) / stride];
        for (int index = 0; index < sample.Length; index++)
        {
            sample[index] = map(index * stride);
        }
        return Median(sample);
    }
}
