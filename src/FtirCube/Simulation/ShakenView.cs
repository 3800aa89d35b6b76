using System.Collections.Concurrent;
using System.Numerics.Tensors;

namespace FtirCube.Simulation;

/// <summary>The light of one pixel's part of a scene: its level in counts, and its fringes for each direction of the mirror.</summary>
internal sealed record SceneLight(double Level, Dictionary<bool, Envelope> Fringes);

/// <summary>
/// What a <see cref="Shake"/> adds to the light of a steady camera. Between the pixels' centres the scene follows a Lanczos kernel of
/// six taps, and beyond the frame it is mirrored.
/// </summary>
internal sealed class ShakenView(InstrumentModel instrument, Shake shake, FringeSynthesizer synthesizer, Func<int, SceneLight> lightOf)
{
    private const int Taps = 6;
    private const long MostKeptBytes = 256 << 20;

    private readonly (double Y, double X, double Roll)[] path = shake.Path(instrument);
    private readonly ConcurrentDictionary<int, SceneLight> kept = [];
    private readonly long mostKept = Math.Max(4096, MostKeptBytes / (4L * sizeof(double) * synthesizer.NewEnvelope().Real.Length));

    /// <summary>Adds one ray's fringes and its share of the level, for a pixel with the given gain.</summary>
    public void AddLight(
        int pixel, int scan, ReadOnlySpan<double> opdCm, ReadOnlySpan<double> weights, double phase, double gain, Span<double> signal)
    {
        var (y, x) = Math.DivRem(pixel, instrument.Width);
        double fromMiddleRow = y - (instrument.Height - 1) / 2.0, fromMiddleColumn = x - (instrument.Width - 1) / 2.0;
        bool backward = instrument.IsBackward(scan);
        var (own, change) = (Light(pixel, backward), synthesizer.NewEnvelope());
        var around = new (double Level, Envelope Fringes)[Taps * Taps];
        Span<double> down = stackalloc double[Taps], across = stackalloc double[Taps];
        (int Top, int Left)? loaded = null;
        for (int frame = 0; frame < signal.Length; frame++)
        {
            var pose = path[scan * signal.Length + frame];
            int top = Lanczos(y + pose.Y + pose.Roll * fromMiddleColumn, down);
            int left = Lanczos(x + pose.X - pose.Roll * fromMiddleRow, across);
            for (int tap = 0; tap < around.Length && loaded != (top, left); tap++)
            {
                int row = Mirrored(top + tap / Taps, instrument.Height), column = Mirrored(left + tap % Taps, instrument.Width);
                around[tap] = Light(row * instrument.Width + column, backward);
            }
            loaded = (top, left);

            var entries = synthesizer.EntriesAt(opdCm[frame]);
            Span<double> real = change.Real.AsSpan(entries), imaginary = change.Imaginary.AsSpan(entries);
            TensorPrimitives.Negate(own.Fringes.Real.AsSpan(entries), real);
            TensorPrimitives.Negate(own.Fringes.Imaginary.AsSpan(entries), imaginary);
            double level = -own.Level;
            for (int tap = 0; tap < around.Length; tap++)
            {
                double share = down[tap / Taps] * across[tap % Taps];
                level += share * around[tap].Level;
                Algebra.Vectors.Add(real, share, around[tap].Fringes.Real.AsSpan(entries));
                Algebra.Vectors.Add(imaginary, share, around[tap].Fringes.Imaginary.AsSpan(entries));
            }
            synthesizer.AddFringes(change, opdCm.Slice(frame, 1), weights.Slice(frame, 1), phase, signal.Slice(frame, 1));
            signal[frame] += gain * level;
        }
    }

    private static int Mirrored(int index, int length) =>
        Math.Abs(index) % (2 * length) is var folded && folded < length ? folded : Math.Max(0, 2 * length - 2 - folded);

    /// <summary>Returns the pixel of the first tap.</summary>
    private static int Lanczos(double place, Span<double> taps)
    {
        int first = (int)Math.Floor(place) - Taps / 2 + 1;
        double sine = double.SinPi(place - first), sum = 0;
        for (int tap = 0; tap < Taps; tap++, sine = -sine)
        {
            double distance = place - first - tap;
            sum += taps[tap] = Math.Abs(distance) < 1e-9 ? 1
                : sine * double.SinPi(2 * distance / Taps) * (Taps / 2) / (Math.PI * Math.PI * distance * distance);
        }
        TensorPrimitives.Divide(taps, sum, taps);
        return first;
    }

    private (double Level, Envelope Fringes) Light(int pixel, bool backward)
    {
        if (!kept.TryGetValue(pixel, out var light))
        {
            if (kept.Count > mostKept)
            {
                kept.Clear();
            }
            kept[pixel] = light = lightOf(pixel);
        }
        return (light.Level, light.Fringes[backward]);
    }
}
