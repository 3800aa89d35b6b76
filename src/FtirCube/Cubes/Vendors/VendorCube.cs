using FtirCube.Cubes.Containers;
using FtirCube.Cubes.Metadata;
using FtirCube.Storage;

namespace FtirCube.Cubes.Vendors;

/// <summary>Recognizes vendors' files by their content, and opens what their readers describe.</summary>
internal static class VendorCube
{
    private static readonly IVendorFormat[] Formats =
        [new AgilentFormat(), new OpusFormat(), new OmnicFormat(), new DesignsPrototypesFormat()];

    /// <summary>
    /// The format, and the file to open: an ENVI header that lies beside a vendor's data stands for those, and says less than they do.
    /// Null for any other file, and for one that cannot be read.
    /// </summary>
    public static (IVendorFormat Format, string File)? Find(string path)
    {
        foreach (string file in EnviHeader.IsHeader(path) ? EnviHeader.DataBeside(path) : [path])
        {
            var start = VendorBytes.ReadStart(file);
            if (Array.Find(Formats, format => format.Recognizes(file, start.All)) is { } format)
            {
                return (format, file);
            }
        }
        return null;
    }

    public static Cube Open(IVendorFormat format, CubePath path, ReadingOptions options)
    {
        var parts = format.Parts(path.File);
        string part = path.Part?.ToLowerInvariant() ?? parts.GetAt(0).Key;
        var array = parts.TryGetValue(part, out var describe) ? describe() : throw new BadInputException(
            path.File, $"it has no part '{path.Part}'.", $"After the #, choose from {string.Join(", ", parts.Keys)}.");
        var settings = new CubeSettings(path.ToString(), array.Find, array.Find, options.Profile);
        settings.Warnings.AddRange(array.Warnings.Select(warning => warning.About(settings.Path)));
        var (scans, samples, height, width) = array.TileShape;
        var (rows, columns) = (array.Tiles.Max(tile => tile.Row) + 1L, array.Tiles.Max(tile => tile.Column) + 1L);
        var shape = CubeLimits.Check(settings.Path, new(scans, samples, rows * height, columns * width), array.Type);
        var storage = new CubeStorage(format.Name, AxisOrder.Standard, new(array.Type))
        {
            Files = [.. array.Tiles.Select(tile => tile.File).Prepend(array.Header).Prepend(path.File).OfType<string>().Distinct()],
            Dataset = part,
            Parts = [.. parts.Keys],
        };
        var tiles = new MappedTiles(array, (int)columns);
        try
        {
            return new StoredCube(settings, storage, shape, tiles, tiles)
            {
                HoldsSpectra = array.Find(Keys.OpdStep) is null,
                OpenReference = array.ReferencePart is { } reference && parts.ContainsKey(reference)
                    ? () => Open(format, path with { Part = reference }, options)
                    : null,
            }.Interpret(options);
        }
        catch
        {
            tiles.Dispose();
            throw;
        }
    }

    /// <summary>Each tile is a chunk, which is used where it lies in its file.</summary>
    private sealed unsafe class MappedTiles : IChunks, IDisposable
    {
        private readonly Dictionary<int, nint> starts = [];
        private readonly List<MappedFile> files = [];

        public MappedTiles(VendorArray array, int columns)
        {
            ChunkShape = [array.TileShape.Scans, array.TileShape.Samples, array.TileShape.Height, array.TileShape.Width];
            try
            {
                foreach (var tile in array.Tiles)
                {
                    files.Add(MappedFile.Open(tile.File));
                    long end = tile.Offset + Shapes.Product([.. ChunkShape, array.Type.Size()]);
                    starts[tile.Row * columns + tile.Column] = end <= files[^1].Length
                        ? (nint)(files[^1].Start + tile.Offset)
                        : throw new BadInputException(
                            tile.File, $"the file is truncated: it has {files[^1].Length} bytes, and needs {end}.", "Copy it again.");
                }
            }
            catch
            {
                Dispose();
                throw;
            }
        }

        public long[] ChunkShape { get; }

        public long FillValue => 0;

        public bool IsWritten(int chunk) => starts.ContainsKey(chunk);

        public void Acquire(ReadOnlySpan<int> chunks, Span<nint> addresses)
        {
            for (int i = 0; i < chunks.Length; i++)
            {
                addresses[i] = starts.GetValueOrDefault(chunks[i]);
            }
        }

        public void Dispose() => files.ForEach(file => file.Dispose());
    }
}
