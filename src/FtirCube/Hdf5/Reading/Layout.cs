namespace FtirCube.Hdf5.Reading;

/// <summary>The structures that can list a dataset's chunks.</summary>
internal enum IndexKind { BTree1, SingleChunk, Implicit, FixedArray, ExtensibleArray, BTree2 }

/// <summary>
/// Where a dataset's elements are: in one piece at <paramref name="Address"/>, or in chunks whose index is there.
/// </summary>
internal sealed record Layout(long Address, long[]? ChunkShape = null, IndexKind Index = IndexKind.BTree1)
{
    /// <summary>The size of the one piece, or of a single chunk with filters, where the file states it.</summary>
    public long? StoredBytes { get; private init; }

    /// <summary>A bit for each filter that was not applied to a single chunk.</summary>
    public uint SkippedFilters { get; private init; }

    public bool EdgeChunksAreUnfiltered { get; private init; }

    public static Layout Read(Cursor message)
    {
        const int Compact = 0, Contiguous = 1, Chunked = 2, Virtual = 3;
        int version = message.Byte(), oldRank = version < 3 ? message.Byte() : 0, kind = message.Byte();
        return (version, kind) switch
        {
            ( < 3, Contiguous) => new(message.Skip(5).Address()),
            ( < 3, Chunked) => new(message.Skip(5).Address(), ReadChunkShape(message, oldRank, 4)),
            ( >= 3, Compact) => new(message.Position + 2) { StoredBytes = message.UInt16() },
            ( >= 3, Contiguous) => new(message.Address()) { StoredBytes = message.Length() },
            (3, Chunked) when message.Byte() is var rank => new(message.Address(), ReadChunkShape(message, rank, 4)),
            (4 or 5, Chunked) => ReadIndexed(message),
            (_, Virtual) => throw message.File.Unsupported("a virtual dataset"),
            _ => throw message.File.Damaged("a dataset's layout is of no known kind"),
        };
    }

    private static Layout ReadIndexed(Cursor message)
    {
        int flags = message.Byte();
        long[] chunkShape = ReadChunkShape(message, rankWithElement: message.Byte(), lengthBytes: message.Byte());
        var index = (IndexKind)message.Byte();
        bool isFilteredSingle = index == IndexKind.SingleChunk && (flags & 2) != 0;
        var (bytes, skipped) = isFilteredSingle ? (message.Length(), (uint)message.UInt32()) : ((long?)null, 0u);
        int parameterBytes =
            index switch { IndexKind.FixedArray => 1, IndexKind.ExtensibleArray => 5, IndexKind.BTree2 => 6, _ => 0 };
        return new(message.Skip(parameterBytes).Address(), chunkShape, index)
        {
            StoredBytes = bytes,
            SkippedFilters = skipped,
            EdgeChunksAreUnfiltered = (flags & 1) != 0,
        };
    }

    /// <summary>The file counts an element's bytes as a last dimension.</summary>
    private static long[] ReadChunkShape(Cursor message, int rankWithElement, int lengthBytes)
    {
        long[] shape = rankWithElement > 1
            ? new long[rankWithElement - 1]
            : throw message.File.Damaged("its chunks have no shape");
        for (int i = 0; i < shape.Length; i++)
        {
            shape[i] = message.Integer(lengthBytes);
        }
        message.Skip(lengthBytes);
        return shape;
    }
}
