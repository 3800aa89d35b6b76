using System.Globalization;
using System.Numerics;
using System.Numerics.Tensors;
using FtirCube.Cubes;

namespace FtirCube.Simulation;

/// <summary>The detector array and its electronics: turns the interferometer's light into the samples of a cube.</summary>
internal sealed class Recorder(InstrumentModel instrument, Scene scene, Exposure exposure)
{
    /// <summary>Pixels that are stored together, so that writing frame by frame fills whole cache lines.</summary>
    private const int RunPixels = 32;

    private readonly ILookup<(int Scan, int Pixel), Spike> spikes = exposure.Spikes.ToLookup(spike => (spike.Scan, spike.Pixel));
    private readonly long noiseKey = RandomStream.Key(
        string.Create(CultureInfo.InvariantCulture, $"{scene.Description} {exposure.Hours} {exposure.HousingK} {exposure.Take}"));

    private SampleType Storage => instrument.Storage
        ?? (instrument.Noise == 0 ? SampleType.Float64 : exposure.NanPixels.Count > 0 ? SampleType.Float32 : SampleType.UInt16);

    private double Saturation => instrument.SaturationCounts ?? (Storage == SampleType.UInt16 ? ushort.MaxValue : double.PositiveInfinity);

    /// <summary>White noise of s counts is s step sqrt(2 N) / R in the real part of the radiance.</summary>
    private double NoiseCounts => instrument.Noise * instrument.Responsivity / (instrument.OpdStepCm * Math.Sqrt(2 * instrument.Samples));

    public Cube Record(CancellationToken cancellation)
    {
        if (exposure.SaturatedPixels.Count > 0 && double.IsInfinity(Saturation))
        {
            throw new InvalidOperationException("Saturated pixels need integer samples or SaturationCounts.");
        }
        return Storage switch
        {
            SampleType.UInt16 => Record<ushort>(cancellation),
            SampleType.Float32 => Record<float>(cancellation),
            SampleType.Float64 => Record<double>(cancellation),
            _ => throw new InvalidOperationException($"Samples cannot be simulated as {Storage}."),
        };
    }

    private Cube Record<T>(CancellationToken cancellation)
        where T : unmanaged, INumber<T>
    {
        int pixels = instrument.Shape.Pixels, frames = instrument.Scans * instrument.Samples;
        var samples = GC.AllocateUninitializedArray<T>(checked(frames * pixels));
        var interferometer = new Interferometer(instrument, scene, exposure);
        Parallel.For(
            0, (pixels + RunPixels - 1) / RunPixels,
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount },
            () => (Beam: new Interferometer.Beam(interferometer), Signal: new double[frames], Run: new T[frames * RunPixels]),
            (run, _, worker) =>
            {
                int first = run * RunPixels, count = Math.Min(RunPixels, pixels - first);
                for (int i = 0; i < count; i++)
                {
                    RecordPixel(worker.Beam, first + i, worker.Signal);
                    for (int frame = 0; frame < frames; frame++)
                    {
                        worker.Run[frame * RunPixels + i] = T.CreateSaturating(worker.Signal[frame]);
                    }
                }
                for (int frame = 0; frame < frames; frame++)
                {
                    worker.Run.AsSpan(frame * RunPixels, count).CopyTo(samples.AsSpan(frame * pixels + first));
                }
                return worker;
            },
            _ => { });
        return Cube.FromMemory<T>(samples, instrument.Shape, instrument.Describe(scene, exposure));
    }

    private void RecordPixel(Interferometer.Beam beam, int pixel, Span<double> scans)
    {
        beam.Aim(pixel);
        for (int scan = 0; scan < instrument.Scans; scan++)
        {
            var signal = scans.Slice(scan * instrument.Samples, instrument.Samples);
            beam.Scan(scan, signal);
            Detect(pixel, signal);
            Disturb(scan, pixel, signal);
            Digitize(pixel, signal);
        }
    }

    private void Detect(int pixel, Span<double> signal)
    {
        if (instrument.DeadPixels.Contains(pixel))
        {
            signal.Clear();
        }
        TensorPrimitives.Add(signal, instrument.DarkCounts, signal);
        if (instrument.Nonlinearity is { } coefficients)
        {
            double a = coefficients[coefficients.Count == 1 ? 0 : pixel];
            foreach (ref double counts in signal)
            {
                counts = 2 * counts / (1 + Math.Sqrt(1 + 4 * a * counts));
            }
        }
    }

    private void Disturb(int scan, int pixel, Span<double> signal)
    {
        double noise = double.Hypot(NoiseCounts, instrument.NoisyPixels.Contains(pixel) ? instrument.NoisyPixelCounts : 0);
        if (noise > 0)
        {
            new RandomStream(instrument.Seed, noiseKey, scan, pixel).AddNoise(signal, noise);
        }
        foreach (var spike in spikes[(scan, pixel)])
        {
            signal[spike.Frame] += spike.Counts;
        }
        foreach (var (_, frame) in exposure.RepeatedFrames.Where(twice => twice.Scan == scan && twice.Frame + 1 < instrument.Samples))
        {
            signal[frame + 1] = signal[frame];
        }
    }

    private void Digitize(int pixel, Span<double> signal)
    {
        if (exposure.SaturatedPixels.Contains(pixel))
        {
            double halfwayUpBurst = (TensorPrimitives.Max(signal) + TensorPrimitives.Average<double>(signal)) / 2;
            TensorPrimitives.Add(signal, Saturation - halfwayUpBurst, signal);
        }
        TensorPrimitives.Min(signal, Saturation, signal);
        if (Storage == SampleType.UInt16)
        {
            TensorPrimitives.Round(signal, signal);
        }
        if (exposure.NanPixels.Contains(pixel))
        {
            signal[signal.Length / 3] = double.NaN;
        }
    }
}
