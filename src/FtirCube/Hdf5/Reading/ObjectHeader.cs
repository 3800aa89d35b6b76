namespace FtirCube.Hdf5.Reading;

/// <summary>The messages that describe a group, a dataset or a named type.</summary>
internal sealed class ObjectHeader
{
    private readonly List<Message> messages = [];

    public ObjectHeader(Hdf5File file, long address)
    {
        var header = file.At(address);
        bool isOld = header.Copy().Byte() == 1;
        int flags = isOld ? 0 : header.Expect("OHDR\u0002"u8).Byte();
        Queue<Cursor> blocks = new([isOld ? FirstOldBlock(header) : FirstBlock(header, flags)]);
        int prefixBytes = isOld ? 8 : (flags & 0x04) != 0 ? 6 : 4;
        var walk = new Walk(file);
        while (blocks.TryDequeue(out var block))
        {
            walk.Visit(block.Position, block.Remaining);
            while (block.Remaining >= prefixBytes)
            {
                var prefix = block.Take(prefixBytes);
                var (type, size) = ((MessageType)prefix.Integer(isOld ? 2 : 1), prefix.UInt16());
                var body = block.Take(size);
                if (type == MessageType.Continuation)
                {
                    var next = file.At(body.Address()).Take(body.Length());
                    blocks.Enqueue(isOld ? next : Verified(next.Expect("OCHK"u8), next.Remaining - 4));
                }
                else if (type != 0)
                {
                    messages.Add(new(type, body, IsShared: (prefix.Byte() & 0x02) != 0));
                }
            }
        }
    }

    public bool Has(MessageType type) => messages.Exists(message => message.Type == type);

    public Cursor? Find(MessageType type) => messages.Find(message => message.Type == type)?.Open();

    public List<Cursor> All(MessageType type) =>
        messages.FindAll(message => message.Type == type).ConvertAll(message => message.Open());

    /// <summary>Follows a reference to a message that another object holds, as for a named type.</summary>
    public static Cursor Shared(Cursor reference, MessageType type)
    {
        var file = reference.File;
        var (version, place) = (reference.Byte(), reference.Byte());
        if (version == 3 && place == 1)
        {
            throw file.Unsupported("a table of shared header messages");
        }
        var holder = file.Object(reference.Skip(version == 1 ? 6 + file.LengthBytes : 0).Address()).Header;
        return holder.messages.Find(message => message.Type == type && !message.IsShared)?.Open()
            ?? throw file.Damaged("a shared message is missing");
    }

    private static Cursor FirstOldBlock(Cursor header)
    {
        long size = header.Skip(8).UInt32();
        return header.Skip(4).Take(size);
    }

    private static Cursor FirstBlock(Cursor header, int flags)
    {
        int times = (flags & 0x20) != 0 ? 16 : 0, attributeLimits = (flags & 0x10) != 0 ? 4 : 0;
        return Verified(header, header.Skip(times + attributeLimits).Integer(1 << (flags & 3)));
    }

    private static Cursor Verified(Cursor block, long size)
    {
        var content = block.Take(size);
        block.VerifyChecksum();
        return content;
    }

    private sealed record Message(MessageType Type, Cursor Body, bool IsShared)
    {
        public Cursor Open() => IsShared ? Shared(Body.Copy(), Type) : Body.Copy();
    }
}
