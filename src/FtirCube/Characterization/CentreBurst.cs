using MathNet.Numerics.Statistics;

namespace FtirCube.Characterization;

/// <summary>Finds the path differences at which a continuum's fringes cover those of a line.</summary>
internal static class CentreBurst
{
    private const int Bins = 128;

    /// <summary>How far from ZPD the burst reaches; 0 without a continuum.</summary>
    public static double ReachCm(IReadOnlyList<LineScan> scans)
    {
        double binCm = Math.Max(scans.Max(scan => scan.ReachCm) / Bins, 8 * scans[0].StepCm);
        double[] sums = new double[Bins + 1], counts = new double[Bins + 1];
        foreach (var scan in scans)
        {
            // This second difference cancels the line, and leaves what lies far from it.
            double cos = double.CosPi(2 * scan.ExpectedPerCm * scan.StepCm);
            for (int n = 1; n < scan.Fringes.Length - 1; n++)
            {
                int bin = (int)(Math.Abs(scan.Opd(n)) / binCm);
                sums[bin] += Math.Pow(scan.Fringes[n - 1] - 2 * cos * scan.Fringes[n] + scan.Fringes[n + 1], 2);
                counts[bin]++;
            }
        }
        double[] power = [.. sums.Zip(counts).Where(bin => bin.Second > 0).Select(bin => bin.First / bin.Second)];
        double usual = power.Median();
        int last = Array.FindLastIndex(power, power.Length / 3, value => value > 4 * usual);
        return power.Take(power.Length / 8 + 1).Max() > 20 * usual ? 1.2 * (last + 1) * binCm : 0;
    }
}
