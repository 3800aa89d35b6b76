using System.Globalization;
using System.Text.RegularExpressions;
using FtirCube.Cubes.Channels;
using FtirCube.Cubes.Containers;
using FtirCube.Cubes.Metadata;
using FtirCube.Storage;

namespace FtirCube.Cubes.Vendors;

/// <summary>
/// Agilent's focal-plane images from Resolutions Pro. NAME.bsp describes the interferograms in NAME.seq and the spectra in NAME.dat.
/// For a mosaic, NAME.dmt describes tiles NAME_xxxx_yyyy.drd and .dmd. Letter case differs among the files of one measurement.
/// </summary>
internal sealed partial class AgilentFormat : IVendorFormat
{
    private const int FirstSample = 1020;

    public string Name => "Agilent";

    /// <summary>Data that have lost their own header may still be read through the ENVI header that Agilent writes too.</summary>
    public bool Recognizes(string path, ReadOnlySpan<byte> start) =>
        IsData(start) ? HeaderOf(path) is not null || !HasEnviHeader(path) : AgilentHeader.Recognizes(path, start);

    /// <summary>Data without a header count too, so that they are not passed over in silence.</summary>
    public bool StandsForItsMeasurement(string path) => !IsData(path) || HeaderOf(path) is null;

    public OrderedDictionary<string, Func<VendorArray>> Parts(string path)
    {
        bool isData = IsData(path);
        var header = new AgilentHeader(!isData ? path : HeaderOf(path) ?? throw new BadInputException(
            path, "this Agilent file lacks its header, the .bsp or .dmt file of the same name.", "Put that file beside it."));
        var files = isData ? [new DataFile(path, header)] : DataFiles(header);
        OrderedDictionary<string, Func<VendorArray>> parts = [];
        foreach (var kind in files.GroupBy(file => file.HoldsInterferograms).OrderBy(kind => !kind.Key))
        {
            parts[kind.Key ? VendorArray.Interferogram : VendorArray.Spectrum] = () => Describe(Join([.. kind], header), header, kind.Key);
        }
        return parts.Count > 0 ? parts : throw new BadInputException(
            path, "this Agilent header has no image beside it.", "Put its .seq or .dat file, or a mosaic's tiles, in the same folder.");
    }

    private static bool IsData(string path) => IsData(VendorBytes.ReadStart(path).All);

    private static string? HeaderOf(string dataPath)
    {
        string stem = Path.GetFileNameWithoutExtension(dataPath), mosaic = TileName().Match(stem).Groups["stem"].Value;
        return Beside(dataPath, name => Same(name, stem) || Same(name, mosaic))
            .OrderByDescending(file => Path.GetFileNameWithoutExtension(file).Length)
            .FirstOrDefault(file => AgilentHeader.Recognizes(file, VendorBytes.ReadStart(file).All));
    }

    private static bool IsData(ReadOnlySpan<byte> start) => start is [0x00, 0x72, 0x47, 0x00, 0, 0, 0, 0, ..];

    private static bool HasEnviHeader(string path) =>
        EnviHeader.HeaderBeside(path) is { } header && EnviHeader.DataBeside(header).Contains(path);

    private static bool Same(string stem, string other) => stem.Length > 0 && stem.Equals(other, StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<string> Beside(string path, Func<string, bool> hasStem) =>
        Directory.EnumerateFiles(Path.GetDirectoryName(Path.GetFullPath(path))!)
            .Where(file => hasStem(Path.GetFileNameWithoutExtension(file)))
            .Select(file => Path.Combine(Path.GetDirectoryName(path)!, Path.GetFileName(file))).Order(StringComparer.Ordinal);

    private static DataFile[] DataFiles(AgilentHeader header)
    {
        string stem = Path.GetFileNameWithoutExtension(header.Path);
        var files = Beside(header.Path, name => Same(name, stem) || Same(TileName().Match(name).Groups["stem"].Value, stem)).Where(IsData);
        return [.. files.Select(file => new DataFile(file, header) { IsTile = !Same(Path.GetFileNameWithoutExtension(file), stem) })];
    }

    /// <summary>The rows of tiles count upwards, as in the image that the maker's software joins. Tiles count before that image.</summary>
    private static VendorArray Join(DataFile[] files, AgilentHeader header)
    {
        files = Array.Exists(files, file => file.IsTile) ? Array.FindAll(files, file => file.IsTile) : files[..1];
        if (Array.Find(files, file => file.Shape != files[0].Shape) is { } odd)
        {
            throw new BadInputException(odd.Path, $"this tile differs in size from {files[0].Path}.", "Keep each mosaic's files apart.");
        }
        int top = files.Max(file => file.Place("y"));
        var tiles = Array.ConvertAll(files, file => new VendorTile(file.Path, FirstSample, top - file.Place("y"), file.Place("x")));
        var array = new VendorArray(SampleType.Float32, files[0].Shape, tiles) { Header = header.Path };
        if ((top + 1) * (tiles.Max(tile => tile.Column) + 1) - tiles.Length is > 0 and var missing)
        {
            array.Warnings.Add(new(WarningCode.IncompleteRecording, $"{missing} tile(s) of the mosaic are not in its folder."));
        }
        return array;
    }

    private static VendorArray Describe(VendorArray array, AgilentHeader header, bool holdsInterferograms)
    {
        var (spectrum, scan) = (header.Spectrum, header.Interferogram);
        if (array.TileShape.Samples != (holdsInterferograms ? scan : spectrum)?.Count)
        {
            throw new BadInputException(
                array.Tiles[0].File, $"its {array.TileShape.Samples} points do not match its header, {header.Path}.",
                "Keep the files of one measurement together.");
        }
        array.WithTime(header.UnixSeconds);
        if (holdsInterferograms)
        {
            return array.With(Keys.OpdStep, scan!.Step).With(Keys.ZpdIndex, -(double)scan.First)
                .WithBand(spectrum.Start - spectrum.Step / 2, spectrum.End + spectrum.Step / 2, 0, 0.5 / scan.Step);
        }
        string? window = ChannelReader.ApodizationNamed(header.Apodization ?? "") is { } known ? Names.Of(known) : null;
        return array.WithAxis(spectrum.Start, spectrum.End, "cm-1")
            .With(Keys.Units, header.Quantity == "Response" ? "single beam" : header.Quantity)
            .With(Keys.MaxOpd, scan?.End).With(Keys.Apodization, window);
    }

    [GeneratedRegex("^(?<stem>.+)_(?<x>[0-9]{4})_(?<y>[0-9]{4})$")]
    private static partial Regex TileName();

    private sealed class DataFile
    {
        public DataFile(string path, AgilentHeader header)
        {
            var start = VendorBytes.ReadStart(path);
            (Path, Shape) = (path, new(1, start.Int32(9), start.UInt16(26), start.UInt16(24)));
            HoldsInterferograms = System.IO.Path.GetExtension(path).ToUpperInvariant() switch
            {
                ".SEQ" or ".DRD" => true,
                ".DAT" or ".DMD" => false,
                _ => Shape.Samples == header.Interferogram?.Count,
            };
        }

        public string Path { get; }

        public CubeShape Shape { get; }

        public bool HoldsInterferograms { get; }

        /// <summary>False for one tile that is opened by itself.</summary>
        public bool IsTile { get; init; }

        private Match Name => TileName().Match(System.IO.Path.GetFileNameWithoutExtension(Path));

        public int Place(string axis) => IsTile ? int.Parse(Name.Groups[axis].Value, CultureInfo.InvariantCulture) : 0;
    }
}
