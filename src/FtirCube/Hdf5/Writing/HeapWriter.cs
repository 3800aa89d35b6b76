using System.Text;

namespace FtirCube.Hdf5.Writing;

/// <summary>The global heap, which holds values of variable length: texts, and lists of dimensions.</summary>
internal sealed class HeapWriter(long address)
{
    /// <summary>What stands in a value's place: its length, its collection's address and its index there.</summary>
    public const int ReferenceBytes = 16;

    private const int HeaderBytes = 16;
    private const int SmallestCollection = 4096;

    private readonly ByteWriter closed = new();
    private ByteWriter open = new();
    private int index;

    public ByteWriter AddTexts(IEnumerable<string> texts)
    {
        var references = new ByteWriter();
        foreach (string text in texts)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(text);
            Add(bytes, bytes.Length, references);
        }
        return references;
    }

    public void Add(ReadOnlySpan<byte> value, int elements, ByteWriter references)
    {
        if (index == short.MaxValue)
        {
            CloseCollection();
        }
        open.UInt16(++index).Zeros(6).Int64(value.Length).Bytes(value).Zeros(-value.Length & 7);
        references.UInt32(elements).Int64(address + closed.Length).UInt32(index);
    }

    public byte[] Finish()
    {
        CloseCollection();
        return closed.Span.ToArray();
    }

    private void CloseCollection()
    {
        int free = Math.Max(HeaderBytes, SmallestCollection - HeaderBytes - open.Length);
        closed.Bytes("GCOL"u8).Bytes(1, 0, 0, 0).Int64(HeaderBytes + open.Length + free).Bytes(open.Span);
        closed.Zeros(8).Int64(free).Zeros(free - HeaderBytes);
        (open, index) = (new(), 0);
    }
}
