using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>A nearly Gaussian mean over neighbouring cells, for values that only some cells have.</summary>
internal sealed class CellBlur
{
    // Binomial, with a standard deviation of one cell.
    private static readonly double[] Taps = Vectors.Scaled([1, 4, 6, 4, 1], 1.0 / 16), SquaredTaps = Vectors.Product(Taps, Taps);

    private readonly int[] places;
    private readonly int stride, length;

    /// <param name="members">The cells that have values, in ascending order.</param>
    public CellBlur(int[] members, int width)
    {
        int reach = Taps.Length / 2, top = members[0] / width;
        stride = width + reach;
        places = Array.ConvertAll(members, cell => (cell / width - top) * stride + cell % width);
        length = places[^1] + 1;
    }

    /// <summary>The weight of a cell's own value.</summary>
    public static double Middle => SquaredTaps[Taps.Length / 2];

    /// <summary>For each member, the weighted sum of the values around it.</summary>
    public double[] Of(double[] values) => Apply(values, Taps);

    /// <summary>The variance of that sum, from the variances of independent values.</summary>
    public double[] VarianceOf(double[] variances) => Apply(variances, SquaredTaps);

    /// <summary>The rows lie end to end with zeros between them, so each tap is one long sum.</summary>
    private double[] Apply(double[] values, double[] taps)
    {
        int reach = taps.Length / 2;
        double[] plain = new double[length + 2 * reach], across = new double[length + 2 * reach * stride], down = new double[length];
        for (int member = 0; member < places.Length; member++)
        {
            plain[reach + places[member]] = values[member];
        }
        for (int tap = 0; tap < taps.Length; tap++)
        {
            Vectors.Add(across.AsSpan(reach * stride, length), taps[tap], plain.AsSpan(tap));
        }
        for (int tap = 0; tap < taps.Length; tap++)
        {
            Vectors.Add(down, taps[tap], across.AsSpan(tap * stride));
        }

        return Vectors.At(down, places);
    }
}
