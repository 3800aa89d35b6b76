namespace FtirCube.Substances.Formats;

/// <summary>Takes out what a cell's windows, drift or a chart's paper added, which would otherwise count as a grey gas.</summary>
internal static class Baseline
{
    /// <summary>Bins average the noise away. A stretch is wider than a gas's bands, so it holds some baseline.</summary>
    private const double BinPerCm = 10, StretchPerCm = 300;

    /// <summary>A baseline that typically lies within this share of the peak from zero is left alone.</summary>
    private const double Tolerance = 0.01;

    /// <summary>Subtracts straight lines between the lowest bins of the stretches. False if there is no need or room.</summary>
    public static bool TryRemove(Curve curve)
    {
        int stretches = (int)((curve.Last - curve.First) / StretchPerCm);
        if (stretches < 3)
        {
            return false;
        }
        double[] bins = new double[(int)((curve.Last - curve.First) / BinPerCm)];
        curve.AddBinMeans(bins, curve.First + BinPerCm / 2, BinPerCm);
        int[] lowest = [.. Enumerable.Range(0, bins.Length).GroupBy(bin => (long)bin * stretches / bins.Length)
            .Select(stretch => stretch.MinBy(bin => bins[bin]))];
        if (lowest.Select(bin => Math.Abs(bins[bin])).Order().ElementAt(stretches / 2) < Tolerance * bins.Max())
        {
            return false;
        }
        for (int i = 0, next = 1; i < curve.Values.Length; i++)
        {
            double position = (curve.Wavenumbers[i] - curve.First) / BinPerCm - 0.5;
            while (next < stretches - 1 && lowest[next] < position)
            {
                next++;
            }
            double share = Math.Clamp((position - lowest[next - 1]) / (lowest[next] - lowest[next - 1]), 0, 1);
            curve.Values[i] -= double.Lerp(bins[lowest[next - 1]], bins[lowest[next]], share);
        }
        return true;
    }
}
