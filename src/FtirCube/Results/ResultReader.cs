using System.Text.Json;
using System.Text.Json.Nodes;
using FtirCube.Cubes;
using FtirCube.Cubes.Containers;
using FtirCube.Cubes.Metadata;
using FtirCube.Detection;
using FtirCube.Hdf5;
using FtirCube.Spectra;

namespace FtirCube.Results;

/// <summary>An open result.h5, of any version. Maps are read when they are asked for, and run row by row.</summary>
internal sealed class ResultReader : IDisposable
{
    private readonly Hdf5Input input;

    public ResultReader(Hdf5Input input)
    {
        this.input = input;
        Substances = input.ReadTexts("substance");
        Frame = input.Shape("detected") is [var gases, > 0 and var height, > 0 and var width]
            && gases == Substances.Count && (long)height * width <= Array.MaxLength
            ? new(height, width, ReadPerspective(height, width), input.ReadGridMapping())
            : throw Damaged("the shape of 'detected'");
    }

    public string Path => input.Path;

    public Frame Frame { get; }

    public int Height => Frame.Height;

    public int Width => Frame.Width;

    /// <summary>The gases that were looked for. Members that take one take its index here.</summary>
    public IReadOnlyList<string> Substances { get; }

    public IReadOnlyList<double> Wavenumbers => field ??= input.Read<double>("wavenumber");

    public DateTimeOffset? Time =>
        input.Attributes.OptionalText(Keys.Time) is { } text ? Json.ParseTime(text) ?? throw Damaged("time") : null;

    public double? DistanceM => input.Attributes.OptionalNumber("distance_m");

    public bool IsTransmission => input.Has(ResultFile.SourceLevel);

    /// <summary>Whether the pixels' spectra were kept. The file then opens as a <see cref="Cube"/> too.</summary>
    public bool HasSpectra => Array.Exists(CubeFile.SpectraNames, input.Has);

    public Provenance Provenance => input.Provenance;

    public static string FileOf(string fileOrFolder) =>
        Directory.Exists(fileOrFolder) ? System.IO.Path.Combine(fileOrFolder, ResultFile.Name) : fileOrFolder;

    public static BadInputException NoRadiance(string path) =>
        new(path, "this result holds no radiance.", $"Process the cube again with {OptionName.SaveRadiance}.");

    /// <summary>Takes the file, or the folder that holds it.</summary>
    /// <exception cref="BadInputException">It is missing, damaged, of another kind or of a newer version.</exception>
    public static ResultReader Open(string path) => Hdf5Input.Open(FileOf(path), ResultFile.Format, input => new ResultReader(input));

    /// <summary>The background's temperature or, in transmission, the source's level.</summary>
    public float[] ReadBackgroundLevel() =>
        input.Read<float>(IsTransmission ? ResultFile.SourceLevel : "background_temperature", Height, Width);

    public PixelQuality[] ReadQuality() => input.ReadQuality(Height, Width);

    public bool[] ReadCannotSee(int substance) => ReadFlags("cannot_see", substance);

    public SubstanceMap ReadMap(int substance)
    {
        double Own(string variable) => input.Read<double>(variable, Substances.Count)[substance];
        var map = new SubstanceMap(Substances[substance], Frame.Pixels)
        {
            CannotSee = ReadCannotSee(substance),
            Absorption = new double[Wavenumbers.Count],
            MolarMassGramsPerMole = Json.Finite(Own("molar_mass")),
            SharedRelativeUncertainty = Own("shared_relative_uncertainty"),
        };
        input.Read<double>(Shaped("reference", Substances.Count, Wavenumbers.Count), (long)substance * Wavenumbers.Count, map.Absorption);
        ReadFlags("detected", substance).CopyTo(map.Detected, 0);
        ReadLayer<float>("correlation", substance, map.Correlation);
        ReadLayer<float>("score", substance, map.Score);
        ReadLayer<float>("column", substance, map.Column);
        ReadLayer<float>("column_uncertainty", substance, map.ColumnUncertainty);
        ReadLayer<float>("detection_limit", substance, map.DetectionLimit);
        return map;
    }

    /// <summary>The maps of the gases that have a cloud.</summary>
    public SubstanceMap[] ReadDetectedMaps()
    {
        byte[] flags = new byte[Frame.Pixels];
        bool IsDetected(int substance)
        {
            ReadLayer<byte>("detected", substance, flags);
            return flags.AsSpan().ContainsAnyExcept((byte)0);
        }
        return [.. Enumerable.Range(0, Substances.Count).Where(IsDetected).Select(ReadMap)];
    }

    /// <summary>The pixels of each cloud, in the order of <see cref="ReadClouds"/>.</summary>
    public IReadOnlyList<CloudRegion> ReadRegions() => CloudFinder.Regions(ReadDetectedMaps(), Frame);

    /// <summary>The cloud that the summary numbers n is at index n - 1. Those of a file without their table are measured again.</summary>
    public IReadOnlyList<Cloud> ReadClouds() =>
        ReadTable("clouds", CloudTable.FromJson) ?? [.. ReadRegions().Select(region => region.Measure(DistanceM))];

    /// <summary>The first release kept them only in the summary beside the file.</summary>
    public IReadOnlyList<UnidentifiedFeature> ReadUnidentified() => ReadTable(UnidentifiedTable.Key, UnidentifiedTable.FromJson)
        ?? Json.Read<UnidentifiedFeature[]>(
            System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path) ?? "", SummaryFile.Name), SummaryFile.Version,
            summary => [.. summary.Required(UnidentifiedTable.Key).AsArray().Select(UnidentifiedTable.FromJson)])
        ?? [];

    public void Dispose() => input.Dispose();

    /// <summary>From an attribute that holds JSON; null if there is none.</summary>
    private T[]? ReadTable<T>(string attribute, Func<JsonNode?, T> fromJson)
    {
        try
        {
            return input.Attributes.OptionalText(attribute) is { } table
                ? [.. (JsonNode.Parse(table) ?? throw Damaged(attribute)).AsArray().Select(fromJson)]
                : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw Damaged(attribute);
        }
    }

    private void ReadLayer<T>(string variable, int substance, Span<T> layer)
        where T : unmanaged => input.Read(Shaped(variable, Substances.Count, Height, Width), (long)substance * Frame.Pixels, layer);

    private bool[] ReadFlags(string variable, int substance)
    {
        byte[] bytes = new byte[Frame.Pixels];
        ReadLayer<byte>(variable, substance, bytes);
        return Array.ConvertAll(bytes, value => value != 0);
    }

    private Perspective? ReadPerspective(int height, int width)
    {
        var attributes = input.Attributes;
        ArrayGeometry? optics = attributes.OptionalNumbers(Keys.OpticalAxis) switch
        {
            null => null,
            [var y, var x] => new(attributes.Number(Keys.FocalLength), attributes.Number(Keys.PixelPitch), y, x),
            _ => throw Damaged(Keys.OpticalAxis),
        };
        var perspective = Perspective.Of(height, width, attributes.OptionalNumber(Keys.PixelAngle), optics);
        return perspective is null or { PixelAngleRadians: > 1e-9 and < 10 } ? perspective : throw Damaged("the angle of a pixel");
    }

    private string Shaped(string variable, params ReadOnlySpan<int> shape) =>
        shape.SequenceEqual(input.Shape(variable)) ? variable : throw Damaged($"the shape of '{variable}'");

    private BadInputException Damaged(string what) => new(Path, $"the file is damaged: {what} is wrong.", "Process the cube again.");
}
