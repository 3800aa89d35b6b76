using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using FtirCube.Exchange;
using FtirCube.Locating;
using FtirCube.Results;

namespace FtirCube.Cli.Commands;

internal sealed class ExportCommand
{
    private const string Envi = "envi", GeoTiff = "geotiff", GeoJson = "geojson", Csv = "csv", Jcamp = "jcamp";

    private readonly Argument<string> input =
        new("FILE") { Description = "A result.h5 or its folder, or the spectra of 'transform'." };
    private readonly Option<string> output = SharedOptions.Output("The folder to write into.");
    private readonly Option<bool> json = SharedOptions.Json();

    private readonly Option<string> format = new Option<string>("--format")
    {
        Description = "Default: csv with --pixel or --cloud, geojson with --station, and otherwise envi.",
    }.AcceptOnlyFromAmong(Envi, GeoTiff, GeoJson, Csv, Jcamp);

    private readonly Option<string> variables = new("--variables")
    {
        Description = "The maps and cubes to write as ENVI or GeoTIFF. Default: all.",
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

    private readonly Option<double?> distance =
        SharedOptions.Measure("--distance", "M", "With --station: the distance to the clouds. Default: the one given to `process`.");

    private readonly StationOptionSet place;

    private ExportCommand(Command command)
    {
        command.Add(input);
        Array.ForEach<Option>([output, format, variables, pixels, clouds, temperature], command.Add);
        place = new(command, stations: 1);
        Array.ForEach<Option>([distance, json], command.Add);
    }

    public static Command Create(Terminal terminal)
    {
        var command = new ExampledCommand(
            "export", "Write maps and radiance as ENVI or GeoTIFF, clouds as GeoJSON, or spectra as CSV or JCAMP-DX.",
            "export maps/result.h5 --cloud 1 --pixel 120,45 --format jcamp -o spectra");
        var export = new ExportCommand(command);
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
        using var outputs = new OutputSet(parsed.GetRequiredValue(output), path => RealPath.RefuseOverwrite(path, source.Path));
        Warning[] warnings = [];
        switch (chosenFormat)
        {
            case Envi or GeoTiff:
                warnings = [.. WriteImages(parsed, source, chosenFormat == Envi, outputs, terminal.Cancellation)];
                break;
            case GeoJson:
                warnings = WriteMap(parsed, source, outputs);
                break;
            case Csv:
                SpectrumExport.WriteCsv(ChooseSpectra(parsed, source), outputs);
                break;
            default:
                SpectrumExport.WriteJcamp(ChooseSpectra(parsed, source), outputs);
                break;
        }
        var paths = outputs.Commit();
        terminal.Warn(warnings);
        if (parsed.GetValue(json))
        {
            var files = new JsonArray([.. paths.Select(path => (JsonNode)path)]);
            terminal.Json(new JsonObject { ["format"] = chosenFormat, ["files"] = files }.WithWarnings(warnings));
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
        string[] placing = GivenOptions.Among(parsed, [.. place.All, distance]);
        string chosen = parsed.GetValue(format) ?? (spectra ? Csv : placing is [] ? Envi : GeoJson);
        string? fault = chosen switch
        {
            not (Csv or Jcamp) when spectra || parsed.GetValue(temperature) =>
                $"--format {chosen} writes whole images. For spectra, give --pixel or --cloud with --format csv or jcamp.",
            Csv or Jcamp when !spectra => $"--format {chosen} writes spectra. Choose them with --pixel Y,X or --cloud N.",
            not (Envi or GeoTiff) when parsed.GetValue(variables) is not null =>
                "--variables chooses ENVI images or GeoTIFF images. Leave it out for other formats.",
            not GeoJson when placing is [var given, ..] => $"{given} places clouds on a map. Leave it out, or give --format geojson.",
            _ => null,
        };
        return fault is null ? chosen : throw new BadInputException(fault);
    }

    private List<Warning> WriteImages(
        ParseResult parsed, ExportSource source, bool asEnvi, OutputSet outputs, CancellationToken cancellation)
    {
        var splitting = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string[] names = parsed.GetValue(variables)?.Split(',', splitting) ?? [];
        Action<StoredImage, OutputSet, CancellationToken> write = asEnvi ? EnviExport.Write : GeoTiffExport.Write;
        Array.ForEach(StoredImage.Choose(source, names), image => write(image, outputs, cancellation));
        string? caveat = source.Georeference is { } map ? (asEnvi ? EnviExport.Caveat(map) : GeoTiffExport.Caveat(map))
            : asEnvi ? null : "its image does not lie on a map, so the TIFF files have no place on one";
        List<Warning> warnings = caveat is null ? [] : [new(WarningCode.NotOnMap, $"{source.Path}: {caveat}.")];
        if (names is [] && source.Result is { HasSpectra: false })
        {
            warnings.Add(new(WarningCode.NoRadiance,
                $"{source.Path} holds no radiance, so only maps were written. 'process --radiance' keeps it."));
        }
        return warnings;
    }

    private Warning[] WriteMap(ParseResult parsed, ExportSource source, OutputSet outputs)
    {
        var map = new SceneMap(place.Read(parsed).FirstOrDefault());
        map.AddScene(
            source.Result ?? throw new BadInputException(source.Path, "a file of spectra has no clouds.", "Export a result of 'process'."),
            parsed.GetValue(distance));
        var (document, warnings) = map.Finish(new(new Dictionary<string, string> { ["result"] = source.Path }, GivenOptions.Of(parsed)));
        outputs.Add("clouds.geojson", stream => Json.Write(document, stream));
        return warnings;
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
