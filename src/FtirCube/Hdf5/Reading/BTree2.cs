namespace FtirCube.Hdf5.Reading;

/// <summary>The B-tree of HDF5 1.8 and later, which lists many links, attributes or chunks.</summary>
internal sealed class BTree2
{
    private const int NodeOverheadBytes = 10;

    private readonly Hdf5File file;
    private readonly Walk walk;
    private readonly Action<Cursor> visit;
    private readonly int recordBytes;

    // A pointer to a child counts the child's records, and then all below it, in fields just wide enough for a full tree.
    private readonly int countBytes;
    private readonly int[] totalBytesByDepth;

    private BTree2(Hdf5File file, long nodeBytes, int recordBytes, int depth, Action<Cursor> visit)
    {
        (this.file, this.recordBytes, this.visit, walk) = (file, recordBytes, visit, new Walk(file));
        long mostBelow = (nodeBytes - NodeOverheadBytes) / recordBytes;
        countBytes = BytesToHold(mostBelow);
        totalBytesByDepth = new int[depth + 1];
        for (int level = 1; level <= depth; level++)
        {
            long most = (nodeBytes - NodeOverheadBytes - PointerBytes(level)) / (recordBytes + PointerBytes(level));
            mostBelow = (most + 1) * mostBelow + most;
            totalBytesByDepth[level] = BytesToHold(mostBelow);
        }
    }

    /// <summary>Hands each record to <paramref name="visit"/>, in no particular order.</summary>
    public static void Visit(Hdf5File file, long address, Action<Cursor> visit)
    {
        var header = file.At(address).Expect("BTHD"u8).Skip(2);
        var (nodeBytes, recordBytes, depth) = (header.UInt32(), header.UInt16(), header.UInt16());
        var (root, count) = (header.Skip(2).Address(), header.UInt16());
        header.Skip(file.LengthBytes).VerifyChecksum();
        if (recordBytes == 0 || depth > 32)
        {
            throw file.Damaged("a B-tree has an impossible shape");
        }
        if (root != Cursor.Undefined)
        {
            new BTree2(file, nodeBytes, recordBytes, depth, visit).VisitNode(root, count, depth);
        }
    }

    public static int BytesToHold(long value) => (int)ulong.Log2((ulong)value) / 8 + 1;

    private int PointerBytes(int depth) => file.AddressBytes + countBytes + totalBytesByDepth[depth - 1];

    private void VisitNode(long address, long count, int depth)
    {
        var node = file.At(address).Expect(depth == 0 ? "BTLF"u8 : "BTIN"u8).Skip(2);
        var records = node.Take(count * recordBytes);
        var children = node.Take(depth == 0 ? 0 : (count + 1) * PointerBytes(depth));
        walk.Visit(address, node.Position - address);
        node.VerifyChecksum();
        while (records.Remaining > 0)
        {
            visit(records.Take(recordBytes));
        }
        while (children.Remaining > 0)
        {
            var child = children.Take(PointerBytes(depth));
            VisitNode(child.Address(), child.Integer(countBytes), depth - 1);
        }
    }
}
