using System.CommandLine;
using FtirCube.Benchmarking;
using FtirCube.Cubes;
using FtirCube.Processing;
using FtirCube.Results;

namespace FtirCube.Cli.Commands;

internal static class BenchCommand
{
    public static Command Create(Terminal terminal)
    {
        var preset = new Option<string>("--preset")
        {
            Description = "standard (320 x 256 x 2,048), small, long (16,384 samples) or morozov (16 x 2).",
            HelpName = "NAME",
            DefaultValueFactory = _ => "standard",
        };
        var shape = new Option<int[]>("--shape")
        {
            Description = "A cube of your own size, in place of a preset.",
            HelpName = "WIDTH HEIGHT SAMPLES [SCANS]",
            Arity = new(3, 4),
            AllowMultipleArgumentsPerToken = true,
        };
        var devices = new Option<string[]>("--device") { Description = "Timed beside the CPU. Repeatable. Default: every GPU that works.", HelpName = "NAME" };
        var repeats = new Option<int>("--repeats") { Description = "Timed runs on each device.", HelpName = "N", DefaultValueFactory = _ => 7 };
        var frameRate = new Option<double?>("--frame-rate") { Description = "Says whether each device keeps up with this camera.", HelpName = "HZ" };
        var model = new Option<double[]>("--model")
        {
            Description = "Models a card from its memory and link bandwidths in GB/s and, if given, its float32 TFLOP/s.",
            HelpName = "MEMORY LINK [TFLOPS]",
            Arity = new(2, 3),
            AllowMultipleArgumentsPerToken = true,
        };
        var output = SharedOptions.Output($"A folder for {BenchmarkFile.Name} and {BenchmarkReport.ChartName}.", required: false);
        var json = SharedOptions.Json();
        var command = new ExampledCommand("bench", "Time every stage on each device, to choose hardware for an instrument.", "bench --shape 640 512 1024 --frame-rate 2000 -o bench")
        {
            preset, shape, devices, repeats, frameRate, model, output, json, Compare(terminal),
        };
        command.SetAction(parsed =>
        {
            var (card, rate, count) = (Card(parsed.GetValue(model) ?? []), parsed.GetValue(frameRate), parsed.GetValue(repeats));
            if (count is < 1 or > Benchmark.MostRepeats || rate is <= 0 or double.NaN or double.PositiveInfinity)
            {
                throw new BadInputException($"--repeats must lie within its limits of 1 and {Benchmark.MostRepeats}, and --frame-rate must be positive.");
            }
            string[] ids = DeviceIds(parsed.GetValue(devices) ?? []);
            using var benchmark = new Benchmark(Shape(parsed.GetValue(shape) ?? [], parsed.GetRequiredValue(preset)), terminal.Cancellation);
            var run = benchmark.Run(ids, count, terminal.Status);
            var document = BenchmarkFile.ToJson(run, rate, card);
            if (parsed.GetValue(output) is { } folder)
            {
                BenchmarkReport.Draw(run, card, Path.Combine(folder, BenchmarkReport.ChartName));
                Json.Write(document, Path.Combine(folder, BenchmarkFile.Name));
            }
            if (parsed.GetValue(json))
            {
                terminal.Json(document);
            }
            else
            {
                BenchmarkReport.Print(run, rate, card, terminal);
            }
        });
        return command;
    }

    private static ExampledCommand Compare(Terminal terminal)
    {
        var runs = new Argument<string[]>("RUN") { Description = $"Two folders, or their {BenchmarkFile.Name}.", Arity = new(2, 2) };
        var json = SharedOptions.Json();
        var command = new ExampledCommand("compare", "Set two saved runs side by side.", "bench compare laptop server") { runs, json };
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(runs);
            BenchmarkReport.Compare(BenchmarkFile.Read(paths[0]), BenchmarkFile.Read(paths[1]), parsed.GetValue(json), terminal);
        });
        return command;
    }

    private static string[] DeviceIds(string[] named)
    {
        var working = GpuTrial.AutomaticCandidates().Where(card => GpuTrial.Of(card).Device is not null).Select(card => card.Id);
        return [.. (named is [] ? ["auto"] : named).Select(name => name.ToLowerInvariant()).SelectMany(name => name == "auto" ? working : [name]).Prepend("cpu").Distinct()];
    }

    private static CubeShape Shape(int[] lengths, string preset) => lengths switch
    {
        [var width, var height, var samples, .. var scans] => new(scans is [var count] ? count : 1, samples, height, width),
        _ => Benchmark.Presets.TryGetValue(preset, out var shape) ? shape
            : throw new BadInputException("--preset", $"'{preset}' is unknown.", $"Choose from {string.Join(", ", Benchmark.Presets.Keys)}."),
    };

    private static CardModel? Card(double[] rates) => rates switch
    {
        [] => null,
        _ when !Array.TrueForAll(rates, rate => rate is > 0 and < 1e9) => throw new BadInputException("--model", "a card's rates must be positive.", "Try --model 900 25."),
        _ => new(1e9 * rates[0], 1e9 * rates[1], rates is [_, _, var teraflops] ? 1e12 * teraflops : double.PositiveInfinity),
    };
}
