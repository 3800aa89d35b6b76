using System.Buffers.Binary;
using System.Numerics;

namespace FtirCube.Substances;

internal static class Checksum
{
    /// <summary>Length and CRC-32C: enough to notice an edit, without starting a cryptography library in every run.</summary>
    public static string Of(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        int at = 0;
        for (; at + sizeof(ulong) <= bytes.Length; at += sizeof(ulong))
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes[at..]));
        }
        for (; at < bytes.Length; at++)
        {
            crc = BitOperations.Crc32C(crc, bytes[at]);
        }
        return $"{bytes.Length:x}-{~crc:x8}";
    }
}
