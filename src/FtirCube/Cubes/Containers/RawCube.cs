using FtirCube.Cubes.Metadata;
using FtirCube.Storage;

namespace FtirCube.Cubes.Containers;

/// <summary>A cube of bare samples, which an ENVI header or an instrument profile describes.</summary>
internal static class RawCube
{
    public static unsafe Cube Open(string path, EnviHeader? header, ReadingOptions options)
    {
        string dataPath = header?.DataPath ?? path;
        if (header?.OurVariable is { } variable && !CubeFile.NamesSpectra(variable))
        {
            throw new BadInputException(path, $"this is an export of {variable}, not a cube.", "Name a file of interferograms or spectra.");
        }
        var settings = new CubeSettings(path, key => header?.FindAttribute(key), name => header?.Field(name), options.Profile)
        {
            IsOurOutput = header?.OurVariable is not null,
        };
        var map = MappedFile.Open(dataPath);
        try
        {
            var type = ReadType(settings);
            var storage = new CubeStorage(header is null ? "raw" : "ENVI", ReadAxes(settings), new(type, IsBigEndian(settings, type)))
            {
                Files = header is null ? [path] : [header.Path, dataPath],
            };
            long headerBytes = settings.Find(Keys.HeaderBytes)?.Integer(0, CubeLimits.Bytes) ?? 0;
            var lengths = ReadLengths(settings, header, (map.Length - headerBytes) / type.Size());
            var shape = CubeLimits.Check(path, lengths, type);
            long[] storedShape = storage.Axes.Arrange(lengths);
            if (storage.Axes.Pick(storedShape, absent: 1) != lengths)
            {
                throw CubeSettings.NeedsProfile(
                    path, $"axes is {storage.Axes}, which leaves out an axis longer than 1.", "Name them all.");
            }
            CheckSize(settings, dataPath, map.Length, headerBytes, Shapes.Product([.. storedShape, type.Size()]));
            return new StoredCube(settings, storage, shape, new WholeArray(storedShape, (nint)(map.Start + headerBytes)), map)
            {
                HoldsSpectra = settings.DescribesSpectra,
                Georeference = header is null ? null : GeoreferenceReader.FromEnvi(header, settings),
            }.Interpret(options);
        }
        catch
        {
            map.Dispose();
            throw;
        }
    }

    private static SampleType ReadType(CubeSettings settings) =>
        (SampleType)settings.Require(Keys.SampleType).OneOf(Array.ConvertAll(Enum.GetValues<SampleType>(), SampleTypes.Name));

    private static AxisOrder ReadAxes(CubeSettings settings)
    {
        var stated = settings.Require(Keys.Interleave, Keys.Axes);
        string[] interleaves = ["scan,sample,y,x", "y,scan,sample,x", "y,x,scan,sample"];
        string[] names = stated.Key == Keys.Axes ? stated.Value.Texts ?? [] : [interleaves[stated.OneOf("bsq", "bil", "bip")]];
        return AxisOrder.Parse(names) ?? throw stated.Wrong("a list of scan, sample, y and x, slowest first");
    }

    private static bool IsBigEndian(CubeSettings settings, SampleType type)
    {
        var order = settings.Find(Keys.ByteOrder);
        if (order is null && type.Size() > 1)
        {
            settings.Warn(WarningCode.AxesAssumed, $"the byte order is not given; assumed little-endian.");
        }
        return order?.OneOf("little", "big") == 1;
    }

    /// <summary>
    /// The frames that the header counts, or else those that the file holds, are shared equally among the scans.
    /// </summary>
    private static PerAxis ReadLengths(CubeSettings settings, EnviHeader? header, long elementsInFile)
    {
        long Length(StatedValue stated) => stated.Integer(1, int.MaxValue);
        var (height, width) = (Length(settings.Require(Keys.Height)), Length(settings.Require(Keys.Width)));
        long scans = settings.Find(Keys.Scans) is { } given ? Length(given) : 1;
        long? frames = header?.Field("bands") is { } bands ? Length(new(header.Path, "bands", bands)) : null;
        long? samples = settings.Find(Keys.Samples) is { } perScan ? Length(perScan) : null;
        if (frames is { } count && count != scans * (samples ?? count / scans))
        {
            throw CubeSettings.NeedsProfile(
                settings.Path, $"its {count} bands are not {Keys.Scans} ({scans}) times {Keys.Samples}.",
                "Correct them in the profile.");
        }
        // Rounded up, so that a file which ends within a frame counts as truncated.
        long samplesInFile = (elementsInFile - 1) / Shapes.Product([scans, height, width]) + 1;
        return new(scans, samples ?? frames / scans ?? samplesInFile, height, width);
    }

    private static void CheckSize(CubeSettings settings, string dataPath, long fileBytes, long headerBytes, long sampleBytes)
    {
        long spare = fileBytes - headerBytes - sampleBytes;
        string sizes = $"it has {fileBytes} bytes, and its description makes {headerBytes + sampleBytes}.";
        if (spare < 0)
        {
            throw new BadInputException(
                dataPath, $"the file is truncated: {sizes}", "Copy it again, or correct its shape and type.");
        }
        if (spare > sampleBytes / 8)
        {
            throw new BadInputException(
                dataPath, $"the file is too long: {sizes}", "Correct its shape, type, scans or header offset.");
        }
        if (spare > 0)
        {
            settings.Warnings.Add(new(WarningCode.SpareBytes,
                $"{dataPath}: ignored the last {spare} bytes. If they come first instead, correct the header offset."));
        }
    }
}
