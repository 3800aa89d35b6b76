using FtirCube.Hdf5.Reading;

namespace FtirCube.Hdf5.Chunks;

/// <summary>
/// The fixed and the extensible array, in which HDF5 1.10 and later list chunks. Hands each entry that exists, with its position,
/// to <paramref name="visit"/>. Long blocks come in pages, and a bitmap tells which of those were written.
/// </summary>
internal sealed class IndexArray(Hdf5File file, Action<long, Cursor> visit)
{
    private readonly Walk walk = new(file);
    private int entryBytes, offsetBytes;
    private long pageEntries;

    public void VisitFixed(long address)
    {
        var header = file.At(address).Expect("FAHD"u8).Skip(2);
        SetSizes(header.Byte(), pageBits: header.Byte());
        var (count, blockAddress) = (header.Length(), header.Address());
        header.VerifyChecksum();
        if (blockAddress == Cursor.Undefined)
        {
            return;
        }
        var block = Block(blockAddress, "FADB"u8);
        if (count <= pageEntries)
        {
            VisitChecked(block, 0, count);
            return;
        }
        var bitmap = block.Bytes((Pages(count) + 7) / 8);
        block.VerifyChecksum();
        VisitPages(block, 0, count, bitmap, 0);
    }

    /// <summary>
    /// After a few entries in the index block come groups of blocks; their number and their length double by turns.
    /// </summary>
    public void VisitExtensible(long address)
    {
        var header = file.At(address).Expect("EAHD"u8).Skip(2);
        var (size, positionBits) = (header.Byte(), header.Byte());
        var (firstEntries, leastEntries, leastBlocks) = (header.Byte(), header.Byte(), header.Byte());
        SetSizes(size, pageBits: header.Byte());
        long indexAddress = header.Skip(6 * file.LengthBytes).Address();
        header.VerifyChecksum();
        if (indexAddress == Cursor.Undefined)
        {
            return;
        }
        offsetBytes = positionBits <= 48 ? (positionBits + 7) / 8 : throw file.Damaged("its index of chunks is impossibly long");
        var index = Block(indexAddress, "EAIB"u8);
        VisitEntries(index, 0, firstEntries);
        long position = firstEntries;
        for (int group = 0; group <= positionBits - int.Log2(leastEntries); group++)
        {
            long blocks = 1L << group / 2, entries = (long)leastEntries << (group + 1) / 2;
            if (group < 2 * int.Log2(leastBlocks))
            {
                VisitBlocks(index, position, blocks, entries, []);
            }
            else if (index.Address() is not Cursor.Undefined and var groupAddress)
            {
                var list = Block(groupAddress, "EASB"u8).Skip(offsetBytes);
                var bitmap = list.Bytes(entries > pageEntries ? blocks * ((Pages(entries) + 7) / 8) : 0);
                VisitBlocks(list, position, blocks, entries, bitmap);
                list.VerifyChecksum();
            }
            position += blocks * entries;
        }
        index.VerifyChecksum();
    }

    private void SetSizes(int size, int pageBits) => (entryBytes, pageEntries) =
        size > 0 && pageBits < 32 ? (size, 1L << pageBits) : throw file.Damaged("its index of chunks has an impossible shape");

    private long Pages(long entries) => (entries - 1) / pageEntries + 1;

    private Cursor Block(long address, ReadOnlySpan<byte> signature) =>
        file.At(address).Expect(signature).Skip(2 + file.AddressBytes);

    private void VisitBlocks(Cursor addresses, long position, long blocks, long entries, ReadOnlySpan<byte> bitmap)
    {
        for (long i = 0; i < blocks; i++, position += entries)
        {
            if (addresses.Address() is not Cursor.Undefined and var address)
            {
                var block = Block(address, "EADB"u8).Skip(offsetBytes);
                VisitChecked(block, position, entries <= pageEntries ? entries : 0);
                if (entries > pageEntries)
                {
                    VisitPages(block, position, entries, bitmap, i * Pages(entries));
                }
            }
        }
    }

    private void VisitPages(Cursor pages, long position, long count, ReadOnlySpan<byte> bitmap, long firstBit)
    {
        for (long first = 0, bit = firstBit; first < count; first += pageEntries, bit++)
        {
            long entries = Math.Min(pageEntries, count - first);
            var page = pages.Take(entries * entryBytes + 4);
            if (bit / 8 >= bitmap.Length || (bitmap[(int)(bit / 8)] & 0x80 >> (int)(bit % 8)) != 0)
            {
                VisitChecked(page, position + first, entries);
            }
        }
    }

    private void VisitChecked(Cursor block, long position, long count)
    {
        VisitEntries(block, position, count);
        block.VerifyChecksum();
    }

    private void VisitEntries(Cursor block, long position, long count)
    {
        walk.Visit(block.Position, count * entryBytes);
        for (long i = 0; i < count; i++)
        {
            visit(position + i, block.Take(entryBytes));
        }
    }
}
