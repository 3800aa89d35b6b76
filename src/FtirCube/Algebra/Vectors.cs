using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FtirCube.Kernels;

namespace FtirCube.Algebra;

/// <summary>
/// The few operations on spectra that detection repeats most. Unlike TensorPrimitives, they are optimized from their first
/// call, which matters to a job that lasts under a second.
/// </summary>
internal static class Vectors
{
    [MethodImpl(Compile.Hot)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var a = MemoryMarshal.Cast<double, Vector<double>>(left);
        var b = MemoryMarshal.Cast<double, Vector<double>>(right)[..a.Length];
        Vector<double> even = default, odd = default;
        for (int i = 0; i < a.Length; i++)
        {
            (even, odd) = (odd, Vector.MultiplyAddEstimate(a[i], b[i], even));
        }
        double sum = Vector.Sum(even + odd);
        for (int i = a.Length * Vector<double>.Count; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }
        return sum;
    }

    /// <summary>sum += factor * values.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Add(Span<double> sum, double factor, ReadOnlySpan<double> values)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var terms = MemoryMarshal.Cast<double, Vector<double>>(values)[..sums.Length];
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = Vector.MultiplyAddEstimate(new(factor), terms[i], sums[i]);
        }
        for (int i = sums.Length * Vector<double>.Count; i < sum.Length; i++)
        {
            sum[i] += factor * values[i];
        }
    }

    public static double[] Scaled(ReadOnlySpan<double> values, double factor)
    {
        double[] scaled = new double[values.Length];
        Add(scaled, factor, values);
        return scaled;
    }

    [MethodImpl(Compile.Hot)]
    public static double[] Shifted(ReadOnlySpan<double> values, double offset)
    {
        double[] shifted = new double[values.Length];
        for (int i = 0; i < shifted.Length; i++)
        {
            shifted[i] = values[i] + offset;
        }
        return shifted;
    }

    [MethodImpl(Compile.Hot)]
    public static double Max(ReadOnlySpan<double> values)
    {
        double most = double.NegativeInfinity;
        foreach (double value in values)
        {
            most = value > most ? value : most;
        }
        return most;
    }

    /// <summary>The values at some places.</summary>
    public static double[] At(double[] values, int[] places)
    {
        double[] picked = new double[places.Length];
        for (int i = 0; i < picked.Length; i++)
        {
            picked[i] = values[places[i]];
        }
        return picked;
    }

    [MethodImpl(Compile.Hot)]
    public static void Widen(ReadOnlySpan<float> values, Span<double> wide)
    {
        for (int i = 0; i < wide.Length; i++)
        {
            wide[i] = values[i];
        }
    }

    /// <summary>Each value's mean with those up to some places away.</summary>
    public static double[] RunningMean(double[] values, int reach)
    {
        double[] means = new double[values.Length];
        for (int i = 0; i < means.Length; i++)
        {
            int first = Math.Max(0, i - reach), end = Math.Min(means.Length, i + reach + 1);
            for (int other = first; other < end; other++)
            {
                means[i] += values[other];
            }
            means[i] /= end - first;
        }

        return means;
    }

    /// <summary>Of length 1, unless it is all zeros.</summary>
    public static double[] Unit(ReadOnlySpan<double> values) => Scaled(values, 1 / Math.Sqrt(Dot(values, values) + 1e-300));

    public static double[] Product(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double[] product = new double[left.Length];
        for (int i = 0; i < product.Length; i++)
        {
            product[i] = left[i] * right[i];
        }
        return product;
    }

    /// <summary>
    /// A nearly Gaussian blur of a given standard deviation, from three running means. The values are mirrored through
    /// their end points, so a straight line stays as it is.
    /// </summary>
    public static double[] Blurred(ReadOnlySpan<double> values, double width)
    {
        int count = values.Length, reach = Math.Min(Math.Max(1, (int)width), count - 1);
        double[] blurred = values.ToArray(), sums = new double[count + 2 * reach + 1];
        for (int pass = 0; pass < 3; pass++)
        {
            for (int i = -reach; i < count + reach; i++)
            {
                int edge = Math.Clamp(i, 0, count - 1);
                sums[i + reach + 1] = sums[i + reach] + 2 * blurred[edge] - blurred[2 * edge - i];
            }
            for (int i = 0; i < count; i++)
            {
                blurred[i] = (sums[i + 2 * reach + 1] - sums[i]) / (2 * reach + 1);
            }
        }
        return blurred;
    }

    /// <summary>The structure that is narrower than about <paramref name="width"/>.</summary>
    public static double[] Detail(ReadOnlySpan<double> values, double width)
    {
        double[] detail = values.ToArray();
        Add(detail, -1, Blurred(detail, width));
        Add(detail, -1, Blurred(detail, width));
        return detail;
    }
}
