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

    private const int BandCount = 9, LeastCells = 32;

    /// <summary>The cells of one background or of two, each in ascending order. The threshold is Otsu's (1979).</summary>
    public static int[][] Split(Cells cells, SceneConditions conditions)
    {
        int[] ranked = [.. cells.Filled];
        var bands = Bands(conditions);
        double[] levels = Array.ConvertAll(ranked, cell => Level(cells[cell], bands));
        Array.Sort(levels, ranked);
        double mean = levels.Average(), below = 0, best = LeastSeparation * levels.Sum(level => (level - mean) * (level - mean));
        int enough = Math.Max(LeastCells, conditions.Tuning.LeastPixels / (cells.Side * cells.Side));
        int least = Math.Max(enough, ranked.Length / 10), split = 0;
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

    /// <summary>Parts of the air's windows, with the sums that turn a spectrum there into kelvin of contrast.</summary>
    private static Band[] Bands(SceneConditions conditions)
    {
        int[] clear = [.. Enumerable.Range(0, conditions.Channels)
            .Where(channel => AirWindows.DistancePerCm(conditions.Grid[channel]) < 0)];
        var (first, count) = clear.Length < BandCount ? (0, conditions.Channels) : (clear[0], clear[^1] + 1 - clear[0]);
        return [.. Enumerable.Range(first, count).Chunk(Math.Max(1, (count + BandCount - 1) / BandCount))
            .Select(own => own[0]..(own[^1] + 1))
            .Select(own => new Band(own, conditions.AirRadiance[own].Sum(), conditions.PerKelvin[own].Sum()))];
    }

    /// <summary>The median over the bands, since hot gas may outshine the sky in a few.</summary>
    private static double Level(Span<float> spectrum, Band[] bands)
    {
        Span<double> contrastsK = stackalloc double[bands.Length];
        for (int band = 0; band < bands.Length; band++)
        {
            contrastsK[band] = (TensorPrimitives.Sum(spectrum[bands[band].Channels]) - bands[band].Air) / bands[band].PerKelvin;
        }

        contrastsK.Sort();
        return contrastsK[bands.Length / 2];
    }

    private sealed record Band(Range Channels, double Air, double PerKelvin);
}
