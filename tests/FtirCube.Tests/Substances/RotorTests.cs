using CsCheck;
using FtirCube.Substances.Models;
using MathNet.Numerics.LinearAlgebra;

namespace FtirCube.Tests.Substances;

public class RotorTests
{
    [Theory]
    [InlineData(0, 5 + 3)]
    [InlineData(1, 11 + 3)]
    [InlineData(2, 11 + 5)]
    public void From_rest_each_axis_reaches_one_level_of_closed_form(int axis, double energy)
    {
        var line = Assert.Single(Lines(RotorKind.AsymmetricTop, (DipoleAxis)axis, new(11, 5, 3)), line => line.LowerEnergy == 0);

        Assert.Equal(energy, line.Offset, 1e-9);
        Assert.Equal(1, line.Weight, 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Each_level_of_an_asymmetric_top_absorbs_by_its_degeneracy(int axis)
    {
        var levels = Lines(RotorKind.AsymmetricTop, (DipoleAxis)axis, new(11, 5, 3)).Where(line => line.LowerEnergy < 300)
            .GroupBy(line => line.LowerEnergy).Select(level => level.Sum(line => line.Weight)).ToList();

        Assert.All(levels, sum => Assert.Equal(2 * Math.Round((sum - 1) / 2) + 1, sum, 2e-3));
        Assert.Equal(7, levels.Count(sum => Math.Abs(sum - 7) < 0.01));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void An_asymmetric_top_with_two_equal_constants_is_a_symmetric_top(int axis)
    {
        double Moment(RotorKind kind, int power) => Lines(kind, (DipoleAxis)axis, new(11, 4, 4))
            .Sum(line => line.Weight * Math.Exp(-line.LowerEnergy / 60) * Math.Pow(line.Offset, power));

        Assert.All((int[])[0, 1, 2, 4],
            power => Assert.Equal(1, Moment(RotorKind.AsymmetricTop, power) / Moment(RotorKind.SymmetricTop, power), 1e-6));
    }

    [Fact]
    public void A_linear_molecules_parallel_band_has_lines_at_2Bm_of_weight_m() => Assert.All(
        Lines(RotorKind.Linear, DipoleAxis.Parallel, new(4, 4, 4)), line =>
            Assert.Equal(Math.Abs(line.Offset) / 8, line.Weight, 1e-9));

    [Fact]
    public void A_contour_is_as_wide_as_the_lines_that_it_stands_for()
    {
        double Width(bool contour)
        {
            var lines = Lines(RotorKind.SymmetricTop, DipoleAxis.Perpendicular, new(0.5, 0.2, 0.2), contour);
            double Moment(int power) =>
                lines.Sum(line => line.Weight * Math.Exp(-line.LowerEnergy / 200) * Math.Pow(line.Offset, power));
            return Math.Sqrt(Moment(2) / Moment(0));
        }

        Assert.Equal(1, Width(contour: true) / Width(contour: false), 0.015);
    }

    [Theory]
    [InlineData(-0.03)]
    [InlineData(2.57)]
    public void Hot_bands_keep_the_strength_and_move_the_centre_by_the_mean_number_of_quanta(double shift)
    {
        var comb = new Comb(-1000, 2001, 0.1);
        comb.Teeth[1000] = 1;
        comb.Repeat(shift, 0.4);

        Assert.Equal(1, comb.Teeth.Sum(), 1e-9);
        Assert.Equal(shift * 0.4 / 0.6, comb.Teeth.Select((tooth, i) => tooth * (i - 1000) * 0.1).Sum(), 1e-9);
    }

    [Fact]
    public void Eigenvectors_are_orthonormal_and_solve_their_matrix() =>
        Gen.Select(Gen.Int[-9, 9], Gen.Int[-3, 3]).Array[1, 14].Seeded().Sample(rows =>
    {
        double[] diagonal = [.. rows.Select(row => (double)row.Item1)], beside = [.. rows.Select(row => (double)row.Item2)];
        var matrix = Matrix<double>.Build.Dense(rows.Length, rows.Length, (i, j) => i == j ? diagonal[i]
            : Math.Abs(i - j) == 1 ? beside[Math.Min(i, j)] : 0);
        var vectors = Matrix<double>.Build.DenseOfColumnArrays(Tridiagonal.Diagonalize(diagonal, beside));

        Assert.Equal(0,
            (vectors * Matrix<double>.Build.DenseOfDiagonalArray(diagonal) * vectors.Transpose() - matrix).FrobeniusNorm(), 1e-9);
        Assert.Equal(0, (vectors * vectors.Transpose() - Matrix<double>.Build.DenseIdentity(rows.Length)).FrobeniusNorm(), 1e-9);
    }, iter: 200, threads: 1);

    private static List<Transition> Lines(RotorKind kind, DipoleAxis axis, RotationalConstants constants, bool contour = false) =>
        Rotor.Transitions(new(kind, 0.1, [], []) { Contour = contour }, new(axis, constants, constants));
}
