using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using FtirCube.Cubes;
using FtirCube.Results;
using FtirCube.Simulation;
using FtirCube.Substances;
using FtirCube.Text;

namespace FtirCube.Cli.Commands;

internal sealed class SimulateCommand
{
    private const double LinePerCm = 1046.5;
    private const int MostFrames = 1 << 19;

    private readonly Option<string> output = SharedOptions.Output("The folder for cold.h5, hot.h5, scene.h5 and truth.h5.");
    private readonly Option<string> preset =
        Choice("--preset", "The instrument: 128 x 160, 2 x 16 or 256 x 320 pixels.", "demo", "morozov", "standard");
    private readonly Option<string> scene = Choice(
        "--scene", "What it sees. Default: plumes, or cell for morozov.",
        "plumes", "landscape", "site", "site-leaks", "sky", "cell", "line", "blackbody");
    private readonly Option<int[]> size =
        Pair<int>("--size", "HEIGHT WIDTH", "Other numbers of pixels, over the same field of view.");
    private readonly Option<int?> samples = new("--samples")
    {
        Description = "Samples in a scan. Default: 2048.",
        HelpName = "N",
    };
    private readonly Option<int?> scans = new("--scans")
    {
        Description = "Scans, in alternating directions. Default: 1.",
        HelpName = "N",
    };
    private readonly Option<double?> noise = new("--noise")
    {
        Description = "One scan's noise in mW/(m2 sr cm-1). Default: 0.2.",
        HelpName = "NESR",
    };
    private readonly Option<double[]> blackbodies =
        Pair<double>("--blackbodies", "COLD HOT", "In kelvin. Default: 283.15 333.15.");
    private readonly Option<int?> seed = new("--seed")
    {
        Description = "Chooses landscape, pixels and noise. Default: 1.",
        HelpName = "N",
    };
    private readonly Option<string> faults = new("--faults")
    {
        Description = $"Any of {string.Join(", ", SurveyFaults.Names.Keys)}.",
        HelpName = "A,B",
    };
    private readonly Option<string[]> library = SharedOptions.Library();
    private readonly Option<string> substances = new("--substances")
    {
        Description = "The gases. Default: ammonia, and for plumes and leaks sf6.",
        HelpName = "A,B",
    };
    private readonly Option<double?> warmer = new("--warmer-by")
    {
        Description = "How much warmer than the air the site's leaks start. Default: 0.",
        HelpName = "K",
    };
    private readonly Option<double?> wind = new("--wind")
    {
        Description = "The speed at which the site's leaks drift to the right. Default: 3.",
        HelpName = "M_PER_S",
    };
    private readonly Option<int?> sequence = new("--sequence")
    {
        Description = "Record the site's leaks this many times, as scene.h5, scene-2.h5 and so on. Default: 1.",
        HelpName = "N",
    };
    private readonly Option<double?> interval = new("--interval")
    {
        Description = "The time from one scene of a sequence to the next. Default: 2.",
        HelpName = "SECONDS",
    };
    private readonly Option<bool> json = SharedOptions.Json();

    public static Command Create(Terminal terminal)
    {
        var options = new SimulateCommand();
        var command = new ExampledCommand(
            "simulate", "Make the cubes of two blackbodies and a scene, with the truth beside them.",
            "simulate -o simulated --faults spikes,dead-pixels")
        {
            options.output, options.preset, options.scene, options.size, options.samples, options.scans, options.noise,
            options.blackbodies, options.seed, options.faults, options.library, options.substances, options.warmer, options.wind,
            options.sequence, options.interval, options.json,
        };
        command.SetAction(parsed => options.Run(parsed, terminal));
        return command;
    }

    private static Option<string> Choice(string name, string description, params string[] values) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(values);

    private static Option<T[]> Pair<T>(string name, string parts, string description) =>
        new(name) { Description = description, HelpName = parts, Arity = new(2, 2), AllowMultipleArgumentsPerToken = true };

    private static T Within<T>(T value, T least, T most, Option option, string unit = "")
        where T : System.Numerics.INumber<T> => value >= least && value <= most ? value
        : throw new BadInputException(string.Create(
            CultureInfo.InvariantCulture, $"{option.Name} is {value}, and its limits are {least} and {most}{unit}."));

    private void Run(ParseResult parsed, Terminal terminal)
    {
        var survey = Plan(parsed);
        var provenance = new Provenance(new Dictionary<string, string>(), GivenOptions.Of(parsed));
        var files =
            survey.Write(parsed.GetRequiredValue(output), terminal.Progress("Simulating"), provenance, terminal.Cancellation);
        Leak[] leaks = [.. survey.Scene.Gases.OfType<Leak>()];
        if (parsed.GetValue(json))
        {
            terminal.Json(new JsonObject
            {
                ["blackbodies"] = new JsonArray([.. files.Blackbodies.Select(path => (JsonNode)path)]),
                ["scene"] = files.Scenes[0],
                ["scenes"] = Json.Array(files.Scenes),
                ["leaks"] = Json.Array(leaks, leak => new JsonObject
                {
                    ["substance"] = leak.Gas.Name,
                    ["rate_kg_per_h"] = Json.Number(leak.KgPerH),
                    ["speed_m_per_s"] = leak.WindMPerS,
                    ["distance_m"] = Site.DistanceM,
                }),
                ["truth"] = files.Truth,
                ["drive_table"] = files.DriveTable,
            });
            return;
        }
        terminal.Table(
        [
            .. files.Blackbodies.Zip(survey.Blackbodies, (path, view) => new[] { path, view.Scene.Description }),
            .. files.Scenes.Zip(survey.Seconds, (path, seconds) =>
                new[] { path, seconds == 0 ? survey.Scene.Description : $"the same {Names.Of(Math.Round(seconds, 3))} s later" }),
            [files.Truth, "the truth"],
            .. files.DriveTable is { } table ? [[table, "the drive's tilt and shear"]] : Array.Empty<string[]>(),
        ]);
        foreach (var leak in leaks.Where(leak => leak.KgPerH is not null))
        {
            terminal.Line($"{Rounding.Significant(leak.KgPerH)} kg/h of {leak.Gas.Name} leak {Names.Of(Site.DistanceM)} m away, "
                + $"in a wind of {Names.Of(leak.WindMPerS)} m/s.");
        }
    }

    private Survey Plan(ParseResult parsed)
    {
        var survey = new Survey(Instrument(parsed), Scene.Sky());
        if (parsed.GetValue(blackbodies) is [var cold, var hot])
        {
            double Kelvin(double value) => Within(value, 77, 380, blackbodies, " kelvin");
            survey = survey with { ColdK = Kelvin(cold), HotK = Kelvin(hot) };
        }
        string[] names = (parsed.GetValue(faults) ?? "")
            .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return (survey with { Scene = View(parsed, survey), Seconds = Moments(parsed) }).With(SurveyFaults.Parse(names));
    }

    private double[] Moments(ParseResult parsed)
    {
        if (parsed.GetValue(interval) is not null && parsed.GetValue(sequence) is null)
        {
            throw new BadInputException("--interval", "it needs --sequence.", "Add that, or leave this out.");
        }
        double seconds = Within(parsed.GetValue(interval) ?? 2, 0.01, 86_400, interval, " seconds");
        return [.. Enumerable.Range(0, Within(parsed.GetValue(sequence) ?? 1, 1, 1000, sequence)).Select(index => index * seconds)];
    }

    private Scene View(ParseResult parsed, Survey survey)
    {
        IReadOnlyList<Substance> Gases(IEnumerable<string> usual) => SubstanceLibrary
            .FromOptions(parsed.GetValue(library), parsed.GetValue(substances) ?? string.Join(',', usual)).Substances;
        var landscape = new Landscape { Seed = survey.Instrument.Seed };
        var site = new Site { Seed = survey.Instrument.Seed };
        if (parsed.GetValue(scene) != "site-leaks"
            && Array.Find<Option>([warmer, wind, sequence], option => parsed.GetResult(option) is not null) is { } needless)
        {
            throw new BadInputException(needless.Name, "it serves only the site's leaks.", "Add --scene site-leaks, or leave this out.");
        }
        return (parsed.GetValue(scene) ?? (parsed.GetValue(preset) == "morozov" ? "cell" : "plumes")) switch
        {
            "plumes" => Leaks.Over(landscape, Gases(Leaks.UsualGases)),
            "cell" => Leaks.InCell(Gases(Leaks.UsualGases.Take(1)), survey.HotK),
            "line" => Scene.Lines([LinePerCm], continuumK: 300),
            "blackbody" => Scene.Blackbody((survey.ColdK + survey.HotK) / 2),
            "landscape" => landscape,
            "site" => site,
            "site-leaks" => Leaks.At(
                site, Gases(Leaks.UsualGases), Within(parsed.GetValue(warmer) ?? 0, -100, 1000, warmer, " kelvin"),
                Within(parsed.GetValue(wind) ?? Leak.UsualWindMPerS, 0.5, 10, wind, " m/s")),
            _ => Scene.Sky(),
        };
    }

    private InstrumentModel Instrument(ParseResult parsed)
    {
        var model = parsed.GetValue(preset) switch
        {
            "morozov" => InstrumentModel.Morozov,
            "standard" => InstrumentModel.Standard,
            _ => InstrumentModel.Demo,
        };
        if (parsed.GetValue(size) is [var height, var width])
        {
            double pitchFactor = double.Hypot(model.Height, model.Width) / double.Hypot(height, width);
            model = model with
            {
                Height = Within(height, 1, 4096, size),
                Width = Within(width, 1, 4096, size),
                PixelPitchMm = model.PixelPitchMm * pitchFactor,
            };
        }
        int length = Within(parsed.GetValue(samples) ?? model.Samples, 128, 1 << 17, samples);
        return model with
        {
            Samples = length,
            Scans = Within(parsed.GetValue(scans) ?? 1, 1, MostFrames / length, scans),
            Sweep = parsed.GetValue(scans) > 1 ? Sweep.Alternating : Sweep.Forward,
            Noise = Within(parsed.GetValue(noise) ?? model.Noise, 0, 100, noise),
            Seed = parsed.GetValue(seed) ?? model.Seed,
        };
    }
}
