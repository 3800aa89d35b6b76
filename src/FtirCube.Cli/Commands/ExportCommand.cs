using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using FtirCube.Exchange;

namespace FtirCube.Cli.Commands;

internal sealed class ExportCommand
{
    private const string Envi = "envi", Csv = "csv", Jcamp = "jcamp";

    private readonly Argument<string> input =
        new("FILE") { Description = "A result.h5 or its folder, or the spectra of 'transform'." };
    private readonly Option<string> output = SharedOptions.Output("The folder to write into.");
    private readonly Option<bool> json = SharedOptions.Json();

    private readonly Option<string> format = new Option<string>("--format")
    {
        Description = "Default: csv with --pixel or --cloud, and otherwise envi.",
    }.AcceptOnlyFromAmong(Envi, Csv, Jcamp);

    private readonly Option<string> variables = new("--variables")
    {
        Description = "The maps and cubes to write as ENVI. Default: all.",
        HelpName = "A,B",
    };

    private readonly Option<string[]> pixels = new("--pixel")
    {
        Description = "The spectrum of this row and column, counted from 0. Repeatable.",
        HelpName = "Y,X",
    };

    private readonly Option<string[]> clouds = new("--cloud")
    {
        Description = "The mean spectrum of the cloud with this number in clouds.csv, or of 'all'. Repeatable.",
        HelpName = "N",
    };

    private readonly Option<bool> temperature = new("--brightness-temperature")
    {
        Description = "Give the spectra of pixels and clouds in kelvin.",
    };

    public static Command Create(Terminal terminal)
    {
        var export = new ExportCommand();
        var command = new ExampledCommand(
            "export", "Write radiance and maps as ENVI, or the spectra of pixels and clouds as CSV or JCAMP-DX.",
            "export maps/result.h5 --cloud 1 --pixel 120,45 --format jcamp -o spectra")
        {
            export.input, export.output, export.format, export.variables,
            export.pixels, export.clouds, export.temperature, export.json,
        };
        command.SetAction(parsed => export.Run(parsed, terminal));
        return command;
    }

    private static int? Integer(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : null;

    private static int CloudNumber(string text) =>
        Integer(text) ?? throw new BadInputException($"--cloud {text} is not a number. Give one from clouds.csv, or 'all'.");

    private int Run(ParseResult parsed, Terminal terminal)
    {
        string chosenFormat = ChooseFormat(parsed);
        using var source = ExportSource.Open(parsed.GetRequiredValue(input));
        using var outputs = new OutputSet(parsed.GetRequiredValue(output), path => Outputs.RefuseOverwrite(path, source.Path));
        switch (chosenFormat)
        {
            case Envi:
                var splitting = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
                string[] names = parsed.GetValue(variables)?.Split(',', splitting) ?? [];
                new EnviExport(source, outputs, terminal.Cancellation).Write(names);
                break;
            case Csv:
                SpectrumExport.WriteCsv(ChooseSpectra(parsed, source), outputs);
                break;
            default:
                SpectrumExport.WriteJcamp(ChooseSpectra(parsed, source), outputs);
                break;
        }
        var paths = outputs.Commit();
        if (chosenFormat == Envi && parsed.GetValue(variables) is null && source.Result is { HasRadiance: false })
        {
            terminal.Warn($"{source.Path} holds no radiance, so only maps were written. 'process --radiance' keeps it.");
        }
        if (parsed.GetValue(json))
        {
            var files = new JsonArray([.. paths.Select(path => (JsonNode)path)]);
            terminal.Json(new JsonObject { ["format"] = chosenFormat, ["files"] = files });
        }
        else
        {
            terminal.Line(string.Join(Environment.NewLine, paths));
        }
        return ExitCode.Done;
    }

    /// <summary>Refuses options that the format would ignore.</summary>
    private string ChooseFormat(ParseResult parsed)
    {
        bool spectra = parsed.GetValue(pixels) is [_, ..] || parsed.GetValue(clouds) is [_, ..];
        string chosen = parsed.GetValue(format) ?? (spectra ? Csv : Envi);
        string? fault = chosen switch
        {
            Envi when spectra || parsed.GetValue(temperature) =>
                "ENVI holds whole images as they are stored. For spectra, give --pixel or --cloud with --format csv or jcamp.",
            not Envi when !spectra => $"--format {chosen} writes spectra. Choose them with --pixel Y,X or --cloud N.",
            not Envi when parsed.GetValue(variables) is not null => "--variables chooses ENVI images. Leave it out for spectra.",
            _ => null,
        };
        return fault is null ? chosen : throw new BadInputException(fault);
    }

    private ChosenSpectra ChooseSpectra(ParseResult parsed, ExportSource source)
    {
        var chosen = new ChosenSpectra(source, parsed.GetValue(temperature));
        foreach (string pixel in parsed.GetValue(pixels) ?? [])
        {
            var (y, x) = Array.ConvertAll(pixel.Split(','), Integer) is [{ } row, { } column]
                ? (row, column)
                : throw new BadInputException($"--pixel {pixel} is not Y,X. Write two whole numbers, as in 120,45.");
            chosen.AddPixel(y, x);
        }
        if (parsed.GetValue(clouds) is [_, ..] numbers)
        {
            chosen.AddClouds(numbers.Contains("all", StringComparer.OrdinalIgnoreCase) ? null : [.. numbers.Select(CloudNumber)]);
        }
        return chosen;
    }
}
