using System.Buffers.Binary;
using static System.Numerics.BitOperations;

namespace FtirCube.Hdf5;

/// <summary>The two checksums of the HDF5 file format.</summary>
internal static class Checksums
{
    /// <summary>Bob Jenkins's lookup3 hash, which guards the file's structure.</summary>
    public static uint Lookup3(ReadOnlySpan<byte> bytes)
    {
        uint a = 0xDEADBEEF + (uint)bytes.Length, b = a, c = a;
        for (; bytes.Length > 12; bytes = bytes[12..])
        {
            (a, b, c) = (a + Word(bytes, 0), b + Word(bytes, 1), c + Word(bytes, 2));
            foreach (int rotation in (ReadOnlySpan<byte>)[4, 6, 8, 16, 19, 4])
            {
                (a, b, c) = (b, c + b, (a - c) ^ RotateLeft(c, rotation));
            }
        }
        if (bytes.IsEmpty)
        {
            return c;
        }
        Span<byte> tail = new byte[12];
        bytes.CopyTo(tail);
        (a, b, c) = (a + Word(tail, 0), b + Word(tail, 1), c + Word(tail, 2));
        foreach (int rotation in (ReadOnlySpan<byte>)[14, 11, 25, 16, 4, 14, 24])
        {
            (a, b, c) = (b, (c ^ b) - RotateLeft(b, rotation), a);
        }
        return b;
    }

    /// <summary>Fletcher's checksum over big-endian 16-bit words, which guards chunks.</summary>
    public static uint Fletcher32(ReadOnlySpan<byte> bytes)
    {
        const int BytesWithoutOverflow = 1 << 20;
        ulong sum = 0, sumOfSums = 0;
        while (!bytes.IsEmpty)
        {
            var part = bytes[..Math.Min(bytes.Length, BytesWithoutOverflow)];
            for (int i = 0; i < part.Length; i += 2)
            {
                sum += (uint)(part[i] << 8 | (i + 1 < part.Length ? part[i + 1] : 0));
                sumOfSums += sum;
            }
            (sum, sumOfSums) = (Fold(sum), Fold(sumOfSums));
            bytes = bytes[part.Length..];
        }
        return (uint)(sumOfSums << 16 | sum);
    }

    private static ulong Fold(ulong sum) => sum == 0 ? 0 : (sum - 1) % ushort.MaxValue + 1;

    private static uint Word(ReadOnlySpan<byte> bytes, int index) =>
        BinaryPrimitives.ReadUInt32LittleEndian(bytes[(4 * index)..]);
}
