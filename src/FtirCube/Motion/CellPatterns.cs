using FtirCube.Algebra;

namespace FtirCube.Motion;

internal static class CellPatterns
{
    /// <summary>Takes the mean off both, makes the first of length 1, and takes what goes with it off the second.</summary>
    public static void Orthogonalize(double[] first, double[] second)
    {
        double firstMean = first.Average(), secondMean = second.Average();
        for (int index = 0; index < first.Length; index++)
        {
            (first[index], second[index]) = (first[index] - firstMean, second[index] - secondMean);
        }
        Vectors.Scaled(first, 1 / Math.Max(1e-9, Math.Sqrt(Vectors.Dot(first, first)))).CopyTo(first, 0);
        Vectors.Add(second, -Vectors.Dot(first, second), first);
    }
}
