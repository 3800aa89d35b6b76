using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using K4os.Compression.LZ4;
using ZstdSharp;

namespace FtirCube.Hdf5.Chunks;

/// <summary>Each undoes one filter and returns the bytes written, or throws <see cref="InvalidDataException"/>.</summary>
internal static class Decoders
{
    [ThreadStatic]
    private static Decompressor? zstandard;

    public static unsafe int Inflate(ReadOnlySpan<byte> source, Span<byte> target)
    {
        fixed (byte* start = source)
        {
            Require(!source.IsEmpty, "gzip");
            using var stream = new ZLibStream(new UnmanagedMemoryStream(start, source.Length), CompressionMode.Decompress);
            try
            {
                int length = stream.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);
                // Reading on to the end verifies the stream's checksum.
                Require(stream.ReadByte() < 0, "gzip");
                return length;
            }
            catch (Exception error) when (error is IOException or InvalidDataException)
            {
                throw Corrupt("gzip");
            }
        }
    }

    public static int Zstandard(ReadOnlySpan<byte> source, Span<byte> target)
    {
        try
        {
            return (zstandard ??= new()).Unwrap(source, target);
        }
        catch (ZstdException)
        {
            throw Corrupt("Zstandard");
        }
    }

    /// <summary>
    /// The total size and a block size, then blocks behind their sizes. One that would not shrink is stored as it is.
    /// </summary>
    public static int Lz4(ReadOnlySpan<byte> source, Span<byte> target)
    {
        Require(source.Length >= 12, "LZ4");
        var (total, blockBytes) = (BinaryPrimitives.ReadInt64BigEndian(source), BinaryPrimitives.ReadInt32BigEndian(source[8..]));
        Require(total >= 0 && total <= target.Length && blockBytes > 0, "LZ4");
        source = source[12..];
        for (target = target[..(int)total]; !target.IsEmpty;)
        {
            var block = target[..Math.Min(blockBytes, target.Length)];
            Require(source.Length >= 4 && BinaryPrimitives.ReadUInt32BigEndian(source) <= source.Length - 4, "LZ4");
            var packed = source.Slice(4, BinaryPrimitives.ReadInt32BigEndian(source));
            Require(
                packed.Length == block.Length ? packed.TryCopyTo(block) : LZ4Codec.Decode(packed, block) == block.Length, "LZ4");
            source = source[(4 + packed.Length)..];
            target = target[block.Length..];
        }
        return (int)total;
    }

    /// <summary>A control byte below 32 announces literals; any other, a length and a distance to repeat from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Lzf(ReadOnlySpan<byte> source, Span<byte> target)
    {
        int read = 0, written = 0;
        while (read < source.Length)
        {
            int control = source[read++];
            if (control < 32)
            {
                Require(control < source.Length - read && source.Slice(read, control + 1).TryCopyTo(target[written..]), "LZF");
                (read, written) = (read + control + 1, written + control + 1);
                continue;
            }
            bool isLong = control >> 5 == 7;
            Require(read + (isLong ? 1 : 0) < source.Length, "LZF");
            int end = written + (control >> 5) + (isLong ? source[read++] : 0) + 2;
            int distance = ((control & 0x1F) << 8 | source[read++]) + 1;
            Require(distance <= written && end <= target.Length, "LZF");
            for (; written < end; written++)
            {
                target[written] = target[written - distance];
            }
        }
        return written;
    }

    /// <summary>
    /// Shuffling stores the first bytes of all elements, then their second bytes, and so on; what is left over stays.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Unshuffle(ReadOnlySpan<byte> source, Span<byte> target, int elementBytes)
    {
        Require(source.Length <= target.Length, "shuffled");
        int count = source.Length / elementBytes;
        int done = elementBytes switch
        {
            2 => UnshufflePairs(source, target, count),
            4 => UnshuffleQuads(source, target, count),
            _ => 0,
        };
        for (int place = 0; place < elementBytes; place++)
        {
            var plane = source.Slice(place * count, count);
            for (int i = done; i < plane.Length; i++)
            {
                target[i * elementBytes + place] = plane[i];
            }
        }
        source[(count * elementBytes)..].CopyTo(target[(count * elementBytes)..]);
        return source.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int UnshufflePairs(ReadOnlySpan<byte> source, Span<byte> target, int count)
    {
        var vectors = MemoryMarshal.Cast<byte, Vector<ushort>>(target);
        int done = 0;
        for (int i = 0; done + Vector<byte>.Count <= count; done += Vector<byte>.Count, i += 2)
        {
            (vectors[i], vectors[i + 1]) = Interleave(source[done..], source[(count + done)..]);
        }
        return done;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int UnshuffleQuads(ReadOnlySpan<byte> source, Span<byte> target, int count)
    {
        var vectors = MemoryMarshal.Cast<byte, Vector<uint>>(target);
        int done = 0;
        for (int i = 0; done + Vector<byte>.Count <= count; done += Vector<byte>.Count, i += 4)
        {
            var low = Interleave(source[done..], source[(count + done)..]);
            var high = Interleave(source[(2 * count + done)..], source[(3 * count + done)..]);
            (vectors[i], vectors[i + 1]) = Interleave(low.First, high.First);
            (vectors[i + 2], vectors[i + 3]) = Interleave(low.Second, high.Second);
        }
        return done;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<ushort> First, Vector<ushort> Second) Interleave(
        ReadOnlySpan<byte> lowBytes, ReadOnlySpan<byte> highBytes)
    {
        Vector<byte> low = new(lowBytes), high = new(highBytes);
        return (Vector.WidenLower(low) | Vector.WidenLower(high) << 8, Vector.WidenUpper(low) | Vector.WidenUpper(high) << 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<uint> First, Vector<uint> Second) Interleave(Vector<ushort> low, Vector<ushort> high) =>
        (Vector.WidenLower(low) | Vector.WidenLower(high) << 16, Vector.WidenUpper(low) | Vector.WidenUpper(high) << 16);

    private static void Require(bool isSound, string format)
    {
        if (!isSound)
        {
            throw Corrupt(format);
        }
    }

    private static InvalidDataException Corrupt(string format) => new($"its {format} data are corrupt");
}
