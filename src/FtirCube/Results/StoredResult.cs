using FtirCube.Cubes;
using FtirCube.Detection;
using FtirCube.Hdf5;

namespace FtirCube.Results;

/// <summary>An open result.h5. Maps are read when they are asked for, and run row by row.</summary>
internal sealed class StoredResult : IDisposable
{
    public StoredResult(string path)
    {
        Input = Hdf5Input.Open(path, ResultFile.Format);
        try
        {
            Substances = Input.ReadTexts("substance");
            Frame = Input.Shape("detected") is [var gases, > 0 and var height, > 0 and var width]
                && gases == Substances.Count && (long)height * width <= Array.MaxLength
                ? new(height, width, ReadGeometry())
                : throw Damaged("the shape of 'detected'");
        }
        catch
        {
            Input.Dispose();
            throw;
        }
    }

    /// <summary>For the variables and attributes that have no member here.</summary>
    public Hdf5Input Input { get; }

    public string Path => Input.Path;

    public Frame Frame { get; }

    public int Height => Frame.Height;

    public int Width => Frame.Width;

    public IReadOnlyList<string> Substances { get; }

    public double[] Wavenumbers => field ??= Input.Read<double>("wavenumber");

    public DateTimeOffset? Time =>
        Input.Attributes.OptionalText("time") is { } text ? Json.ParseTime(text) ?? throw Damaged("time") : null;

    public double? DistanceM => Input.Attributes.OptionalNumber("distance_m");

    public bool HasRadiance => Input.Has("radiance");

    /// <summary>A (y, x) variable.</summary>
    public T[] Read<T>(string variable)
        where T : unmanaged => Input.Read<T>(variable, Height, Width);

    /// <summary>One layer of a (substance, y, x) variable.</summary>
    public void Read<T>(string variable, int substance, Span<T> layer)
        where T : unmanaged =>
            Input.Read(Shaped(variable, Substances.Count, Height, Width), (long)substance * Frame.Pixels, layer);

    public SubstanceMap ReadMap(int substance)
    {
        var map = new SubstanceMap(Substances[substance], Frame.Pixels)
        {
            CannotSee = ReadFlags("cannot_see", substance),
            Absorption = Input.Read<double>("reference", Substances.Count, Wavenumbers.Length)
                .AsSpan(substance * Wavenumbers.Length, Wavenumbers.Length).ToArray(),
            MolarMassGramsPerMole = Json.Finite(Input.Read<double>("molar_mass", Substances.Count)[substance]),
            SharedRelativeUncertainty = Input.Read<double>("shared_relative_uncertainty", Substances.Count)[substance],
        };
        ReadFlags("detected", substance).CopyTo(map.Detected, 0);
        Read<float>("correlation", substance, map.Correlation);
        Read<float>("score", substance, map.Score);
        Read<float>("column", substance, map.Column);
        Read<float>("column_uncertainty", substance, map.ColumnUncertainty);
        Read<float>("detection_limit", substance, map.DetectionLimit);
        return map;
    }

    public IEnumerable<SubstanceMap> ReadMaps() => Enumerable.Range(0, Substances.Count).Select(ReadMap);

    /// <summary>The pixels of each cloud. The cloud that the summary numbers n is at index n - 1.</summary>
    public IReadOnlyList<CloudRegion> ReadClouds() => CloudFinder.Regions(ReadMaps(), Frame);

    public void Dispose() => Input.Dispose();

    private bool[] ReadFlags(string variable, int substance)
    {
        byte[] bytes = new byte[Frame.Pixels];
        Read<byte>(variable, substance, bytes);
        return Array.ConvertAll(bytes, value => value != 0);
    }

    private ArrayGeometry? ReadGeometry() => Input.Attributes.OptionalNumbers("optical_axis_yx") switch
    {
        null => null,
        [var y, var x] => new(Input.Attributes.Number("focal_length_mm"), Input.Attributes.Number("pixel_pitch_mm"), y, x),
        _ => throw Damaged("optical_axis_yx"),
    };

    private string Shaped(string variable, params ReadOnlySpan<int> shape) =>
        shape.SequenceEqual(Input.Shape(variable)) ? variable : throw Damaged($"the shape of '{variable}'");

    private BadInputException Damaged(string what) =>
        new(Path, $"the file is damaged: {what} is wrong.", "Process the cube again.");
}
