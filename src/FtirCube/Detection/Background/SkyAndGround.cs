using System.Numerics.Tensors;

namespace FtirCube.Detection;

/// <summary>
/// Parts a scene into its colder and its warmer cells. A filter against the sky then need not cancel the ground's many materials,
/// and keeps more of the gas (Funk et al. 2001).
/// </summary>
internal static class SkyAndGround
{
    // Two parts must explain this share of the variance of the cells' brightness. An even gradient gives 0.75.
    private const double LeastSeparation = 0.7;

    /// <summary>The cells of one background or of two, each in ascending order. The threshold is Otsu's (1979).</summary>
    public static int[][] Split(Cells cells, SceneConditions conditions)
    {
        int[] ranked = [.. cells.Filled];
        double[] levels = Array.ConvertAll(ranked, cell => (double)TensorPrimitives.Sum(cells[cell]));
        Array.Sort(levels, ranked);
        double mean = levels.Average(), below = 0, best = LeastSeparation * levels.Sum(level => (level - mean) * (level - mean));
        int least = Math.Max(conditions.Tuning.LeastPixels, ranked.Length / 10), split = 0;
        for (int count = 1; count <= ranked.Length - least && conditions.Tuning.SplitsScene; count++)
        {
            below += levels[count - 1] - mean;
            double explained = below * below * ranked.Length / count / (ranked.Length - count);
            (best, split) = count >= least && explained > best ? (explained, count) : (best, split);
        }

        // Cells along the horizon have pixels of both, and only the ground's background can follow those.
        HashSet<int> warm = [.. ranked[split..]];
        int[] sky = [.. ranked[..split].Where(cell => !Regions.Around(cell, cells.Width, cells.Height).Any(warm.Contains)).Order()];
        return sky.Length < least ? [cells.Filled] : [sky, [.. cells.Filled.Except(sky)]];
    }
}
