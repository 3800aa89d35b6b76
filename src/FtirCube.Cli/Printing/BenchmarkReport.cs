using System.Text.Json.Nodes;
using FtirCube.Benchmarking;
using FtirCube.Reports.Plotting;
using FtirCube.Results;

namespace FtirCube.Cli.Printing;

/// <summary>A benchmark as tables and as a chart. A modelled card says so wherever it appears.</summary>
internal static class BenchmarkReport
{
    public const string ChartName = "bench.png";
    private const string ModelName = "MODEL, not measured";

    public static void Print(BenchmarkRun run, double? frameRateHz, CardModel? card, Terminal terminal)
    {
        string[] Row(string label, Func<DeviceTiming, string> measured, Func<CardModel, string>? modelled = null) =>
            [label, .. run.Devices.Select(measured), card is null ? "" : modelled?.Invoke(card) ?? "-"];
        string[] RateRow(string label, Func<double, string> show) =>
            Row(label, device => show(device.MedianSeconds), model => show(model.Seconds(run)));

        terminal.Line($"{Describe(run)}: from raw samples in memory to maps.{Environment.NewLine}");
        terminal.Table(
        [
            Row("", device => device.Id, _ => ModelName),
            Row("", device => device.Name),
            .. Stages(run).Select(stage => Row(
                $"{stage}, ms", device => Milliseconds(device.Stages[stage]), model => Milliseconds(model.Stages(run)[stage]))),
            RateRow("a cube, ms", Milliseconds),
            Row($"range of {run.Devices[0].Seconds.Length}, ms", device =>
                $"{Milliseconds(device.Seconds.Min())} to {Milliseconds(device.Seconds.Max())}"),
            Row("compiling, once, ms", device => Milliseconds(device.CompileSeconds)),
            RateRow("cubes/s", seconds => $"{1 / seconds:0.00}"),
            RateRow("GB/s of samples", seconds => $"{run.CubeBytes / seconds / 1e9:0.00}"),
            Row("memory bandwidth, GB/s", device => $"{device.BytesPerSecond / 1e9:0.0}",
                model => $"{model.MemoryBytesPerSecond / 1e9:0.0}"),
            Row("share of it in use", device => $"{100 * run.BandwidthShare(device):0} %"),
            Row("radiance against the CPU", device => $"{device.RadianceDifference:G2}"),
            RateRow("frames/s", seconds => $"{run.FramesPerSecond(seconds):#,0}"),
            .. new[] { frameRateHz }.OfType<double>().Select(rate =>
                RateRow($"keeps up with {rate:#,0.#} frames/s", seconds => run.FramesPerSecond(seconds) >= rate ? "yes" : "no")),
        ]);
        terminal.Line("Stages are timed in one more run. \"host\" is what is no kernel: checks, statistics and clouds.");
        terminal.Line();
        terminal.Table(
        [
            [
                "counted for a GPU", "million operations", "MB of samples and fields", "MB between launches", "launches",
                "instructions of their longest threads",
            ],
            .. run.Work.Select(stage => new[]
            {
                stage.Key, $"{stage.Value.Operations / 1e6:#,0}", $"{stage.Value.StoredBytes / 1e6:#,0}",
                    $"{stage.Value.ScratchBytes / 1e6:#,0}", $"{stage.Value.Launches}", $"{stage.Value.LongestThreads:#,0}",
            }),
        ]);
        terminal.Line($"Its host would wait {run.Waits} times, and fetch {run.MapBytes / 1e6:0.0} MB.");
    }

    public static void Draw(BenchmarkRun run, CardModel? card, string path)
    {
        string[] stages = Stages(run);
        BarSeries Series(string name, IReadOnlyDictionary<string, double> seconds) =>
            new(name, Array.ConvertAll(stages, stage => 1000 * seconds[stage]));
        BarSeries[] series = [.. run.Devices.Select(device => Series(device.Id, device.Stages)),
            .. card is null ? [] : new[] { Series(ModelName, card.Stages(run)) }];
        Charts.Write(path, "Time for one cube, by stage", [new BarPanel("time (ms)", stages, series)], subtitle: Describe(run));
    }

    /// <summary>Sets the devices that both runs have side by side, or else each run's fastest.</summary>
    public static void Compare(BenchmarkRun before, BenchmarkRun after, bool json, Terminal terminal)
    {
        if ((before.Shape, before.Gases) != (after.Shape, after.Gases))
        {
            terminal.Warn($"The runs differ in their cubes: {Describe(before)}; against {Describe(after)}.");
        }
        var pairs = before.Devices.Join(after.Devices, device => device.Id, device => device.Id, (First, Second) => (First, Second))
            .Append((First: before.Devices.MinBy(device => device.MedianSeconds)!,
                Second: after.Devices.MinBy(device => device.MedianSeconds)!)).Distinct().ToArray();
        if (json)
        {
            terminal.Json(new JsonObject
            {
                ["comparisons"] = Json.Array(pairs, pair => new JsonObject
                {
                    ["first_device"] = pair.First.Id,
                    ["second_device"] = pair.Second.Id,
                    ["first_s"] = Json.Number(pair.First.MedianSeconds),
                    ["second_s"] = Json.Number(pair.Second.MedianSeconds),
                    ["second_times_faster"] = Json.Number(pair.First.MedianSeconds / pair.Second.MedianSeconds),
                    ["ranges_overlap"] = Overlap(pair.First, pair.Second),
                }),
            });
            return;
        }
        foreach (var (first, second) in pairs)
        {
            static string[] Row(string label, double one, double other) =>
                [label, Milliseconds(one), Milliseconds(other), other > 0 ? $"{one / other:0.00}" : "-"];
            terminal.Table(
            [
                ["ms", $"first: {first.Id}, {first.Name}", $"second: {second.Id}, {second.Name}", "times faster"],
                .. first.Stages.Keys.Intersect(second.Stages.Keys).Select(stage => Row(stage, first.Stages[stage], second.Stages[stage])),
                Row("a cube", first.MedianSeconds, second.MedianSeconds),
            ]);
            terminal.Line(Overlap(first, second)
                ? $"The ranges of their repeats overlap, so the difference may be chance.{Environment.NewLine}" : "");
        }
    }

    private static bool Overlap(DeviceTiming first, DeviceTiming second) =>
        first.Seconds.DefaultIfEmpty().Min() <= second.Seconds.DefaultIfEmpty().Max()
            && second.Seconds.DefaultIfEmpty().Min() <= first.Seconds.DefaultIfEmpty().Max();

    private static string[] Stages(BenchmarkRun run) => [.. run.Devices[0].Stages.Keys];

    private static string Milliseconds(double seconds) => $"{1000 * seconds:#,0.0}";

    private static string Describe(BenchmarkRun run) =>
        $"{run.Shape.Height} rows of {run.Shape.Width} pixels, {run.Shape.Scans} x {run.Shape.Samples} samples "
            + $"({run.CubeBytes / 1e6:0.#} MB), {run.Gases} gases";
}
