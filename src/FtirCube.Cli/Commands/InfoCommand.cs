using System.CommandLine;
using System.Text.Json.Nodes;
using FtirCube.Cubes;
using FtirCube.Cubes.Metadata;
using FtirCube.Cubes.Profiles;
using FtirCube.Hdf5;
using FtirCube.Storage;
using FtirCube.Text;

namespace FtirCube.Cli.Commands;

internal static class InfoCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A cube, or an HDF5 file that ftircube wrote." };
        var (instrument, unit, json) = (SharedOptions.Instrument(), SharedOptions.RadianceUnit(), SharedOptions.Json());
        var command = new ExampledCommand(
            "info", "Describe a cube, calibration or result. For a foreign file, draft an instrument profile.", "info scene.h5")
        {
            file, instrument, unit, json,
        };
        command.SetAction(parsed =>
        {
            var (path, asJson) = (parsed.GetRequiredValue(file), parsed.GetValue(json));
            try
            {
                var options = new ReadingOptions
                {
                    InstrumentProfilePath = parsed.GetValue(instrument),
                    RadianceUnit = parsed.GetValue(unit),
                    UnitIsOptional = true,
                };
                Print(Describe(path, options, terminal), asJson, terminal);
                return ExitCode.Done;
            }
            catch (BadInputException error) when (error.HelpLink == CubeSettings.ProfileHelp)
            {
                terminal.Fail(error.Message);
                PrintDraft(path, error, asJson, terminal);
                return ExitCode.BadInput;
            }
        });
        return command;
    }

    private static JsonObject Describe(string path, ReadingOptions options, Terminal terminal)
    {
        using (var file = CubePath.Parse(path).Part is null ? Hdf5Tree.TryOpen(path) : null)
        {
            if (file?.Kind is { } kind && kind != CubeFile.Format.Kind)
            {
                return DescribeOutput(file, kind);
            }
        }
        using var cube = Cube.Open(path, options);
        terminal.Warn(cube.Warnings);
        return DescribeCube(cube);
    }

    private static JsonObject DescribeCube(Cube cube)
    {
        var (shape, attributes) = (cube.Shape, cube.Attributes);
        var description = new JsonObject
        {
            ["file"] = cube.Name,
            ["kind"] = CubeFile.Format.Kind,
            ["content"] = Names.Of(cube.Content),
            ["shape"] = new JsonObject
            {
                ["scans"] = shape.Scans,
                ["samples"] = shape.Samples,
                ["height"] = shape.Height,
                ["width"] = shape.Width,
            },
            ["storage"] = DescribeStorage(cube),
            ["attributes"] = Object(AttributeValues.Of(attributes).Select(pair => (pair.Key, pair.Value switch
            {
                double number => Number(number),
                double[] numbers => List(numbers, Number),
                var text => (string)text,
            }))),
            ["spectra"] = cube.Channels is { } channels ? DescribeChannels(channels, shape) : null,
            ["map"] = cube.Georeference is { } map ? DescribeMap(map) : null,
            ["derived"] = cube.Channels is null ? DescribeScans(cube) : [],
        }.WithWarnings(cube.Warnings);
        description["derived"]!["masked_pixels"] = attributes.BadPixels?.Count(isBad => isBad) ?? 0;
        return description;
    }

    private static JsonObject DescribeStorage(Cube cube) => new()
    {
        ["container"] = cube.Storage.Container,
        ["dataset"] = cube.Storage.Dataset,
        ["parts"] = List(cube.Storage.Parts, name => name),
        ["axes"] = cube.Storage.Axes.Show(cube.Channels is null ? "sample" : Keys.Wavenumber),
        ["sample_type"] = cube.Storage.Type.Name(),
        ["significant_bits"] = cube.Storage.Format.IsPadded ? cube.Storage.Format.Bits : null,
        ["byte_order"] = cube.Storage.Format.IsBigEndian ? "big" : "little",
        ["chunks"] = List(cube.Storage.ChunkShape, length => length),
        ["filters"] = List(cube.Storage.Filters, name => name),
    };

    private static JsonObject DescribeScans(Cube cube) => new()
    {
        ["scan_length_cm"] = Math.Round(cube.Shape.Samples * cube.Attributes.OpdStepCm, 6),
        ["nyquist_per_cm"] = Math.Round(0.5 / cube.Attributes.OpdStepCm, 2),
        ["saturates_at_counts"] = Number(cube.Samples.Counts.UpTo(cube.Attributes.SaturationCounts).High),
        ["off_axis_correction"] = ArrayGeometry.Of(cube.Shape, cube.Attributes) is not null,
        ["nonlinearity_map"] = cube.Attributes.Nonlinearity?.Count > 1,
    };

    private static JsonObject DescribeChannels(StoredChannels stored, CubeShape shape) => new()
    {
        ["quantity"] = Names.Of(stored.Quantity),
        ["units"] = stored.Unit,
        ["channels"] = stored.Channels.Length,
        ["channels_left_out"] = shape.Samples - stored.Channels.Length,
        ["range_per_cm"] = List([stored.Channels[0], stored.Channels[^1]], channel => Math.Round(channel.WavenumberPerCm, 3)),
        ["line_shape"] = stored.Response switch
        {
            { Window: { } window } => Names.Of(window.Apodization),
            null => "not stated: it will be estimated",
            _ => "gaussian",
        },
        ["max_opd_cm"] = stored.Response?.Window?.MaxOpdCm,
        ["median_fwhm_per_cm"] = stored.Response?.WidthsPerCm is { } widths ? Math.Round(Statistics.Median(widths), 3) : null,
    };

    private static JsonObject DescribeMap(Georeference map) => new()
    {
        ["epsg"] = map.Epsg,
        ["unit"] = map.Unit,
        ["transform"] = List(map.Transform, Number),
        ["has_wkt"] = map.Wkt is not null,
    };

    private static JsonObject DescribeOutput(Hdf5Tree file, string kind) => new()
    {
        ["file"] = file.Path,
        ["kind"] = kind,
        ["attributes"] = Object(file.Root.AttributeNames.Select(name => (name, file.Root.Attribute(name) switch
        {
            { Shape: [], Numbers: [var number] } => Number(number),
            { Shape: [], Texts: [var text] } => text,
            var value => List(value?.Numbers, Number) ?? List(value?.Texts, text => text),
        }))),
        ["datasets"] = List(
            file.Root.Descendants().Select(node => node.Array).OfType<Hdf5Array>().Select(DatasetSummary.Of), DescribeDataset),
    };

    private static JsonObject DescribeDataset(DatasetSummary dataset) => new()
    {
        ["path"] = dataset.Path,
        ["type"] = dataset.Type,
        ["shape"] = List(dataset.Shape, length => length),
        ["dimensions"] = List(dataset.Dimensions, name => name),
        ["units"] = dataset.Units,
    };

    /// <summary>The text form is the document itself, a line for each value.</summary>
    private static void Print(JsonObject description, bool asJson, Terminal terminal)
    {
        if (asJson)
        {
            terminal.Json(description);
            return;
        }
        string content = description["content"] is { } held ? $" of {held}" : "";
        terminal.Line($"{Show(description["file"])}: {Show(description["kind"])}{content}");
        foreach (var (heading, section) in description.Where(part => part.Value is JsonObject || part.Key == "datasets"))
        {
            terminal.Line();
            terminal.Line(heading);
            terminal.Table(section is JsonObject values
                ? values.Select(value => new[] { "", TextFile.Printable(value.Key), Show(value.Value) })
                    .Where(row => row[^1].Length > 0)
                : section!.AsArray().Select(dataset => (string[])["", .. dataset!.AsObject().Select(cell => Show(cell.Value))]));
        }
    }

    private static void PrintDraft(string path, BadInputException error, bool asJson, Terminal terminal)
    {
        var draft = ProfileDraft.For(path);
        if (!asJson)
        {
            terminal.Line(draft.Text);
            return;
        }
        terminal.Json(new JsonObject
        {
            ["file"] = path,
            ["kind"] = "unknown",
            ["error"] = error.Message,
            ["candidates"] = List(draft.Candidates, DescribeDataset),
            ["profile"] = draft.Text,
        });
    }

    private static string Show(JsonNode? node) =>
        node is JsonArray list ? string.Join(", ", list.Select(Show)) : TextFile.Printable(node?.ToString() ?? "");

    private static JsonNode? Number(double number) => double.IsFinite(number) ? number : null;

    private static JsonArray? List<T>(IEnumerable<T>? items, Func<T, JsonNode?> describe) =>
        items is null ? null : [.. items.Select(describe)];

    private static JsonObject Object(IEnumerable<(string Name, JsonNode? Value)> values) =>
        new(values.Select(value => KeyValuePair.Create(value.Name, value.Value)));
}
