using FtirCube.Algebra;
using FtirCube.Corrections;

namespace FtirCube.Motion;

/// <summary>A filter that stops the fringes. Motion has most of its power at other frequencies, where it can be seen alone.</summary>
internal sealed class BandStop
{
    private const int LeastReach = 16;

    /// <summary>It stops the band, and a fifth of its width on either side, where the light fades out.</summary>
    public BandStop(SampledBand band, int mostReach)
    {
        double margin = (band.High - band.Low) / 5;
        double low = Math.Max(band.Low / 2, band.Low - margin), high = Math.Min(0.5, band.High + margin);
        int reach = (int)Math.Clamp(1 / Math.Min(low, margin), LeastReach, mostReach);
        Taps = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(lag => lag == 0 ? 1 - 2 * (high - low)
            : (double.SinPi(2 * low * lag) - double.SinPi(2 * high * lag)) / (Math.PI * lag)
                * Math.Pow(double.CosPi(0.5 * lag / (reach + 1)), 2))];
        Leak = Enumerable.Range(0, 17).Select(step => double.Lerp(band.Low, band.High, step / 16.0)).Average(frequency =>
            Math.Pow(Taps.Select((tap, index) => tap * double.CosPi(2 * frequency * (index - reach))).Sum(), 2));
    }

    public double[] Taps { get; }

    /// <summary>The share of the fringes' power that passes.</summary>
    public double Leak { get; }

    public double[] Apply(double[] series)
    {
        double[] padded = new double[series.Length + Taps.Length], filtered = new double[series.Length];
        series.CopyTo(padded, Taps.Length / 2);
        for (int tap = 0; tap < Taps.Length; tap++)
        {
            Vectors.Add(filtered, Taps[tap], padded.AsSpan(tap));
        }
        return filtered;
    }
}
