using System.Text;

namespace FtirCube.Hdf5.Reading;

/// <summary>
/// Reads little-endian fields from a stretch of an HDF5 file. Every access to the file's structure goes through here and is
/// checked against that stretch, so no damage can lead outside the file.
/// </summary>
internal sealed unsafe class Cursor(Hdf5File file, long start, long end)
{
    /// <summary>The address of something that was never written, and the length of an unlimited dimension.</summary>
    public const long Undefined = -1;

    private const int LongestName = 8192;

    private readonly long origin = start;

    public Hdf5File File => file;

    public long Position { get; private set; } = start;

    public long Remaining => end - Position;

    /// <summary>A second cursor at this position.</summary>
    public Cursor Copy() => new(file, Position, end);

    public Cursor Skip(long bytes)
    {
        if (bytes < 0 || bytes > Remaining)
        {
            throw file.Damaged("a structure runs past its end");
        }
        Position += bytes;
        return this;
    }

    /// <summary>Splits off the next bytes.</summary>
    public Cursor Take(long bytes) => new(file, Position, Skip(bytes).Position);

    public byte* Pointer(long bytes) => file.Start + Take(bytes).Position;

    public ReadOnlySpan<byte> Bytes(long count) =>
        count <= int.MaxValue
            ? new(file.Start + Skip(count).Position - count, (int)count)
            : throw file.Damaged("a structure is too long");

    public int Byte() => Bytes(1)[0];

    public int UInt16() => (int)Integer(2);

    public long UInt32() => Integer(4);

    public long Integer(int size)
    {
        var bytes = size is >= 0 and <= 8 ? Bytes(size) : throw file.Damaged("a number is too long");
        long value = 0;
        for (int i = size - 1; i >= 0; i--)
        {
            value = value << 8 | bytes[i];
        }
        return value;
    }

    public long Address() => IntegerOrUndefined(file.AddressBytes);

    public long Length() => IntegerOrUndefined(file.LengthBytes);

    /// <summary>Text in a field of the given size, up to the first zero. What is not UTF-8 is taken as Latin-1.</summary>
    public string Text(long size)
    {
        var bytes = Bytes(size);
        bytes = bytes.IndexOf((byte)0) is >= 0 and var zero ? bytes[..zero] : bytes;
        return (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);
    }

    public string TerminatedText() => Text(Copy().Bytes(Math.Min(Remaining, LongestName)).IndexOf((byte)0) + 1);

    public Cursor Expect(ReadOnlySpan<byte> signature) => Bytes(signature.Length).SequenceEqual(signature)
        ? this
        : throw file.Damaged($"a block of type {Encoding.ASCII.GetString(signature)} is missing");

    /// <summary>Reads a checksum, and compares it with that of all that this cursor has passed.</summary>
    public void VerifyChecksum()
    {
        if (Checksums.Lookup3(new Cursor(file, origin, end).Bytes(Position - origin)) != UInt32())
        {
            throw file.Damaged("a checksum of its structure is wrong");
        }
    }

    private long IntegerOrUndefined(int size) =>
        Integer(size) is var value && size < 8 && value == (1L << 8 * size) - 1 ? Undefined : value;
}
