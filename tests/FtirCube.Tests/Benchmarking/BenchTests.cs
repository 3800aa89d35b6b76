using FtirCube.Benchmarking;
using FtirCube.Kernels.Counting;
using FtirCube.Kernels.Fourier;
using FtirCube.Tests.Kernels;

namespace FtirCube.Tests.Benchmarking;

public class BenchTests
{
    [Fact]
    public void Counted_work_equals_that_of_the_textbook_radix_4_transform()
    {
        var counter = new CountingDevice();
        Rig.Run(counter, Rig.Noise(8, 32, 1), (program, points) =>
        {
            new ComplexFft(16).AddTo(program, points);
            return points;
        });

        // Eight butterflies of 16 additions, four of them with three complex products; two passes read and write 16 points.
        Assert.Equal(new Work(8 * (8 * 16 + 4 * 3 * 6), 0, 8 * 2 * 2 * 16 * 8, 2), counter.Stages["Fourier"] with { LongestThreads = 0 });
        Assert.Equal((1, 8 * 32 * 4), (counter.Waits, counter.DownloadedBytes));
    }

    [Fact]
    public void The_model_overlaps_the_upload_with_the_spectral_stages()
    {
        var work = BenchmarkRun.KernelStages.ToDictionary(stage => stage, _ => new Work(4_000_000, 1000, 9000));
        var cpu = new DeviceTiming("cpu", "", [1], new Dictionary<string, double> { ["reading"] = 0.5, ["host"] = 0.25 }, 0, 1, 0);
        var run = new BenchmarkRun(new(1, 100, 10, 10), 50, 1, work, 2000, [cpu]);
        Assert.Equal(20 + 1 + 2 + 0.25, new CardModel(1e4, 1e3, double.PositiveInfinity).Seconds(run), 1e-9);
        Assert.Equal(4 * 4 + 4 + 0.2 + 0.25, new CardModel(1e4, 1e4, 1e6).Seconds(run), 1e-9);

        // However fast the card, a thread of 2 billion instructions takes 5 s, and its launches and the waits 1 s each.
        work["detection"] = new(0, 0, 0, 200_000, 2_000_000_000);
        Assert.Equal(0.5 + 5 + 1 + 1 + 0.25, new CardModel(1e18, 1e18, 1e18).Seconds(run with { Waits = 50_000 }), 1e-9);
    }

    [Fact]
    public void A_cube_of_the_users_own_is_timed_with_its_calibration()
    {
        using var files = new Campaigns.SmallCampaign(scenes: 1);
        string scene = Path.Combine(files.Input, "s0.h5"), calibration = files["calibration.h5"];
        Tool.Run("calibrate", Path.Combine(files.Input, "cold.h5"), Path.Combine(files.Input, "hot.h5"), "-o", calibration);
        var run = Tool.Ask("bench", scene, "--calibration", calibration, "--substances", "ammonia,sf6", "--repeats", 1, "--device", "cpu");
        Assert.Equal([3, 5, 1024, 2], ((string[])["height", "width", "samples", "gases"]).Select(key => (int)run["cube"][key]));
        Assert.True((double)run["devices"][0]["median_s"] > 0);

        Assert.Contains("--calibration", Tool.Refusal("bench", scene));
        Assert.Contains("--size", Tool.Refusal("bench", scene, "--calibration", calibration, "--size", 4, 4));
        Assert.Contains("cube of your own", Tool.Refusal("bench", "--calibration", calibration));
    }

    [FactWith(Needs.Pocl)]
    public void A_run_is_saved_charted_and_compared()
    {
        using var folder = new Scratch();
        string table = Tool.Run("bench", "--size", 12, 16, "--samples", 256, "--repeats", 2, "--device", "opencl", "--frame-rate",
            1e12, "--model", 900, 25, "-o", folder["a"]);
        Assert.Contains("MODEL, not measured", table);
        Assert.Matches(@"keeps up with .* no +no +no", table);
        Assert.True(File.Exists(folder["a/bench.png"]));

        var run = BenchmarkFile.Read(folder["a"]);
        Assert.Equal(["cpu", "opencl"], run.Devices.Select(device => device.Id));
        Assert.InRange(run.Devices[1].RadianceDifference, 0, 1e-5);
        Assert.InRange(run.Work["corrections"].StoredBytes, run.CubeBytes, 1.05 * run.CubeBytes);
        Assert.All(Tool.Ask("bench", "compare", folder["a"], folder["a/bench.json"])["comparisons"].AsArray(),
            pair => Assert.Equal(1, (double)pair["second_times_faster"]));
    }

    [Fact]
    public void Impossible_settings_are_refused()
    {
        Assert.Contains("limit", Tool.Refusal("bench", "--size", 100_000, 100_000));
        Assert.Contains("standard", Tool.Refusal("bench", "--preset", "huge"));
        Assert.Contains("--repeats", Tool.Refusal("bench", "--repeats", 0));
        Assert.Contains("no saved benchmark", Tool.Refusal("bench", "compare", "a.json", "b.json"));
    }
}
