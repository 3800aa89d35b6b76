namespace FtirCube.Hdf5.Reading;

/// <summary>The B-tree of HDF5 before 1.8, which lists a group's members or a dataset's chunks.</summary>
internal static class BTree1
{
    /// <summary>Hands each leaf's key and address to <paramref name="visit"/>.</summary>
    public static void Visit(Hdf5File file, long root, int keyBytes, Action<Cursor, long> visit)
    {
        var walk = new Walk(file);
        List<long> nodes = [root];
        for (int i = 0; i < nodes.Count; i++)
        {
            var node = file.At(nodes[i]).Expect("TREE"u8);
            var (level, count) = (node.Skip(1).Byte(), node.UInt16());
            walk.Visit(nodes[i], count * (keyBytes + file.AddressBytes));
            node.Skip(2 * file.AddressBytes);
            for (int entry = 0; entry < count; entry++)
            {
                var key = node.Take(keyBytes);
                if (level == 0)
                {
                    visit(key, node.Address());
                }
                else
                {
                    nodes.Add(node.Address());
                }
            }
        }
    }
}
