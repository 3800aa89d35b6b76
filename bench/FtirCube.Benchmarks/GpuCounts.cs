using FtirCube.Benchmarking;
using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Processing;
using FtirCube.Reports;
using FtirCube.StandIn;

namespace FtirCube.Benchmarks;

/// <summary>Counts what a cube of a campaign costs on the CUDA path, from its file to its report, under the stand-in.</summary>
internal static class GpuCounts
{
    /// <param name="rounds">Of which the host's time is the median. The stand-in needs minutes for each.</param>
    public static void Print(string folder, int rounds)
    {
        using var card = CudaStandIn.Card.Open(null);
        Console.WriteLine("These are counts under a stand-in for the driver, not timings of a card.");
        Print("Standard cube", Benchmark.Presets["standard"], folder, card, rounds);
        Print("2 x 16 pixels of 65,536 samples", new(1, 65536, 2, 16), folder, card, rounds);
    }

    private static void Print(string title, CubeShape shape, string folder, Device card, int rounds)
    {
        // By then the JIT has done its work, and the card has compiled and tried its kernels and holds the calibration.
        const int CpuWarmUps = 15, CardWarmUps = 1;
        new BenchmarkCubes(shape).Write(folder);
        using Cube cold = Cube.Open(Path.Combine(folder, "cold.h5")), hot = Cube.Open(Path.Combine(folder, "hot.h5"));
        using var calibration = RadiometricCalibration.FromBlackbodies([cold, hot], new() { Compute = new() { Device = "cpu" } });
        Func<double> onCpu = Job(Device.Host, folder, calibration, CpuWarmUps), onCard = Job(card, folder, calibration, CardWarmUps);
        var times = Enumerable.Range(0, rounds).Select(_ => (Cpu: Math.Min(onCpu(), onCpu()), Host: onCard())).ToList();
        double cpu = Statistics.Median(times.Select(round => round.Cpu)), host = Statistics.Median(times.Select(round => round.Host));
        var record = CudaStandIn.Record();
        double sampleBytes = (double)shape.Pixels * shape.Samples * sizeof(ushort);
        long longest = record.Kernels.Sum(kernel => kernel.LongestThreads);
        Console.WriteLine($"""

            | {title} | |
            | --- | --- |
            | Host CPU time, as a share of the whole CPU path's | {100 * host / cpu:0} % ({1000 * host:0} of {1000 * cpu:0} ms) |
            | Blocking waits | {record.Waits} |
            | Downloaded | {record.DownloadedBytes / 1e6:0.0} MB |
            | Device memory traffic, for each byte of samples | {record.Kernels.Sum(kernel => kernel.TrafficBytes) / sampleBytes:0.0} |
            | The longest threads of all launches, added | {longest / 1e6:0.00} million instructions |

            | Kernel | Launches | Groups in each | Million instructions | Longest threads | Traffic, MB | Without any cache, MB |
            | --- | --- | --- | --- | --- | --- | --- |
            """);
        foreach (var kernel in record.Kernels)
        {
            Console.WriteLine(
                $"| {kernel.Name} | {kernel.Launches} | {kernel.Groups / kernel.Launches:#,0} | {kernel.Instructions / 1e6:#,0} "
                + $"| {kernel.LongestThreads:#,0} | {kernel.TrafficBytes / 1e6:#,0} | {kernel.RequestedBytes / 1e6:#,0} |");
        }
    }

    /// <summary>Gives the CPU time of all threads for one cube, less the stand-in's own.</summary>
    private static Func<double> Job(Device device, string folder, RadiometricCalibration calibration, int warmUps)
    {
        var processor = new SceneProcessor(BenchmarkCubes.Library, new(), new(device));
        string output = Path.Combine(folder, "maps");
        double Seconds()
        {
            CudaStandIn.Begin();
            var start = Environment.CpuUsage.TotalTime;
            using (var scene = Cube.Open(Path.Combine(folder, "scene.h5")))
            {
                using var result = processor.Process(
                    done => SceneReport.Write(done, output), scene, calibration, null, null, null, default);
                result.Save(output);
            }

            return (Environment.CpuUsage.TotalTime - start).TotalSeconds - CudaStandIn.Record().Nanoseconds / 1e9;
        }

        Enumerable.Range(0, warmUps).ToList().ForEach(_ => Seconds());
        return Seconds;
    }
}
