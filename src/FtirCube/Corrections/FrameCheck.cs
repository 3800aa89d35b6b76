using System.Numerics.Tensors;
using FtirCube.Kernels.Corrections;

namespace FtirCube.Corrections;

/// <summary>
/// Looks for a dropped or repeated frame, after which every sample lies one step off. No one sign shows everywhere in a
/// scan, so there are three. A fault that shows none has no fringes beyond it to spoil.
/// </summary>
internal static class FrameCheck
{
    private const int Reach = ResidualFilter.Reach;

    /// <summary>Says where the fault is, or null if there is none.</summary>
    public static string? FindFault(ScanTraces scan, Direction direction, SpikeFilter filter, SampledBand band, int? zpd)
    {
        if ((FindTwinFrames(scan.Traces) ?? FindBreak(scan, filter)) is { } sample)
        {
            return $"near sample {(direction == Direction.Forward ? sample : scan.Traces[0].Length - 1 - sample)}";
        }
        return zpd is { } centre && SymmetryCheck.FindShift(scan, band, centre) is { } distance ? $"about {distance} samples from ZPD" : null;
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
    private static int? FindBreak(ScanTraces scan, SpikeFilter filter)
    {
        // With few pixels to agree, each must be surer.
        int pixels = scan.Traces.Length, needed = Math.Max(Math.Min(pixels, 4), pixels / 5);
        double sigmas = pixels >= 4 ? 5 : 15, leastShare = Math.Clamp(filter.Leak, 0.04, 0.1);
        var votes = new int[scan.Traces[0].Length];
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            float[] trace = scan.Traces[pixel], residual = filter.Residual(trace);
            double threshold = sigmas * filter.Gain * scan.Noise[pixel];
            for (int sample = 2 * Reach; sample < trace.Length - 2 * Reach; sample++)
            {
                if (Math.Abs(residual[sample]) > threshold)
                {
                    var around = trace.AsSpan(sample - 2 * Reach, 4 * Reach + 1);
                    double swing = TensorPrimitives.Max<float>(around) - TensorPrimitives.Min<float>(around);
                    if (Math.Abs(residual[sample]) > leastShare * swing && StandsAlone(residual, sample) && ++votes[sample] == needed)
                    {
                        return sample;
                    }
                }
            }
        }
        return null;
    }

    /// <summary>Faint light outside the band leaves a residual too, but a lasting one.</summary>
    private static bool StandsAlone(float[] residual, int sample)
    {
        float Tallest(int from) => from < 0 || from + 3 * Reach > residual.Length
            ? 0
            : Math.Abs(TensorPrimitives.MaxMagnitude<float>(residual.AsSpan(from, 3 * Reach)));
        return Math.Abs(residual[sample]) > 3 * Math.Max(Tallest(sample - 5 * Reach), Tallest(sample + 2 * Reach));
    }
}
