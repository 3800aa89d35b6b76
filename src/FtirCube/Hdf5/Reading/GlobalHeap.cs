namespace FtirCube.Hdf5.Reading;

/// <summary>Where a file keeps values of variable length.</summary>
internal sealed class GlobalHeap(Hdf5File file)
{
    private readonly Dictionary<long, Dictionary<long, Cursor>> collections = [];

    /// <summary>Reads a reference, and returns the value that it stands for.</summary>
    public Cursor Follow(Cursor reference)
    {
        var (length, address, index) = (reference.UInt32(), reference.Address(), reference.UInt32());
        if (length == 0 || address == 0)
        {
            return reference.Take(0);
        }
        lock (collections)
        {
            var values = collections.TryGetValue(address, out var known) ? known : collections[address] = ReadCollection(address);
            return values.TryGetValue(index, out var value)
                ? value.Copy()
                : throw file.Damaged("a text is missing from its heap");
        }
    }

    private Dictionary<long, Cursor> ReadCollection(long address)
    {
        const int HeaderBytes = 16;
        long size = file.At(address).Expect("GCOL"u8).Skip(4).Length();
        var collection = file.At(address).Take(size).Skip(HeaderBytes);
        Dictionary<long, Cursor> values = [];
        while (collection.Remaining >= HeaderBytes && collection.Take(HeaderBytes) is var header
            && header.UInt16() is > 0 and var index)
        {
            long length = header.Skip(6).Length();
            values[index] = collection.Take(length);
            collection.Skip(Math.Min(-length & 7, collection.Remaining));
        }
        return values;
    }
}
