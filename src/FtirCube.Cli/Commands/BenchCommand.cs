using System.CommandLine;
using FtirCube.Benchmarking;
using FtirCube.Devices;
using FtirCube.Results;

namespace FtirCube.Cli.Commands;

internal static class BenchCommand
{
    public static Command Create(Terminal terminal)
    {
        var devices = new Option<string[]>("--device")
        {
            Description = "Timed beside the CPU. Repeatable. Default: every GPU that works.",
            HelpName = "NAME",
        };
        var repeats = new Option<int>("--repeats")
        {
            Description = "Timed runs on each device.",
            HelpName = "N",
            DefaultValueFactory = _ => 7,
        };
        var frameRate = new Option<double?>("--frame-rate")
        {
            Description = "Says whether each device keeps up with this camera.",
            HelpName = "HZ",
        };
        var model = new Option<double[]>("--model")
        {
            Description = "Models a card from its memory and link bandwidths in GB/s and, if given, its float32 TFLOP/s.",
            HelpName = "MEMORY LINK [TFLOPS]",
            Arity = new(2, 3),
            AllowMultipleArgumentsPerToken = true,
        };
        var output = SharedOptions.Output($"A folder for {BenchmarkFile.Name} and {BenchmarkReport.ChartName}.", required: false);
        var json = SharedOptions.Json();
        var command = new ExampledCommand("bench", "Time every stage on each device, to choose hardware for an instrument.",
            "bench --size 512 640 --samples 1024 --frame-rate 2000 -o bench");
        var jobs = new BenchmarkJobOptionSet(command);
        Array.ForEach<Option>([devices, repeats, frameRate, model, output, json], command.Add);
        command.Add(Compare(terminal));
        command.SetAction(parsed =>
        {
            var (card, rate, count) = (Card(parsed.GetValue(model) ?? []), parsed.GetValue(frameRate), parsed.GetValue(repeats));
            if (count is < 1 or > Benchmark.MostRepeats || rate is <= 0 or double.NaN or double.PositiveInfinity)
            {
                throw new BadInputException(
                    $"--repeats must lie within its limits of 1 and {Benchmark.MostRepeats}, and --frame-rate must be positive.");
            }
            string[] ids = DeviceIds(parsed.GetValue(devices) ?? []);
            using var job = jobs.Read(parsed, terminal.Cancellation);
            var run = new Benchmark(job, terminal.Cancellation).Run(ids, count, terminal.Status);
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
        var working = DeviceList.Cards().Where(card => card.OpenShared().Device is not null).Select(card => card.Id);
        return [.. (named is [] ? ["auto"] : named).Select(name => name.ToLowerInvariant())
            .SelectMany(name => name == "auto" ? working : [name]).Prepend("cpu").Distinct()];
    }

    private static CardModel? Card(double[] rates) => rates switch
    {
        [] => null,
        _ when !Array.TrueForAll(rates, rate => rate is > 0 and < 1e9) =>
            throw new BadInputException("--model", "a card's rates must be positive.", "Try --model 900 25."),
        _ => new(1e9 * rates[0], 1e9 * rates[1], rates is [_, _, var teraflops] ? 1e12 * teraflops : double.PositiveInfinity),
    };
}
