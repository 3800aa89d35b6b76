using System.Diagnostics;
using FtirCube.Cubes;
using FtirCube.Devices;
using FtirCube.Kernels;
using FtirCube.Kernels.Counting;
using FtirCube.Kernels.Cpu;
using FtirCube.Kernels.Gpu;
using FtirCube.Results;
using FtirCube.Spectra;
using FtirCube.Storage;

namespace FtirCube.Benchmarking;

/// <summary>Times a job on several devices, and counts its work.</summary>
internal sealed class Benchmark(BenchmarkJob job, CancellationToken cancellation)
{
    public const int MostRepeats = 1000;
    private const int ComparedPixels = 512;

    // Enough that some lie in a cloud, where detection has most to do.
    private const int CountedPixels = 32;

    public static IReadOnlyDictionary<string, CubeShape> Presets { get; } = new Dictionary<string, CubeShape>
    {
        ["standard"] = new(1, 2048, 256, 320),
        ["small"] = new(1, 2048, 64, 80),
        ["long"] = new(1, 16384, 96, 128),
        ["morozov"] = new(1, 2048, 2, 16),
    };

    /// <param name="devices">By their names for <c>--device</c>. The first must be the CPU, which the others are compared with.</param>
    public BenchmarkRun Run(IEnumerable<string> devices, int repeats, Action<string> status)
    {
        float[]? expected = null;
        List<DeviceTiming> timings = [];
        foreach (string id in devices)
        {
            status($"Timing {id}");
            timings.Add(Time(id, repeats, ref expected));
        }

        status("Counting bytes and operations");
        var counter = new CountingDevice(CountedPixels);
        using var result = job.On(new(counter), cancellation)();
        var stages = counter.Stages.ToLookup(stage => BenchmarkRun.StageOf(stage.Key), stage => stage.Value);
        var work = BenchmarkRun.KernelStages.ToDictionary(
            name => name, name => stages[name].Aggregate(default(Work), (sum, own) => sum + own));
        return new(job.Scene.Shape, result.Spectra.Channels, result.Maps.Count, work, counter.DownloadedBytes, timings)
        {
            SampleBytes = job.Scene.Samples.Type.Size(),
            Waits = counter.Waits,
        };
    }

    private static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static double MeasureBandwidth(Device device)
    {
        const int Pixels = 1 << 18, Rows = 128;
        using PixelField source = new(Pixels, Rows), destination = new(Pixels, Rows);
        source.Clear();
        var program = new KernelProgram(Pixels);
        program.Add(new CopyField(program.Reads(source), program.Writes(destination)));
        return 2.0 * source.Bytes / Enumerable.Range(0, 4).Min(_ => Seconds(() =>
        {
            device.Run(program);
            device.Finish();
        }));
    }

    private DeviceTiming Time(string id, int repeats, ref float[]? expected)
    {
        var choice = DeviceChoice.Open(new() { Device = id });
        var (device, process) = (choice.Device, job.On(choice, cancellation));
        float[] radiance = [];
        double first = Seconds(() => radiance = SomeRadiance(process));
        double[] seconds = [.. Enumerable.Range(0, repeats).Select(_ => Seconds(() => process().Dispose()))];

        var profile = device.Profile = new();
        double profiled = Seconds(() => process().Dispose());
        device.Profile = null;
        var spent = profile.Seconds.ToLookup(entry => BenchmarkRun.StageOf(entry.Key.Stage), entry => entry.Value);
        var stages = ((string[])["reading", "transfer", .. BenchmarkRun.KernelStages])
            .ToDictionary(name => name, name => spent[name].Sum() / (device is CpuDevice cpu ? cpu.Threads : 1));
        stages["host"] = Math.Max(0, profiled - stages.Values.Sum());

        return new(
            id, device.Name, seconds, stages, device is GpuDevice gpu ? gpu.CompileSeconds
                : Math.Max(0, first - Statistics.Median(seconds)), MeasureBandwidth(device),
            Statistics.RelativeDifference(expected ??= radiance, radiance));
    }

    /// <summary>Of usable pixels, since the others may hold anything.</summary>
    private static float[] SomeRadiance(Func<SceneResult> process)
    {
        using var result = process();
        var quality = result.Spectra.Quality;
        int[] usable = [.. Enumerable.Range(0, quality.Length).Where(pixel => !quality[pixel].HasFlag(PixelQuality.DoNotUse))];
        return result.Spectra.Values.Sum(PixelGroups.Singly([.. usable.Chunk(usable.Length / ComparedPixels + 1).Select(run => run[0])]));
    }
}
