namespace FtirCube.Hdf5.Reading;

/// <summary>
/// A member of a group: an address if the link is hard, a path if it is soft, and a file as well if it is external.
/// </summary>
internal sealed record Link(long Address, string? Path = null, string? File = null)
{
    public static Dictionary<string, Link> ReadAll(ObjectHeader group)
    {
        Dictionary<string, Link> links = [];
        if (group.Find(MessageType.SymbolTable) is { } table)
        {
            ReadSymbolTable(table, links);
        }
        var messages = group.All(MessageType.Link);
        if (group.Find(MessageType.LinkInfo) is { } info)
        {
            messages.AddRange(FractalHeap.Messages(info, counterBytes: 8, idOffset: 4));
        }
        messages.ForEach(message => ReadMessage(message, links));
        return links;
    }

    private static void ReadMessage(Cursor message, Dictionary<string, Link> links)
    {
        const int Hard = 0, Soft = 1, External = 64;
        int flags = message.Skip(1).Byte();
        int type = (flags & 0x08) != 0 ? message.Byte() : Hard;
        int creationOrder = (flags & 0x04) != 0 ? 8 : 0, characterSet = (flags & 0x10) != 0 ? 1 : 0;
        string name = message.Text(message.Skip(creationOrder + characterSet).Integer(1 << (flags & 3)));
        switch (type)
        {
            case Hard:
                links[name] = new(message.Address());
                break;
            case Soft:
                links[name] = new(Cursor.Undefined, message.Text(message.UInt16()));
                break;
            case External:
                links[name] = new(Cursor.Undefined, File: message.Skip(3).TerminatedText(), Path: message.TerminatedText());
                break;
        }
    }

    /// <summary>The groups of HDF5 before 1.8, which h5py still writes by default.</summary>
    private static void ReadSymbolTable(Cursor table, Dictionary<string, Link> links)
    {
        const int CachedSoftLink = 2;
        var file = table.File;
        long tree = table.Address();
        long names = file.At(table.Address()).Expect("HEAP"u8).Skip(4 + 2 * file.LengthBytes).Address();
        string Name(long offset) => file.At(names).Skip(offset).TerminatedText();
        int entryBytes = file.LengthBytes + file.AddressBytes + 24;
        var walk = new Walk(file);
        BTree1.Visit(file, tree, file.LengthBytes, (_, address) =>
        {
            var node = file.At(address).Expect("SNOD"u8);
            int count = node.Skip(2).UInt16();
            walk.Visit(address, count * entryBytes);
            for (int i = 0; i < count; i++)
            {
                var entry = node.Take(entryBytes);
                var (name, header) = (Name(entry.Length()), entry.Address());
                links[name] = entry.UInt32() == CachedSoftLink
                    ? new(Cursor.Undefined, Name(entry.Skip(4).UInt32()))
                    : new(header);
            }
        });
    }
}
