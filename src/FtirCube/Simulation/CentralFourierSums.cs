using System.Numerics;

namespace FtirCube.Simulation;

/// <summary>
/// The outputs -reach to reach of an inverse DFT in double precision, for a power-of-two length. Each SIMD lane transforms
/// every n-th input, and the lanes are joined only for the few outputs that are wanted.
/// </summary>
internal sealed class CentralFourierSums
{
    private readonly int reach;
    private readonly (double Sin, double Cos)[] roots;
    private readonly (int Row, Vector<double> Sin, Vector<double> Cos)[] joins;

    public CentralFourierSums(int length, int reach)
    {
        this.reach = reach;
        int rows = length / Vector<double>.Count;
        roots = [.. Enumerable.Range(0, rows / 2).Select(i => double.SinCosPi(2.0 * i / rows))];
        joins = new (int, Vector<double>, Vector<double>)[2 * reach + 1];
        for (int output = -reach; output <= reach; output++)
        {
            var (sin, cos) = Vector.SinCos(Vector<double>.Indices * (Math.Tau * output / length));
            joins[output + reach] = (Reversed(output & (rows - 1), rows), sin, cos);
        }
    }

    /// <summary>Overwrites the input. Output j goes to index j + reach.</summary>
    public void Transform(
        Span<Vector<double>> real, Span<Vector<double>> imaginary, Span<double> realSums, Span<double> imaginarySums)
    {
        for (int half = real.Length / 2; half >= 1; half /= 2)
        {
            int stride = real.Length / (2 * half);
            for (int start = 0; start < real.Length; start += 2 * half)
            {
                for (int i = 0; i < half; i++)
                {
                    var (sin, cos) = roots[i * stride];
                    ref Vector<double> upperReal = ref real[start + i], upperImaginary = ref imaginary[start + i];
                    ref Vector<double> lowerReal = ref real[start + i + half], lowerImaginary = ref imaginary[start + i + half];
                    Vector<double> x = upperReal - lowerReal, y = upperImaginary - lowerImaginary;
                    upperReal += lowerReal;
                    upperImaginary += lowerImaginary;
                    lowerReal = x * cos - y * sin;
                    lowerImaginary = x * sin + y * cos;
                }
            }
        }
        for (int i = 0; i <= 2 * reach; i++)
        {
            var (row, sin, cos) = joins[i];
            realSums[i] = Vector.Sum(real[row] * cos - imaginary[row] * sin);
            imaginarySums[i] = Vector.Sum(real[row] * sin + imaginary[row] * cos);
        }
    }

    private static int Reversed(int index, int count)
    {
        int reversed = 0;
        for (int bit = 1; bit < count; bit *= 2)
        {
            reversed = 2 * reversed + ((index & bit) == 0 ? 0 : 1);
        }
        return reversed;
    }
}
