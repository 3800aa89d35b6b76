using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>
/// Finds the cells of a scene that are free of gas. It first drops all that might hold a gas, far more than do, and then
/// searches the cells for clouds against what is left, and takes back every cell outside them and their skirts.
/// </summary>
internal sealed class BackgroundLearner
{
    private const int MaxTrimmings = 4, MaxRevisions = 4;

    // Of a gas's fine structure. Gas-free scenes leave about 0.8 or more of it unexplained, and strong clouds under 0.2.
    private const double SuspectBelow = 0.6, HiddenBelow = 0.3;

    // With fewer independent channels for each of its directions, a background explains much of anything by chance.
    private const int LeastChannelsPerDirection = 4;

    // A cell whose misfit is this many times its noise holds something that is not modelled.
    private const double OddMisfit = 1.4;

    // Of a cell's noise variance.
    private const float SharedVariance = 0.02f;

    // Leaving a gas-free cell out costs little, so these are lower than the thresholds of detection.
    private static readonly Thresholds Exclusion = new(Seed: 5, Edge: 3.5f);

    // A cloud's skirt is too faint to be detected. It reaches as far as a wider average of cells has this score.
    private const float SkirtScore = 1.5f;
    private const int SkirtLevels = 2;

    private readonly Cells cells;
    private readonly Setting setting;
    private readonly DetectionOptions options;
    private readonly CancellationToken cancellation;
    private readonly CellSpace space;
    private readonly FineStructure structure;

    public BackgroundLearner(Cells cells, Setting setting, DetectionOptions options, CancellationToken cancellation)
    {
        (this.cells, this.setting, this.options, this.cancellation) = (cells, setting, options, cancellation);
        space = new(cells, setting);
        structure = new(space, setting);
    }

    private int LeastFreeCells => cells.Filled.Length / 4;

    /// <summary>The background, and the gases that are in it all the same, since too few cells are free of them.</summary>
    public (SceneBackground Background, int[] HiddenGases) Learn()
    {
        var background = TrimSuspects();
        using var field = cells.ToField([.. Enumerable.Range(0, cells.Count)]);
        HashSet<int> skirts = [];
        for (int revision = 0, changes = int.MaxValue; revision < MaxRevisions && changes > cells.Filled.Length / 25; revision++)
        {
            (int[] free, skirts) = OutsideClouds(field, background);
            changes = free.Length + background.FreeCells.Length - 2 * free.Intersect(background.FreeCells).Count();
            if (changes == 0 || free.Length < LeastFreeCells)
            {
                break;
            }
            background = new(space, setting, free);
        }
        background = WithoutSkirts(background, skirts);
        return (background, GasesWithin(structure.Of(background.Variation), HiddenBelow));
    }

    /// <summary>
    /// Keeps the half of the cells that least resembles the gases in the statistics, until none is left in them.
    /// </summary>
    private SceneBackground TrimSuspects()
    {
        var background = new SceneBackground(space, setting, cells.Filled);
        SortedSet<int> suspects = [];
        for (int trimming = 0; trimming < MaxTrimmings; trimming++)
        {
            var directions = structure.Of(background.Variation);
            int[] within = GasesWithin(directions, SuspectBelow);
            if (within.Length == 0)
            {
                break;
            }
            suspects.UnionWith(within);
            float[][] maps = Cores.Map(
                suspects.Count, index => cells.Smoothed(structure.Resemblance(directions, suspects.ElementAt(index))));
            int[] ranked = [.. cells.Filled];
            Array.Sort(Array.ConvertAll(ranked, cell => maps.Max(map => map[cell])), ranked);
            background = new(space, setting, [.. ranked[..(ranked.Length / 2)].Order()]);
        }
        return background;
    }

    /// <summary>
    /// Gas in the free cells is learnt as background, and is then missing from every column before that background. So the
    /// skirts go too, but for cells less ordinary than the average one: a surface beneath a cloud may show nowhere else.
    /// </summary>
    private SceneBackground WithoutSkirts(SceneBackground background, HashSet<int> skirts)
    {
        int[] clear = Array.FindAll(background.FreeCells, cell => !skirts.Contains(cell));
        if (clear.Length == background.FreeCells.Length || clear.Length < LeastFreeCells)
        {
            return background;
        }
        double[] leverages = space.Leverages(background.Variation, clear);
        return new(space, setting, Array.FindAll(background.FreeCells, cell => !skirts.Contains(cell) || leverages[cell] > 1));
    }

    private int[] GasesWithin(FineStructure.Directions background, double limit) =>
        setting.Noise.DegreesOfFreedom < LeastChannelsPerDirection * background.Variances.Length ? []
            : [.. Enumerable.Range(0, setting.Gases).Where(gas => structure.Unexplained(background, gas) < limit)];

    /// <summary>
    /// The cells in no cloud that passes its check, and those whose gases explain little of what is odd about them. Both
    /// kinds may hold a surface that the background lacks, which would otherwise stay a cloud for good. Also the cells that those
    /// clouds cover with their skirts.
    /// </summary>
    private (int[] Free, HashSet<int> Skirts) OutsideClouds(PixelField field, SceneBackground background)
    {
        var tables = new FitTables(setting, background.Model());
        double variance = background.Variation.PixelVariance;
        using var fit = PixelFit.OfCells(cells, field, tables, cancellation);
        var pooling = new Pooling(cells.Height, cells.Width, 1, background.FreeCells, (_, _) => SharedVariance);
        var search = new CloudSearch(fit, pooling, Array.ConvertAll(cells.Weights, weight => weight > 0));
        search.Accept(Exclusion);
        search.Revise(Exclusion);

        // As a share of the cell's misfit, like what is odd about it.
        double[] explained = new double[cells.Count];
        HashSet<int> skirts = [];
        var clouds = CloudCheck.All(search, fit, cell => variance / cells.Weights[cell], new double[setting.Gases]);
        foreach (var ofGas in clouds.Where(cloud => cloud.Passes(options.MinCorrelation)).GroupBy(cloud => cloud.Gas))
        {
            var estimates = fit.Estimates(ofGas.Key);
            int[] cloudy = [.. ofGas.SelectMany(cloud => cloud.Pixels)];
            skirts.UnionWith(WithSkirts(cloudy, estimates, background.FreeCells));
            foreach (int cell in cloudy)
            {
                explained[cell] += Math.Pow(estimates.Score(cell), 2) / tables.DegreesOfFreedom + double.Epsilon;
            }
        }
        float[] misfit = fit.Misfit();
        double Odd(int cell) => 1 - OddMisfit * variance * tables.DegreesOfFreedom / (misfit[cell] * cells.Weights[cell]);
        return (Array.FindAll(cells.Filled, cell => explained[cell] == 0 || explained[cell] < Odd(cell)), skirts);
    }

    /// <summary>The cells of a gas's clouds, and all around them that show a trace of it.</summary>
    private List<int> WithSkirts(int[] cloudy, GasEstimates estimates, int[] freeCells)
    {
        float[] scores = new float[cells.Count];
        new Pooling(cells.Height, cells.Width, SkirtLevels, freeCells, (_, _) => SharedVariance)
            .Score(estimates, scores, Exclusion.Seed);
        Array.ForEach(cloudy, cell => scores[cell] = float.PositiveInfinity);
        List<int> covered = [];
        Regions.Grow(scores, cells.Width, seed: float.MaxValue, SkirtScore).ForEach(covered.AddRange);
        return covered;
    }
}
