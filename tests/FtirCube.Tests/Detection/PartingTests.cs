using FtirCube.Algebra;
using FtirCube.Detection;
using FtirCube.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace FtirCube.Tests.Detection;

/// <summary>How plumes are told from the surfaces behind them.</summary>
public class PartingTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(40)]
    public void Cholesky_solves_as_MathNet_does(int size)
    {
        var random = new Random(size);
        var rows = Matrix<double>.Build.Dense(2 * size, size, (_, _) => random.NextDouble() - 0.5);
        var (matrix, right) = (rows.TransposeThisAndMultiply(rows), Vector<double>.Build.Dense(size, _ => random.NextDouble()));
        var equations = new Cholesky(size, (row, terms) => matrix.Row(row).ToArray().CopyTo(terms));
        Assert.All(matrix.Solve(right).Zip(equations.Solve(right.ToArray())), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }

    [Fact]
    public void The_blur_of_cells_is_a_binomial_sum_that_does_not_wrap_around_rows()
    {
        const int Width = 7;
        var random = new Random(1);
        int[] members = [.. Enumerable.Range(Width + 2, 40).Where(_ => random.Next(4) > 0)];
        double[] values = Array.ConvertAll(members, _ => random.NextDouble());
        static double Tap(int step) => Math.Abs(step) switch { 0 => 6, 1 => 4, 2 => 1, _ => 0 } / 16.0;
        double Sum(int cell, int power) => members.Zip(values).Sum(other =>
            other.Second * Math.Pow(Tap(other.First / Width - cell / Width) * Tap(other.First % Width - cell % Width), power));

        var blur = new CellBlur(members, Width);
        Assert.All(members.Zip(blur.Of(values)), cell => Assert.Equal(Sum(cell.First, 1), cell.Second, 1e-12));
        Assert.All(members.Zip(blur.VarianceOf(values)), cell => Assert.Equal(Sum(cell.First, 2), cell.Second, 1e-12));
    }

    [Theory]
    [InlineData("cfc12")]
    [InlineData("methanol")]
    [InlineData("ammonia")]
    public void A_thick_cloud_does_not_pass_for_one_that_fills_the_view(string gas)
    {
        var view = new View(24, 30, Wall.Warm.Behind(View.Puff(gas, 2, 0.5, 0.5, 0.08)));
        var maps = view.Detect();
        Assert.DoesNotContain(maps.Warnings, warning => warning.Code == "cloud-fills-view");
        Assert.InRange(maps.Of(gas).ShareDetected(view.FreeOf(gas)), 0, 0.01);
    }

    [Fact]
    public void A_cloud_without_an_end_brings_a_warning_and_an_uncertainty_that_covers_its_error()
    {
        var site = new Site { Seed = 31 };
        var leak = (Leak)Leaks.At(site, [View.Gas("ammonia")]).Gases[0] with { Y = 0.3, X = -0.6, Growth = 0.35, LifeS = 60 };
        var view = new View(48, 64, site.Behind(leak));
        var maps = view.Detect();
        var (map, truth) = (maps.Of("ammonia"), view.Columns("ammonia"));
        Assert.Contains(maps.Warnings, warning => warning.Code == "cloud-fills-view");
        Assert.InRange(
            Enumerable.Range(0, 16 * 64).Average(sky => Math.Abs(map.Column[sky] - truth[sky]) < 2 * map.ColumnUncertainty[sky] ? 1 : 0),
            0.9, 1);
    }
}
