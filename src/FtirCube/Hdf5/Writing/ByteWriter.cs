using System.Buffers;
using System.Buffers.Binary;

namespace FtirCube.Hdf5.Writing;

/// <summary>Builds a structure of the file from little-endian fields.</summary>
internal sealed class ByteWriter
{
    private readonly ArrayBufferWriter<byte> buffer = new();

    public int Length => buffer.WrittenCount;

    public ReadOnlySpan<byte> Span => buffer.WrittenSpan;

    public ByteWriter Bytes(params ReadOnlySpan<byte> bytes)
    {
        buffer.Write(bytes);
        return this;
    }

    public ByteWriter UInt16(int value) => Integer(checked((ushort)value), 2);

    public ByteWriter UInt32(long value) => Integer(value, 4);

    /// <summary>An address or a length.</summary>
    public ByteWriter Int64(long value) => Integer(value, 8);

    public ByteWriter NoAddress() => Int64(-1);

    public ByteWriter Zeros(int count) => Bytes(new byte[count]);

    public ByteWriter Checksum() => UInt32(Checksums.Lookup3(Span));

    private ByteWriter Integer(long value, int bytes)
    {
        BinaryPrimitives.WriteInt64LittleEndian(buffer.GetSpan(8), value);
        buffer.Advance(bytes);
        return this;
    }
}
