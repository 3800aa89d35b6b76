using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>A background learnt from those cells of a scene that are believed free of gas.</summary>
/// <param name="Model">The background.</param>
/// <param name="FreeCells">The cells that it was learnt from.</param>
/// <param name="PixelVariance">A typical pixel's noise variance; 1 if the cube's noise spectrum is right.</param>
/// <param name="HiddenGases">Gases that are in the background all the same, since too few cells are free of them.</param>
internal sealed record SceneBackground(BackgroundModel Model, int[] FreeCells, double PixelVariance, int[] HiddenGases)
{
    private const int MaxTrimmings = 4, MaxRevisions = 3;

    // Of a gas's fine structure. Gas-free scenes leave over 0.6 of it unexplained, and strong clouds under 0.2.
    private const double SuspectBelow = 0.5, HiddenBelow = 0.3;

    // Leaving a gas-free cell out costs little, so the thresholds are lower than those of detection.
    private const float SeedScore = 5, EdgeScore = 2.5f;

    public static SceneBackground Learn(Cells cells, Setting setting, CancellationToken cancellation)
    {
        var space = new CellSpace(cells, setting);
        var structure = new FineStructure(space, setting);
        var (free, variation) = TrimSuspects(space, structure, setting);
        using var field = cells.ToField([.. Enumerable.Range(0, cells.Count)]);
        for (int revision = 0; revision < MaxRevisions; revision++)
        {
            int[] revised = OutsideClouds(cells, field, free, space.Model(variation, []), setting, cancellation);
            int changes = revised.Length + free.Length - 2 * revised.Intersect(free).Count();
            if (changes == 0 || revised.Length < cells.Filled.Length / 4)
            {
                break;
            }
            (free, variation) = (revised, space.Describe(revised));
            if (changes < cells.Filled.Length / 20)
            {
                break;
            }
        }
        return new(space.Model(variation, []), free, variation.PixelVariance, Within(structure, structure.Of(variation), setting, HiddenBelow));
    }

    /// <summary>Keeps the half of the cells that least resembles the gases in the statistics, until none is left in them.</summary>
    private static (int[] Free, Variation Variation) TrimSuspects(CellSpace space, FineStructure structure, Setting setting)
    {
        var cells = space.Cells;
        var (free, variation) = (cells.Filled, space.Describe(cells.Filled));
        SortedSet<int> suspects = [];
        for (int trimming = 0; trimming < MaxTrimmings; trimming++)
        {
            var background = structure.Of(variation);
            int[] within = Within(structure, background, setting, SuspectBelow);
            if (within.Length == 0)
            {
                break;
            }
            suspects.UnionWith(within);
            float[][] resemblances = [.. suspects.AsParallel().AsOrdered().Select(gas => Smoothed(structure.Resemblance(background, gas), cells))];
            free = [.. cells.Filled.OrderBy(cell => resemblances.Max(map => map[cell])).Take(cells.Filled.Length / 2).Order()];
            variation = space.Describe(free);
        }
        return (free, variation);
    }

    private static int[] Within(FineStructure structure, FineStructure.Directions background, Setting setting, double limit) =>
        [.. Enumerable.Range(0, setting.Gases).Where(gas => structure.Unexplained(background, gas) < limit)];

    private static float[] Smoothed(float[] map, Cells cells)
    {
        float[] smoothed = new float[map.Length];
        for (int cell = 0, width = cells.Width; cell < map.Length; cell++)
        {
            float Neighbour(bool exists, int offset) => map[exists ? cell + offset : cell];
            smoothed[cell] = 3 * map[cell] + Neighbour(cell % width > 0, -1) + Neighbour(cell % width < width - 1, 1)
                + Neighbour(cell >= width, -width) + Neighbour(cell + width < map.Length, width);
        }
        return smoothed;
    }

    /// <summary>
    /// The cells in no cloud, and those whose clouds explain little of what is odd about them. These hold a surface that the
    /// background lacks, which would otherwise stay a cloud for good.
    /// </summary>
    private static int[] OutsideClouds(
        Cells cells, PixelField field, int[] free, BackgroundModel model, Setting setting, CancellationToken cancellation)
    {
        double heaviest = cells.Weights.Max(), dimensions = setting.Noise.DegreesOfFreedom;
        using var fit = new PixelFit(Device.Host, field, new(setting, model), null, PixelFit.LeastVariance / heaviest, cancellation);
        fit.Run(Array.ConvertAll(cells.Weights, weight => weight > 0), []);
        var pooling = new Pooling(cells.Height, cells.Width, 1, free);
        float[][] shares = new float[setting.Gases][];
        Parallel.For(0, setting.Gases, gas =>
        {
            using var estimates = fit.Estimates(gas);
            float[] scores = new float[cells.Count];
            pooling.Score(estimates, scores, maskStrong: false);
            shares[gas] = new float[cells.Count];
            foreach (int cell in Regions.Grow(scores, cells.Width, SeedScore, EdgeScore).SelectMany(region => region))
            {
                double square = Math.Pow(estimates.Score(cell), 2);
                shares[gas][cell] = (float)(square / (square + dimensions) + 1e-9);
            }
        });
        float[] misfit = fit.Misfit();
        double noise = 1.4 * Statistics.Median(free.Select(cell => misfit[cell] * cells.Weights[cell]));
        return [.. cells.Filled.Where(cell =>
        {
            double explained = shares.Sum(share => share[cell]), excess = 1 - noise / (misfit[cell] * cells.Weights[cell]);
            return explained == 0 || explained < 0.5 * excess;
        })];
    }
}
