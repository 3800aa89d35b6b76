using FtirCube.Kernels;
using FtirCube.Kernels.Corrections;

namespace FtirCube.Corrections;

/// <summary>
/// Looks for a dropped or repeated frame, after which every sample lies one step off. No one sign shows everywhere in a
/// scan, so there are several.
/// </summary>
internal static class FrameCheck
{
    /// <summary>A shorter scan has too few quiet samples to tell a break by.</summary>
    public const int LeastSamples = 256;

    private const int Reach = ResidualFilter.Reach;

    // Around the centre burst, fringes come from the band's edges, and the filter leaves up to this share of them.
    private const double LeastLeak = 0.05;

    // A lost frame passes for a spike of about half the step from one sample to the next.
    private const double GreatestBreak = 0.6;

    /// <summary>Says where the fault is, or null if there is none.</summary>
    public static string? FindFault(
        ScanTraces scan, Lazy<ScanTraces> unrepaired, float[][] withLevel, Direction direction, SpikeFilter filter, SampledBand band,
        int? zpd)
    {
        int? found = scan.HasRealNoise ? FindTwinFrames(withLevel) : null;
        found ??= filter.TellsBreaks ? FindBreak(scan, unrepaired, filter) : null;
        found ??= scan.TracesWithSpikes >= Quorum(scan) && scan.Traces.Length >= 4 ? FindBreakTakenForSpikes(scan, unrepaired.Value) : null;
        if (found is { } sample)
        {
            return $"near sample {(direction == Direction.Forward ? sample : scan.Traces[0].Length - 1 - sample)}";
        }
        return zpd is { } centre && SymmetryCheck.FindShift(scan, band, centre) is { } distance
            ? $"about {distance} samples from ZPD" : null;
    }

    private static int Quorum(ScanTraces scan) => Math.Max(Math.Min(scan.Traces.Length, 4), scan.Traces.Length / 5);

    /// <summary>Many pixels had the same sample repaired, by less than their fringes swing there. Real spikes know no such bound.</summary>
    private static int? FindBreakTakenForSpikes(ScanTraces repaired, ScanTraces raw)
    {
        var votes = new int[raw.Traces[0].Length];
        foreach (var (after, before) in repaired.Traces.Zip(raw.Traces))
        {
            // A repair stands out from the change of the mean, and from any change of brightness that was removed.
            double Change(int sample) => Math.Abs(before[sample] - after[sample] - (before[sample - 1] - after[sample - 1]));
            int sample = Enumerable.Range(Reach, votes.Length - 2 * Reach).MaxBy(index => Math.Min(Change(index), Change(index + 1)));
            float[] around = after[(sample - Reach)..(sample + Reach)];
            double share = Change(sample) / (around.Max() - around.Min());
            if (share is > LeastLeak and < GreatestBreak && ++votes[sample] == Quorum(repaired))
            {
                return sample;
            }
        }
        return null;
    }

    /// <summary>Two frames that are equal in more pixels than noise allows.</summary>
    private static int? FindTwinFrames(float[][] traces)
    {
        const int Surroundings = 32;
        int samples = traces[0].Length;
        int Equal(int sample)
        {
            int count = 0;
            foreach (float[] trace in traces)
            {
                count += trace[sample] == trace[sample - 1] ? 1 : 0;
            }
            return count;
        }

        for (int sample = 1; sample < samples; sample++)
        {
            if (traces[0][sample] == traces[0][sample - 1] && Equal(sample) == traces.Length)
            {
                int from = Math.Max(1, sample - Surroundings), count = Math.Min(samples, sample + Surroundings) - from;
                double usualShare = (double)Enumerable.Range(from, count).Sum(Equal) / (count * traces.Length);
                if (samples * Math.Pow(Math.Max(usualShare, 0.05), traces.Length) < 1e-7)
                {
                    return sample;
                }
            }
        }
        return null;
    }

    /// <summary>A sample at which the fringes of many pixels break off from what their neighbours predict.</summary>
    private static int? FindBreak(ScanTraces scan, Lazy<ScanTraces> unrepaired, SpikeFilter filter)
    {
        // With few pixels to agree, each must be surer.
        int pixels = scan.Traces.Length, needed = Quorum(scan);
        double sigmas = pixels >= 4 ? 5 : 15, leak = Math.Clamp(filter.Leak, LeastLeak, 2 * LeastLeak);
        var votes = new int[scan.Traces[0].Length];
        float[][] excesses = Cores.Map(pixels, pixel => Excess(scan.Traces[pixel], filter, sigmas * filter.Gain * scan.Noise[pixel], leak));
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            float[] excess = excesses[pixel];
            for (int sample = 2 * Reach; sample < excess.Length - 2 * Reach; sample++)
            {
                if (excess[sample] > 1 && StandsAlone(excess, sample) && !HasSpike(unrepaired.Value.Traces[pixel], sample)
                    && ++votes[sample] == needed)
                {
                    return sample;
                }
            }
        }
        return null;
    }

    /// <summary>
    /// Whether one or two samples nearby lie far outside the swing of the others, which no shift of the fringes can bring about. They
    /// leave a residual if they are not repaired, or not exactly.
    /// </summary>
    private static bool HasSpike(float[] trace, int sample)
    {
        float[] near = trace[(sample - Reach)..(sample + Reach + 1)];
        float[] around = [.. trace[Math.Max(0, sample - 4 * Reach)..Math.Min(trace.Length, sample + 4 * Reach)].Order()];
        return Math.Max(around[2] - near.Min(), near.Max() - around[^3]) > 2 * (around[^3] - around[2]);
    }

    /// <summary>The residual over the most that noise, or the leak of the fringes nearby, can make it.</summary>
    private static float[] Excess(float[] trace, SpikeFilter filter, double noiseLimit, double leak)
    {
        float[] excess = filter.Residual(trace);
        for (int start = 0; start < trace.Length; start += Reach)
        {
            ReadOnlySpan<float> around = trace.AsSpan(Math.Max(0, start - Reach)..Math.Min(trace.Length, start + 2 * Reach));
            float least = around[0], greatest = around[0];
            foreach (float sample in around)
            {
                (least, greatest) = (sample < least ? sample : least, sample > greatest ? sample : greatest);
            }
            float limit = (float)Math.Max(noiseLimit, leak * (greatest - least));
            foreach (ref float value in excess.AsSpan(start..Math.Min(trace.Length, start + Reach)))
            {
                value = Math.Abs(value) / limit;
            }
        }
        return excess;
    }

    /// <summary>Faint light outside the band leaves a residual too, but a lasting one.</summary>
    private static bool StandsAlone(float[] excess, int sample)
    {
        float Tallest(int from) => from < 0 || from + 3 * Reach > excess.Length ? 0 : excess[from..(from + 3 * Reach)].Max();
        return excess[sample] > 2.5 * Math.Max(Tallest(sample - 5 * Reach), Tallest(sample + 2 * Reach));
    }
}
