using System.Runtime.CompilerServices;

namespace FtirCube.Substances.Models;

/// <summary>Eigenvalues of small symmetric tridiagonal matrices. MathNet's solver is dense, and slow to start.</summary>
internal static class Tridiagonal
{
    /// <summary>Turns the diagonal into the eigenvalues, in no order, and returns their vectors.</summary>
    /// <param name="diagonal">Overwritten.</param>
    /// <param name="beside">Element i joins i and i + 1. Overwritten.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Diagonalize(double[] diagonal, double[] beside)
    {
        double[][] vectors = new double[diagonal.Length][];
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] = new double[vectors.Length];
            vectors[i][i] = 1;
        }
        for (int last = diagonal.Length - 1; last > 0;)
        {
            int first = last;
            while (first > 0 && Math.Abs(beside[first - 1]) > 1e-12 * (Math.Abs(diagonal[first - 1]) + Math.Abs(diagonal[first])))
            {
                first--;
            }
            if (first == last)
            {
                last--;
            }
            else
            {
                Step(diagonal, beside, vectors, first, last);
            }
        }
        return vectors;
    }

    /// <summary>A QR step with Wilkinson's shift: rotates the first two rows, then chases the bulge off the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Step(double[] diagonal, double[] beside, double[][] vectors, int first, int last)
    {
        double half = (diagonal[last - 1] - diagonal[last]) / 2, squared = beside[last - 1] * beside[last - 1];
        double shift = diagonal[last] - squared / (half + Math.CopySign(Math.Sqrt(half * half + squared), half));
        double kept = diagonal[first] - shift, bulge = beside[first];
        for (int i = first; i < last; i++)
        {
            double length = Math.Sqrt(kept * kept + bulge * bulge), cos = kept / length, sin = bulge / length;
            if (i > first)
            {
                beside[i - 1] = length;
            }
            double a = diagonal[i], b = beside[i], c = diagonal[i + 1];
            diagonal[i] = cos * cos * a + 2 * cos * sin * b + sin * sin * c;
            diagonal[i + 1] = a + c - diagonal[i];
            kept = beside[i] = cos * sin * (c - a) + (cos * cos - sin * sin) * b;
            if (i + 1 < last)
            {
                bulge = sin * beside[i + 1];
                beside[i + 1] *= cos;
            }
            double[] one = vectors[i], other = vectors[i + 1];
            for (int n = 0; n < one.Length; n++)
            {
                (one[n], other[n]) = (cos * one[n] + sin * other[n], cos * other[n] - sin * one[n]);
            }
        }
    }
}
