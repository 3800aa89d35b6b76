using System.Text.Json.Nodes;
using FtirCube.Benchmarking;
using FtirCube.Benchmarks;
using FtirCube.Cli;
using FtirCube.Cubes;
using FtirCube.Devices;
using FtirCube.Kernels;
using FtirCube.Kernels.Counting;
using FtirCube.Kernels.Cpu;
using FtirCube.Kernels.Gpu;
using FtirCube.Processing;
using FtirCube.Simulation;
using FtirCube.Spectra;
using FtirCube.StandIn;
using FtirCube.Substances;
using FtirCube.Tests.Campaigns;
using FtirCube.Tests.Processing;

namespace FtirCube.Tests.Devices;

/// <summary>The real CUDA host code and its PTX, under the stand-in. That has one plan, so these tests must take turns.</summary>
public class CudaTests
{
    // With stages for one block of pixels, it takes three tiles.
    private static readonly InstrumentModel Instrument = new(5, 13) { Samples = 256, PixelPitchMm = 0.5 };

    private static Device OpenInTiles() => CudaStandIn.Card.Open(limits => limits with { StageBytes = 1 });

    [FactWith(Needs.CudaStandIn)]
    public void Every_kernel_runs_and_passes_its_trial()
    {
        CudaStandIn.Begin();
        Assert.Empty(EveryKernel.RunOn(CudaStandIn.Card));
        Assert.Equal(KernelSources.Entries.Keys, CudaStandIn.Record().Kernels.Select(kernel => kernel.Name).Order(StringComparer.Ordinal));
    }

    [FactWith(Needs.CudaStandIn)]
    public void Faulty_cubes_in_many_tiles_agree_with_the_CPU()
    {
        CudaStandIn.Begin();
        using var device = OpenInTiles();
        DeviceTests.AssertClose(DeviceTests.EveryStep(Device.Host), DeviceTests.EveryStep(device));
    }

    [FactWith(Needs.CudaStandIn)]
    public void Thick_clouds_agree_with_the_CPU_and_no_thread_fits_a_pixel_alone()
    {
        CudaStandIn.Begin();
        using var device = CudaStandIn.Card.Open(null);
        Detection.DeviceTests.AssertAgreesWithCpu(device);
        var fits = CudaStandIn.Record().Kernels.Single(kernel => kernel.Name == "FitClouds");

        // A pixel of the thick core takes all 24 steps of the fit.
        Assert.InRange(fits.LongestThreads / fits.Launches, 1, 24 * 16_000);
    }

    [FactWith(Needs.CudaStandIn)]
    public void Neighbours_are_found_across_tiles()
    {
        CudaStandIn.Begin();
        using var device = CudaStandIn.Card.Open(limits => limits with { ArenaFloats = 50_000 });
        Kernels.NeighbourTests.AssertRight(device);
    }

    [FactWith(Needs.CudaStandIn)]
    public void Scenes_share_a_card_that_must_send_their_fields_home_to_make_room()
    {
        CudaStandIn.Begin();
        using var lab = new Lab(Instrument);
        using var cube = Instrument.Observe(Lab.AmmoniaCell);
        using var device = CudaStandIn.Card.Open(limits => limits with { StageBytes = 1, ArenaFloats = 70_000 });
        float[] Radiance(Device on) => [.. lab.Measure(cube, Lab.AmmoniaCell, device: on).Radiance.SelectMany(pixel => pixel)];
        float[] expected = Radiance(Device.Host);
        Parallel.For(0, 12, new() { MaxDegreeOfParallelism = 4 }, _ => DeviceTests.AssertClose([expected], [Radiance(device)]));
    }

    [FactWith(Needs.CudaStandIn)]
    public void Whichever_call_fails_auto_goes_on_with_the_CPU()
    {
        using var lab = new Lab(Instrument);
        using var cube = Instrument.Observe(Lab.AmmoniaCell);
        _ = CudaStandIn.Card;
        CudaStandIn.Begin();
        using var sound = Process(cube, lab);
        Assert.Equal("cuda", sound.Record.Backend);

        // The first call of each function, one in the middle, and the last, which fetches the radiance.
        var calls = CudaStandIn.Record().Names.Where(tally => tally.Name.StartsWith("cu", StringComparison.Ordinal)).ToList();
        Assert.Empty(((string[])["cuCtxCreate_v2", "cuMemcpyAsync", "cuLaunchKernel"]).Except(calls.Select(call => call.Name)));
        foreach (var call in calls.Where(call => call.Name != "cuCtxSetCurrent"))
        {
            foreach (int number in new[] { 1, (call.Calls + 1) / 2, call.Calls }.Distinct())
            {
                AssertFallsBack($"{call.Name}:{number}", "told to fail", cube, lab);
            }
        }

        AssertFallsBack("cuCtxSetCurrent:1", "told to fail", cube, lab);
    }

    [TheoryWith(Needs.CudaStandIn)]
    [InlineData("Gather:1")]
    [InlineData("FusedTransform:1")]
    [InlineData("ConvertSamples:2")]
    [InlineData("MeasureImaginary:1")]
    public void A_launch_that_is_wrong_by_a_percent_is_caught(string launch)
    {
        using var lab = new Lab(Instrument);
        using var cube = Instrument.Observe(Lab.AmmoniaCell);
        AssertFallsBack(launch, "differ from the CPU's", cube, lab);
    }

    [FactWith(Needs.CudaStandIn)]
    public void Long_scans_of_a_few_pixels_have_no_long_thread()
    {
        var model = new InstrumentModel(1, 2) { Samples = 16384 };
        using var cube = model.Observe(Scene.Blackbody(320), new() { Flicker = new(0.05, [7]) });
        using var device = CudaStandIn.Card.Open(null);
        CudaStandIn.Begin();
        Lab.Transform(cube, new(), new() { Method = PhaseMethod.Mertz }, device);
        Assert.All(CudaStandIn.Record().Kernels, kernel => Assert.InRange(kernel.LongestThreads / kernel.Launches, 1, 2 * model.Samples));
    }

    [FactWith(Needs.CudaStandIn)]
    public void The_counts_behind_the_model_are_those_that_the_driver_sees()
    {
        using var job = BenchmarkJob.Simulated(new(1, 512, 16, 24), SubstanceLibrary.BuiltIn.Select("ammonia"), default);
        var counter = new CountingDevice(32);
        job.On(new(counter), default)().Dispose();
        var counted = counter.Stages.Values.Aggregate((sum, work) => sum + work);

        CudaStandIn.Begin();
        using var device = CudaStandIn.Card.Open(null);
        var process = job.On(new(device), default);
        process().Dispose();
        CudaStandIn.Begin();
        process().Dispose();
        var seen = CudaStandIn.Record();
        Assert.Equal((counter.Waits, counter.DownloadedBytes), (seen.Waits, seen.DownloadedBytes));
        Assert.Equal(counted.Launches, seen.Kernels.Where(kernel => kernel.Name != "Gather").Sum(kernel => kernel.Launches));
        Assert.InRange((double)(counted.StoredBytes + counted.ScratchBytes) / seen.Kernels.Sum(kernel => kernel.TrafficBytes), 0.75, 1.25);
        Assert.InRange((double)counted.LongestThreads / seen.Kernels.Sum(kernel => kernel.LongestThreads), 0.5, 2);
    }

    [FactWith(Needs.CudaStandIn)]
    public void The_tool_finds_the_driver_by_its_usual_name_and_passes_over_an_integrated_GPU()
    {
        var (output, _) = RunTool(["STAND_IN_CARDS=2", "STAND_IN_INTEGRATED=0"], "devices", "--json");
        var devices = JsonNode.Parse(output)["devices"].AsArray();
        Assert.Contains("integrated", (string)devices.Single(device => (string)device["id"] == "cuda:0")["passed_over"]);
        Assert.Equal("cuda:1", (string)devices.Single(device => (bool)device["chosen"])["id"]);
    }

    [TheoryWith(Needs.CudaStandIn)]
    [InlineData("", new[] { "cpu", "cuda" })]
    [InlineData("cuLaunchKernel:8", new[] { "cpu" })]
    public void A_campaign_uses_the_CPU_and_the_card_as_long_as_that_works(string failing, string[] backends)
    {
        using var campaign = new SmallCampaign(scenes: 4);
        Tool.Run("calibrate", $"{campaign.Input}/cold.h5", $"{campaign.Input}/hot.h5", "-o", campaign["calibration.h5"]);
        var (_, error) = RunTool(
            [$"{AutomaticChoice.StartVariable}=0", $"STAND_IN_FAIL={failing}"], "campaign", campaign.Input, "-o", campaign["out"],
            "--calibration", campaign["calibration.h5"], "--substances", "ammonia");
        var summaries = Array.ConvertAll(campaign.Finished("out"), scene => campaign.Summary($"out/{scene}"));
        Assert.Equal(Enumerable.Repeat("ammonia", 4), summaries.Select(summary => (string)summary["clouds"][0]["substance"]));
        Assert.Equal(backends, summaries.Select(summary => (string)summary["device"]["backend"]).Distinct().Order());
        Assert.Equal(failing != "", error.Contains("The CPU is used instead", StringComparison.Ordinal));
    }

    private static (string Output, string Error) RunTool(string[] settings, params string[] arguments)
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var (code, output, error) =
            Machine.Run(CudaStandIn.Script, ["env", .. settings, dotnet, typeof(Program).Assembly.Location, .. arguments]);
        Assert.True(code == ExitCode.Done && !error.Contains("CUDA stand-in:", StringComparison.Ordinal), error);
        return (output, error);
    }

    private static FtirCube.Results.SceneResult Process(Cube cube, Lab lab) => new SceneProcessor(
        SubstanceLibrary.BuiltIn.Select("ammonia"), new(), new AutomaticChoice(new CpuDevice(), [TestDevices.Card(OpenInTiles)], 0))
        .Process(cube, lab.Calibration);

    private static void AssertFallsBack(string failing, string cause, Cube cube, Lab lab)
    {
        CudaStandIn.Begin(failing);
        using var result = Process(cube, lab);
        Assert.True(result.Record.Backend == "cpu" && result.Warnings.Any(text => text.Contains(cause, StringComparison.Ordinal)), failing);
        Assert.Equal("ammonia", Assert.Single(result.Clouds).Substance);
        Assert.Equal(0, CudaStandIn.Record().Misuses);
    }
}
