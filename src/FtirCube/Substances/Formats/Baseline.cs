namespace FtirCube.Substances.Formats;

/// <summary>Takes out what a cell's windows and a chart's paper added, which would otherwise count as a grey gas.</summary>
internal static class Baseline
{
    /// <summary>Wider than the bands of gases, so that every stretch holds some baseline.</summary>
    private const double StretchPerCm = 300;

    /// <summary>The share of a stretch's values that may lie below the baseline through noise.</summary>
    private const double NoiseShare = 0.05;

    /// <summary>Whether the spectrum is wide enough to show its baseline, and that lies over 2 % of the peak from zero.</summary>
    public static bool IsOffset(Curve curve)
    {
        double[] sorted = [.. curve.Values];
        Array.Sort(sorted);
        double tolerance = 0.02 * sorted[^1];
        return curve.Last - curve.First > 3 * StretchPerCm
            && (sorted[(int)(NoiseShare * sorted.Length)] > tolerance || sorted[sorted.Length / 2] < -tolerance);
    }

    /// <summary>The baseline runs straight between a low point of each stretch.</summary>
    public static Curve Remove(Curve curve)
    {
        var (x, y) = curve;
        int[] anchors = [.. Enumerable.Range(0, x.Length).GroupBy(i => (int)((x[i] - x[0]) / StretchPerCm))
            .Select(stretch => stretch.OrderBy(i => y[i]).ElementAt((int)(NoiseShare * stretch.Count())))];
        double[] removed = new double[y.Length];
        for (int i = 0, next = 0; i < y.Length; i++)
        {
            next += next < anchors.Length && anchors[next] <= i ? 1 : 0;
            int before = anchors[Math.Max(next - 1, 0)], after = anchors[Math.Min(next, anchors.Length - 1)];
            double share = before == after ? 0 : (x[i] - x[before]) / (x[after] - x[before]);
            removed[i] = y[i] - double.Lerp(y[before], y[after], share);
        }
        return new(x, removed);
    }
}
