using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace FtirCube.Characterization;

/// <summary>
/// Carries a function across a gap, or past an end, by learning the few ripples that it has elsewhere. Each frequency has a
/// variance, and raising the evidence drives those that the data do not need to nothing (sparse Bayesian learning).
/// What cannot be predicted comes out as a trend in |x| and x^2, like the decay of a line.
/// </summary>
internal static class RippleBridge
{
    private const int Rounds = 25;
    private const int FrequenciesPerCycle = 4;
    private const double LeastNoise = 1e-8;
    private const double TrendVariance = 0.01;

    /// <param name="places">Ascending, and whole multiples of the spacing apart.</param>
    /// <param name="values">The function at those places; about 1 in size.</param>
    /// <param name="spacing">Sets the highest frequency.</param>
    public static Func<double, Complex> Fit(double[] places, Complex[] values, double spacing)
    {
        int[] steps = Array.ConvertAll(places, place => (int)Math.Round((place - places[0]) / spacing));
        double[] frequencies = MathNet.Numerics.Generate.LinearSpaced(FrequenciesPerCycle * steps[^1] / 2 + 1, 0, 0.5);
        double[][] cosines = [.. Enumerable.Range(0, steps[^1] + 1).Select(lag => Cosines(frequencies, lag))];
        var data =
            Matrix<double>.Build.Dense(places.Length, 2, (row, part) => part == 0 ? values[row].Real : values[row].Imaginary);
        double reach = places.Max(Math.Abs);
        double Trend(double x, double y) =>
            TrendVariance * (Math.Abs(x * y) / Math.Pow(reach, 2) + Math.Pow(x * y, 2) / Math.Pow(reach, 4));
        var (variances, whitened) = Learn(steps, cosines, data, (i, j) => Trend(places[i], places[j]));
        double Covariance(double x, double y) =>
            Trend(x, y) + TensorPrimitives.Dot(variances, Cosines(frequencies, (x - y) / spacing));
        return x => places.Select((place, row) => Covariance(x, place) * new Complex(whitened[row, 0], whitened[row, 1]))
            .Aggregate(Complex.Add);
    }

    private static double[] Cosines(double[] frequencies, double lag)
    {
        double[] cosines = new double[frequencies.Length];
        TensorPrimitives.Multiply(frequencies, Math.Tau * lag, cosines);
        TensorPrimitives.Cos(cosines, cosines);
        return cosines;
    }

    /// <summary>
    /// Each round multiplies a variance by the root of the power that is seen at its frequency over the one expected.
    /// </summary>
    private static (double[] Variances, Matrix<double> Whitened) Learn(
        int[] steps, double[][] cosines, Matrix<double> data, Func<int, int, double> trend)
    {
        double[] variances = [1, .. Enumerable.Repeat(1e-4, cosines[0].Length - 1)];
        double noise = 1e-5;
        var identity = Matrix<double>.Build.DenseIdentity(steps.Length);
        for (int round = 0; ; round++)
        {
            double[] covariance = Array.ConvertAll(cosines, atLag => TensorPrimitives.Dot(variances, atLag));
            covariance[0] += noise;
            var precision = Matrix<double>.Build
                .Dense(steps.Length, steps.Length, (i, j) => covariance[Math.Abs(steps[i] - steps[j])] + trend(i, j))
                .Cholesky().Solve(identity);
            var whitened = precision * data;
            if (round == Rounds)
            {
                return (variances, whitened);
            }
            var products = whitened.TransposeAndMultiply(whitened) / data.ColumnCount;
            double[] seen = Power(products, steps, cosines), expected = Power(precision, steps, cosines);
            variances =
                [.. variances.Select((variance, k) => variance * Math.Sqrt(Math.Max(1e-6, seen[k] / Math.Abs(expected[k]))))];
            noise = Math.Max(LeastNoise, noise * Math.Sqrt(products.Trace() / precision.Trace()));
        }
    }

    /// <summary>For each frequency, the sum of a matrix's elements times the cosine of their lag.</summary>
    private static double[] Power(Matrix<double> matrix, int[] steps, double[][] cosines)
    {
        double[] byLag = new double[cosines.Length], power = new double[cosines[0].Length];
        foreach (var (i, j, value) in matrix.EnumerateIndexed())
        {
            byLag[Math.Abs(steps[i] - steps[j])] += value;
        }
        for (int lag = 0; lag < byLag.Length; lag++)
        {
            TensorPrimitives.MultiplyAdd(cosines[lag], byLag[lag], power, power);
        }
        return power;
    }
}
