using FtirCube.Algebra;
using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>The cells as they would be without their plumes.</summary>
internal sealed class GasRemoval
{
    // A depth's step from its neighbours' is put back as a thin layer, which holds up to about this.
    private const double MostStep = 0.3;

    private readonly PixelFit fit;
    private readonly Cells cells;
    private readonly double[][] means;

    /// <param name="white">The whitened contrasts as measured.</param>
    /// <param name="fit">Of the cells. It is left with the plumes.</param>
    /// <param name="smooths">
    /// Whether to take out the mean depth of a cell's neighbourhood instead of its own. Gas runs on across the edges of surfaces, so a
    /// step in the depth there is the filter's mistake. It then stays in the cells, and the next background learns it.
    /// </param>
    public GasRemoval(Cells cells, Matrix white, Footprint[] plumes, PixelFit fit, bool smooths)
    {
        (this.fit, this.cells, Signals) = (fit, cells, new double[cells.Count]);
        fit.Refit(Array.ConvertAll(plumes, plume => plume.Membership));
        means = [.. fit.Filters.Select(own => own.Background.Noise.Whiten(own.Background.Mean))];
        White = plumes is [] ? white : Matrix.Of(cells.Count, white.Columns, cell => white[cell]);
        var covered = plumes.SelectMany(plume => plume.Cells, (plume, cell) => (plume, cell)).GroupBy(own => own.cell, own => own.plume)
            .ToArray();
        Cores.For(covered.Length, 16, index => TakeOut(covered[index].Key, [.. covered[index]], smooths));
    }

    /// <summary>A whitened contrast for each cell.</summary>
    public Matrix White { get; }

    /// <summary>What was taken out of each cell, in units of its noise; 0 if nothing.</summary>
    public double[] Signals { get; }

    private void TakeOut(int cell, Footprint[] plumes, bool smooths)
    {
        var (conditions, background) = (fit.Conditions, plumes[0].Background);
        var filters = fit.Filters[background];
        double Own(Footprint plume, int row) => fit.Row(plume.Gas, row)[cell];
        double AtZero(Footprint plume) =>
            plume.Zero * double.CopySign(Math.Sqrt(Own(plume, Estimate.Precision)), Own(plume, Estimate.ContrastK));
        double energy = plumes.Sum(plume => Math.Pow(Own(plume, Estimate.Evidence) - AtZero(plume), 2));
        var contrast = White[cell];
        fit.WhiteOf(cell).CopyTo(contrast);
        Vectors.Add(contrast, 1, means[background]);
        double[] behind = conditions.Noise.Unwhiten(contrast);
        Vectors.Add(behind, -1, Vectors.Product(conditions.Emission(plumes[0].ExcessK), conditions.Noise.InverseNoise));
        foreach (var plume in plumes)
        {
            double step = smooths ? Step(plume, cell) : 0;
            Vectors.Add(contrast, step + plume.Zero, filters.Background.Signal(conditions.Gases[plume.Gas].Shape, behind));
            energy += Math.Pow(conditions.Tuning.StepPenalty * step, 2) * Own(plume, Estimate.Precision);
        }

        Signals[cell] = Math.Sqrt(energy) + double.Epsilon;
    }

    /// <summary>How far a cell's depth exceeds the mean of its neighbourhood.</summary>
    private double Step(Footprint plume, int cell)
    {
        FieldRow depth = fit.Row(plume.Gas, Estimate.Depth), precision = fit.Row(plume.Gas, Estimate.Precision);
        int[] around =
            Array.FindAll(Regions.Around(cell, cells.Width, cells.Height), near => fit.Traits.Backgrounds[near] == plume.Background);
        double mean = around.Sum(near => depth[near] * precision[near]) / (around.Sum(near => precision[near]) + 1e-20);
        return Math.Clamp(depth[cell] - mean, -MostStep, MostStep);
    }
}
