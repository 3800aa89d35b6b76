using FtirCube.Algebra;

namespace FtirCube.Motion;

/// <summary>Least squares for a long series, from demands on a few consecutive values each.</summary>
/// <param name="width">The most values in a demand.</param>
internal sealed class BandedSystem(int length, int width)
{
    // For each row of the normal matrix, its entries from the diagonal on.
    private readonly double[] band = new double[length * width], right = new double[length + width];

    /// <summary>The values from <paramref name="first"/> on, weighted by the taps, should sum to a target.</summary>
    public void Demand(int first, ReadOnlySpan<double> taps, double target, double variance)
    {
        for (int tap = 0; tap < taps.Length; tap++)
        {
            right[first + tap] += taps[tap] * target / variance;
            Vectors.Add(Row(first + tap)[..(taps.Length - tap)], taps[tap] / variance, taps[tap..]);
        }
    }

    /// <summary>Only once.</summary>
    public double[] Solve()
    {
        for (int pivot = 0; pivot < length; pivot++)
        {
            var row = Row(pivot);
            for (int below = 1; below < width && pivot + below < length; below++)
            {
                right[pivot + below] -= row[below] / row[0] * right[pivot];
                Vectors.Add(Row(pivot + below)[..(width - below)], -row[below] / row[0], row[below..]);
            }
        }
        for (int row = length - 1; row >= 0; row--)
        {
            right[row] = (right[row] - Vectors.Dot(Row(row)[1..], right.AsSpan(row + 1))) / Row(row)[0];
        }
        return right[..length];
    }

    private Span<double> Row(int row) => band.AsSpan(row * width, width);
}
