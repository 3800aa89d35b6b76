using FtirCube.Benchmarking;
using FtirCube.Calibration;
using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Processing;
using FtirCube.Simulation;

namespace FtirCube.Benchmarks;

/// <summary>The processor time from samples in memory to maps, over that with <c>--skip motion</c>.</summary>
internal static class MotionCost
{
    public static void Print()
    {
        Console.WriteLine("| Cube | Time over that with `--skip motion` |\n| --- | --- |");
        var standard = new BenchmarkCubes(Benchmark.Presets["standard"]);
        Compare("Steady, 256 x 320 pixels", standard.Cold(), standard.Hot(), standard.Plumes());

        var model = new InstrumentModel(96, 128) { PixelPitchMm = 0.075, SpectralStepPerCm = 0.5 };
        foreach (var (name, shake) in new[] { ("Steady", null), ("Tripod", Shake.Tripod) })
        {
            Compare(
                $"{name}, 96 x 128 pixels", model.Observe(Scene.Blackbody(283.15)), model.Observe(Scene.Blackbody(333.15)),
                model.Observe(Survey.Demo.Scene, new() { Shake = shake }));
        }
    }

    /// <summary>Disposes the cubes. The two take turns, and the median of their ratios counts.</summary>
    private static void Compare(string name, Cube cold, Cube hot, Cube scene)
    {
        const int WarmUpRounds = 10, Rounds = 41;
        using (cold)
        using (hot)
        using (scene)
        {
            using var calibration = RadiometricCalibration.FromBlackbodies([cold, hot], new() { Compute = new() { Device = "cpu" } });
            Func<double> Job(OptionalCorrections wanted)
            {
                var processor = new SceneProcessor(BenchmarkCubes.Library, new() { Corrections = wanted }, new(Device.Host));
                return () =>
                {
                    var start = Environment.CpuUsage.TotalTime;
                    processor.Process(scene, calibration).Dispose();
                    return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
                };
            }
            var (with, without) = (Job(OptionalCorrections.All), Job(OptionalCorrections.All & ~OptionalCorrections.Motion));
            double[] ratios = [.. Enumerable.Range(0, WarmUpRounds + Rounds).Select(_ => with() / without())];
            Console.WriteLine($"| {name} | {Statistics.Median(ratios[WarmUpRounds..]):0.000} |");
        }
    }
}
