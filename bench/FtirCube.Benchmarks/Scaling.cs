using FtirCube.Benchmarking;
using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Kernels.Cpu;
using FtirCube.Processing;

namespace FtirCube.Benchmarks;

/// <summary>What this machine's cores give one cube from samples in memory to maps, and what would limit more of them.</summary>
internal static class Scaling
{
    private const int ManyCores = 64;

    private static int All => Environment.ProcessorCount;

    public static void Print()
    {
        Console.WriteLine($"""
            | Pixels | One thread, s | Times faster on {All} | Ceiling | Span, ms | GC, ms | Modelled on {ManyCores} |
            | --- | --- | --- | --- | --- | --- | --- |
            """);
        var standard = Benchmark.Presets["standard"];
        PrintRow(standard, rounds: 21);
        PrintRow(standard with { Height = 2 * standard.Height, Width = 2 * standard.Width }, rounds: 5);
    }

    private static void PrintRow(CubeShape shape, int rounds)
    {
        var cubes = new BenchmarkCubes(shape);
        using var calibration = Calibrate(cubes);
        using var scene = cubes.Plumes();
        Action Job(CpuDevice device)
        {
            var processor = new SceneProcessor(BenchmarkCubes.Library, new(), new(device));
            return () => processor.Process(scene, calibration).Dispose();
        }

        // Tracing a job also keeps all of it on one thread. Unrelated jobs side by side show what the machine itself allows.
        Action job = Job(new()), finelyTiled = Job(new(threads: ManyCores)), alone = () => CriticalPath.Of(job);
        double[] seconds = Timing.MedianSeconds(rounds, alone, job, () => Parallel.Invoke([.. Enumerable.Repeat(alone, All)]));
        var pausedBefore = GC.GetTotalPauseDuration();
        var traces = Enumerable.Range(0, rounds).Select(_ => CriticalPath.Of(finelyTiled)).ToArray();
        double pauseMs = (GC.GetTotalPauseDuration() - pausedBefore).TotalMilliseconds / rounds;
        double span = Statistics.Median(traces.Select(trace => trace.SpanSeconds));

        // Brent's bound, which knows nothing of memory bandwidth or of the time to wake a thread.
        double modelled = Statistics.Median(traces.Select(trace =>
            trace.WorkSeconds / ((trace.WorkSeconds - trace.SpanSeconds) / ManyCores + trace.SpanSeconds)));
        Console.WriteLine($"| {shape.Width} x {shape.Height} | {seconds[0]:0.00} | {seconds[0] / seconds[1]:0.00} "
            + $"| {All * seconds[0] / seconds[2]:0.00} | {1000 * span:0} | {pauseMs:0.0} | {modelled:0} |");
    }

    private static RadiometricCalibration Calibrate(BenchmarkCubes cubes)
    {
        using Cube cold = cubes.Cold(), hot = cubes.Hot();
        return RadiometricCalibration.FromBlackbodies([cold, hot], new() { Compute = new() { Device = "cpu" } });
    }
}
