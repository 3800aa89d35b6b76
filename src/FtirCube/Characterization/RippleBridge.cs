using MathNet.Numerics.LinearAlgebra;

namespace FtirCube.Characterization;

/// <summary>
/// Carries a function across a gap about zero, by learning the few ripples that it has on either side. Each frequency has a
/// variance, and raising the evidence drives those that the data do not need to nothing (sparse Bayesian learning).
/// What cannot be predicted comes out as the trend.
/// </summary>
internal static class RippleBridge
{
    private const int Rounds = 40;
    private const int FrequenciesPerCycle = 4;

    /// <param name="places">Ascending, and <paramref name="spacing"/> or a little less apart outside the gap.</param>
    /// <param name="values">The function at those places.</param>
    /// <param name="spacing">Sets the highest frequency.</param>
    public static Func<double, double> Fit(double[] places, double[] values, double spacing)
    {
        double span = places[^1] - places[0];
        int frequencies = (int)(FrequenciesPerCycle * span / (2 * spacing));
        // Columns come in pairs that share a variance. The first two pairs are the trend.
        double Term(double x, int column) => column switch
        {
            0 => 1,
            1 => x / span,
            2 => Math.Abs(x) / span,
            3 => x * x / (span * span),
            _ => double.CosPi(2.0 * (column / 2) * x / (FrequenciesPerCycle * span) + 0.5 * (column % 2)),
        };
        var terms = Matrix<double>.Build.Dense(places.Length, 2 * (frequencies + 2), (row, column) => Term(places[row], column));
        var coefficients = Learn(terms, Vector<double>.Build.Dense(values));
        return x => coefficients.Select((coefficient, column) => coefficient * Term(x, column)).Sum();
    }

    private static Vector<double> Learn(Matrix<double> terms, Vector<double> data)
    {
        const double LeastNoise = 1e-8;
        var variances = Vector<double>.Build.Dense(terms.ColumnCount, column => column < 4 ? 1 : 1e-4);
        double noise = 1e-5;
        for (int round = 0; ; round++)
        {
            var covariance = terms.MapIndexed((_, column, term) => term * variances[column]).TransposeAndMultiply(terms);
            var identity = Matrix<double>.Build.DenseIdentity(data.Count);
            var precision = (covariance + noise * identity).Cholesky().Solve(identity);
            var whitened = precision * data;
            var seen = terms.TransposeThisAndMultiply(whitened);
            if (round == Rounds)
            {
                return seen.PointwiseMultiply(variances);
            }
            var expected = (precision * terms).PointwiseMultiply(terms).ColumnSums();
            for (int cos = 4, sin = 5; sin < variances.Count; cos += 2, sin += 2)
            {
                variances[cos] = variances[sin] *= Math.Sqrt((seen[cos] * seen[cos] + seen[sin] * seen[sin]) / (expected[cos] + expected[sin]));
            }
            noise = Math.Max(LeastNoise, noise * Math.Sqrt(whitened * whitened / precision.Trace()));
        }
    }
}
