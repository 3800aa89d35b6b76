using CsCheck;
using FtirCube.Algebra;
using FtirCube.Detection;
using FtirCube.Simulation;
using FtirCube.Spectra;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace FtirCube.Tests.Detection;

public class NumericsTests
{
    [Fact]
    public void Products_and_singular_values_agree_with_MathNet_at_any_shape() =>
        Gen.Select(Gen.Int[1, 24], Gen.OneOf(Gen.Int[1, 24], Gen.Int[120, 270]), Gen.Int[1, 24]).Seeded().Sample((rows, inner, columns) =>
        {
            Oracle left = Oracle.Build.Random(rows, inner, 1), right = Oracle.Build.Random(inner, columns, 2);
            var product = left * right;
            Assert.True((Theirs(Ours(left).Times(Ours(right))) - product).FrobeniusNorm() < 5e-14 * inner);
            Assert.True((Theirs(Ours(left.Transpose()).TransposeTimes(Ours(right))) - product).FrobeniusNorm() < 5e-14 * inner);

            var (values, vectors) = Ours(product).Decompose(Math.Min(inner, Math.Min(rows, columns)));
            Assert.All(values.Zip(product.Svd(false).S), pair => Assert.Equal(pair.Second, pair.First, 1e-9));

            // Rotations stop when each pair of vectors overlaps by under 1e-9, so what is lost grows with the matrix.
            double lost = (product * Theirs(vectors).Transpose() * Theirs(vectors) - product).FrobeniusNorm();
            Assert.InRange(lost / values[0], 0, 1e-9 * values.Length);
        }, iter: 60, threads: 1);

    [Fact]
    public void An_orthonormal_basis_has_the_rank_and_the_span_of_its_matrix() =>
        Gen.Select(Gen.Int[1, 24], Gen.Int[1, 24], Gen.Int[1, 24]).Seeded().Sample((rows, inner, columns) =>
        {
            var product = Oracle.Build.Random(rows, inner, 1) * Oracle.Build.Random(inner, columns, 2);
            var basis = Theirs(Ours(product).Orthonormalized());
            Assert.Equal(Math.Min(inner, Math.Min(rows, columns)), basis.RowCount);
            Assert.InRange((basis * basis.Transpose() - Oracle.Build.DenseIdentity(basis.RowCount)).FrobeniusNorm(), 0, 1e-13);
            Assert.InRange((product * basis.Transpose() * basis - product).FrobeniusNorm() / product.FrobeniusNorm(), 0, 1e-11);
        }, iter: 60, threads: 1);

    [Fact]
    public void Selection_agrees_with_sorting_even_among_ties() =>
        Gen.Select(Gen.Int[-9, 9].Select(value => (float)value).Array[1, 60], Gen.Double[0, 1]).Seeded().Sample((values, share) =>
            values.Order().ElementAt((int)Math.Round(share * (values.Length - 1))) == Quantiles.Select(values, share),
            threads: 1);

    [Theory]
    [InlineData(0.025, 1.959964)]
    [InlineData(1e-4, 3.719016)]
    [InlineData(1e-26, 10.637224)]
    public void Normal_thresholds_are_right(double probability, double sigmas) =>
        Assert.Equal(sigmas, Quantiles.NormalThreshold(probability), 1e-6);

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NaN, double.NaN, double.PositiveInfinity)]
    [InlineData(2.0, 9.0, double.NaN, 1.0, 2.0)]
    [InlineData(2.5, 9.0, 3.0, 1.0, double.NegativeInfinity, 2.0)]
    public void A_median_is_that_of_the_finite_values(double median, params double[] values) =>
        Assert.Equal(median, Statistics.Median(values));

    [Theory]
    [InlineData(Apodization.NortonBeerMedium)]
    [InlineData(Apodization.Boxcar)]
    public void Whitened_noise_is_uncorrelated_and_has_the_stated_degrees_of_freedom(Apodization apodization)
    {
        using var cube = new View(1, 200, Scene.Uniform(_ => 0)) { Window = new(apodization, 0.25) }.Cube();
        var grid = ChannelGrid.Of(cube);
        var noise = new NoiseModel(grid, cube.NoiseSpectrum, null, grid.Tabulate(_ => 1));
        double squares = 0, neighbours = 0;
        float[] spectrum = new float[cube.Channels];
        for (int pixel = 0; pixel < cube.Pixels; pixel++)
        {
            cube.Values.CopyPixels([pixel], spectrum);
            double[] scaled = Vectors.Product([.. spectrum], noise.InverseNoise), white = noise.Whiten(scaled);
            (squares, neighbours) = (squares + Vectors.Dot(white, white), neighbours + Vectors.Dot(white.AsSpan(1), white));
            Assert.Equal(scaled[^1], noise.Unwhiten(white)[^1], 1e-9);
            Assert.Equal(1, Vectors.Dot(noise.AfterWhitening(scaled), white) / Vectors.Dot(scaled, scaled), 1e-9);
        }
        Assert.Equal(1, squares / cube.Pixels / noise.DegreesOfFreedom, 0.04);
        Assert.Equal(0, neighbours / squares, 0.08);
    }

    private static Matrix Ours(Oracle matrix) => Matrix.Of(matrix.RowCount, matrix.ColumnCount, row => matrix.Row(row).ToArray());

    private static Oracle Theirs(Matrix matrix) =>
        Oracle.Build.Dense(matrix.Rows, matrix.Columns, (row, column) => matrix[row][column]);
}
