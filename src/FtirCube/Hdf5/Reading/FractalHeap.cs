namespace FtirCube.Hdf5.Reading;

/// <summary>Where an object keeps its links or attributes once they are too many or too large for its header.</summary>
internal sealed class FractalHeap
{
    private readonly Hdf5File file;
    private readonly long hugeObjects, firstBlockBytes, largestDirectBytes, root;
    private readonly int width, offsetBytes, lengthBytes;
    private readonly bool rootIsDirect;

    private FractalHeap(Hdf5File file, long address)
    {
        this.file = file;
        var header = file.At(address).Expect("FRHP"u8);
        if (header.Skip(3).UInt16() != 0)
        {
            throw file.Unsupported("compressed groups");
        }
        long largestManagedBytes = header.Skip(1).UInt32();
        hugeObjects = header.Skip(file.LengthBytes).Address();
        width = header.Skip(9 * file.LengthBytes + file.AddressBytes).UInt16();
        (firstBlockBytes, largestDirectBytes) = (header.Length(), header.Length());
        offsetBytes = (header.UInt16() + 7) / 8;
        root = header.Skip(2).Address();
        rootIsDirect = header.UInt16() == 0;
        header.VerifyChecksum();
        if (width == 0 || firstBlockBytes is < 1 or > int.MaxValue || largestDirectBytes < firstBlockBytes)
        {
            throw file.Damaged("a heap has an impossible shape");
        }
        lengthBytes = Math.Min(BTree2.BytesToHold(largestDirectBytes - 1), BTree2.BytesToHold(largestManagedBytes));
    }

    /// <summary>The messages in the heap that a link info or attribute info message points to, if it does.</summary>
    /// <param name="info">That message.</param>
    /// <param name="counterBytes">The size of its optional creation counter.</param>
    /// <param name="idOffset">Where the heap's identifier lies in the records of its index.</param>
    public static List<Cursor> Messages(Cursor info, int counterBytes, int idOffset)
    {
        bool hasCounter = (info.Skip(1).Byte() & 1) != 0;
        long address = info.Skip(hasCounter ? counterBytes : 0).Address();
        List<Cursor> messages = [];
        if (address != Cursor.Undefined)
        {
            var heap = new FractalHeap(info.File, address);
            BTree2.Visit(info.File, info.Address(), record => messages.Add(heap.Object(record.Skip(idOffset))));
        }
        return messages;
    }

    private Cursor Object(Cursor id)
    {
        int first = id.Byte();
        return (first >> 4) switch
        {
            0 => Managed(id.Integer(offsetBytes)).Take(id.Integer(lengthBytes)),
            1 => Huge(id.Integer((int)Math.Min(id.Remaining, 6))),
            _ => id.Take((first & 0x0F) + 1),
        };
    }

    /// <summary>
    /// Descends the doubling table: rows of equal blocks, each row from the third twice as large as the one before.
    /// </summary>
    private Cursor Managed(long offset)
    {
        if (offset < 0 || offset > file.Length * 4)
        {
            throw file.Damaged("an object lies outside its heap");
        }
        long block = root;
        for (bool isDirect = rootIsDirect; !isDirect;)
        {
            long blockBytes = firstBlockBytes, row = 0;
            for (; offset >= width * blockBytes; row++)
            {
                offset -= width * blockBytes;
                blockBytes <<= row == 0 ? 0 : 1;
            }
            var entries = file.At(block).Expect("FHIB"u8).Skip(1 + file.AddressBytes + offsetBytes);
            block = entries.Skip((row * width + offset / blockBytes) * file.AddressBytes).Address();
            offset %= blockBytes;
            isDirect = blockBytes <= largestDirectBytes;
        }
        file.At(block).Expect("FHDB"u8);
        return file.At(block).Skip(offset);
    }

    private Cursor Huge(long key)
    {
        Cursor? found = null;
        BTree2.Visit(file, hugeObjects, record =>
        {
            var content = file.At(record.Address()).Take(record.Length());
            found = record.Length() == key ? content : found;
        });
        return found ?? throw file.Damaged("a large attribute is missing");
    }
}
