using MathNet.Numerics.Statistics;

namespace FtirCube.Characterization;

/// <summary>Finds the path differences at which a continuum's fringes cover those of a line.</summary>
internal static class CentreBurst
{
    private const int Bins = 128;

    /// <summary>A burst is over once its fringes are below this share of the line's, or lost in the noise.</summary>
    private const double Negligible = 0.01;

    /// <summary>How far from ZPD the burst reaches; 0 without a continuum.</summary>
    public static double ReachCm(IReadOnlyList<LineScan> scans)
    {
        double binCm = Math.Max(scans.Max(scan => scan.ReachCm) / Bins, 8 * scans[0].StepCm);
        double[] all = new double[Bins + 1], rest = new double[Bins + 1], counts = new double[Bins + 1];
        foreach (var scan in scans)
        {
            double[] withoutLine = Notch(scan, Notch(scan, scan.Fringes));
            foreach (int n in Enumerable.Range(0, withoutLine.Length).Where(n => !double.IsNaN(withoutLine[n])))
            {
                int bin = (int)(Math.Abs(scan.Opd(n)) / binCm);
                all[bin] += scan.Fringes[n] * scan.Fringes[n];
                rest[bin] += withoutLine[n] * withoutLine[n];
                counts[bin]++;
            }
        }
        double[] Means(double[] sums) => [.. sums.Zip(counts, (sum, count) => sum / count).Where(double.IsFinite)];
        double[] power = Means(rest);
        double threshold = Math.Max(3 * power.Median(), Negligible * Negligible * Means(all).Median());
        int last = Array.FindLastIndex(power, power.Length / 3, value => value > threshold);
        return power.Take(power.Length / 8 + 1).Max() > 5 * threshold ? 1.1 * (last + 1) * binCm : 0;
    }

    /// <summary>
    /// A second difference over about a quarter of a fringe. It cancels the line, and leaves what lies far from it.
    /// </summary>
    private static double[] Notch(LineScan scan, double[] values)
    {
        double cyclesPerSample = scan.ExpectedPerCm * scan.StepCm;
        int lag = Math.Max(1, (int)Math.Round(0.25 / cyclesPerSample));
        double cos = double.CosPi(2 * lag * cyclesPerSample);
        return [.. values.Select((value, n) => n < lag || n + lag >= values.Length ? double.NaN
            : values[n - lag] - 2 * cos * value + values[n + lag])];
    }
}
