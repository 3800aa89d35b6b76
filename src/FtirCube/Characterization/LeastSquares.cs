using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace FtirCube.Characterization;

/// <summary>A fitted value and its standard uncertainty.</summary>
internal readonly record struct Estimate(double Value, double Uncertainty);

/// <summary>The combination of some columns that comes nearest to the data.</summary>
internal sealed class LeastSquares
{
    /// <summary>Keeps columns that say the same solvable; their uncertainties then come out huge.</summary>
    private const double Ridge = 1e-13;

    private readonly Cholesky<double> normal;
    private readonly double[] scales;

    /// <param name="columns">Each as long as the data.</param>
    /// <param name="data">What is fitted.</param>
    /// <param name="weights">Inverse variances, on any scale. Null: all 1.</param>
    public LeastSquares(IReadOnlyList<double[]> columns, double[] data, double[]? weights = null)
    {
        int count = columns.Count;
        double[][] weighted = [.. columns.Select(column => weights is null ? column : Product(column, weights))];
        double Overlap(int i, int j) => TensorPrimitives.Dot(columns[i], weighted[j]);
        scales = [.. Enumerable.Range(0, count).Select(i => Overlap(i, i) is > 0 and var sum ? 1 / Math.Sqrt(sum) : 1)];
        normal = Matrix<double>.Build.Dense(count, count, (i, j) => Overlap(i, j) * scales[i] * scales[j] + (i == j ? Ridge : 0))
            .Cholesky();
        var projections = Vector<double>.Build.Dense(count, i => TensorPrimitives.Dot(data, weighted[i]) * scales[i]);
        Coefficients = Product(normal.Solve(projections).AsArray(), scales);
        Residuals = [.. data];
        for (int i = 0; i < count; i++)
        {
            TensorPrimitives.MultiplyAdd(columns[i], -Coefficients[i], Residuals, Residuals);
        }
        SquaredError = TensorPrimitives.Dot(Residuals, weights is null ? Residuals : Product(Residuals, weights));
        DegreesOfFreedom = (weights?.Count(weight => weight > 0) ?? data.Length) - count;
    }

    public double[] Coefficients { get; }

    public double[] Residuals { get; }

    /// <summary>The weighted sum of the squared residuals.</summary>
    public double SquaredError { get; }

    public int DegreesOfFreedom { get; }

    /// <summary>A coefficient, with the uncertainty that the residuals suggest if they are independent.</summary>
    public Estimate this[int column] =>
        new(Coefficients[column], Math.Sqrt(Variance(column) * SquaredError / Math.Max(1, DegreesOfFreedom)));

    public static double[] Product(double[] first, double[] second)
    {
        double[] product = new double[first.Length];
        TensorPrimitives.Multiply(first, second, product);
        return product;
    }

    /// <summary>A coefficient's variance if the weights are true inverse variances.</summary>
    public double Variance(int column)
    {
        var unit = Vector<double>.Build.Dense(scales.Length, i => i == column ? 1 : 0);
        return normal.Solve(unit)[column] * scales[column] * scales[column];
    }
}
