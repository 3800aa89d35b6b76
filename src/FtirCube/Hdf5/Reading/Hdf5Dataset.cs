using FtirCube.Cubes;

namespace FtirCube.Hdf5.Reading;

/// <summary>A dataset's shape and type, and where its elements lie.</summary>
internal sealed unsafe class Hdf5Dataset
{
    /// <summary>The most elements of a value that describes a cube: one for each pixel of the largest array.</summary>
    public const int MostValues = CubeLimits.Pixels;

    private readonly Dataspace space;

    public Hdf5Dataset(Hdf5Object header)
    {
        Header = header;
        space = Dataspace.Read(Required(MessageType.Dataspace));
        Type = Datatype.Read(Required(MessageType.Datatype));
    }

    public Hdf5Object Header { get; }

    public Hdf5File File => Header.File;

    public Datatype Type { get; }

    public long[] Shape => space.Shape;

    public long Length => space.Length;

    /// <summary>The elements in place; null if they are in chunks or were never written.</summary>
    public byte* Contiguous => Content() is { } content ? content.Pointer(content.Remaining) : null;

    public void RequireLoadable()
    {
        if (Length > Array.MaxLength)
        {
            throw File.Damaged("a dataset is past the limit of what can be loaded");
        }
    }

    public void Read<T>(long firstElement, Span<T> values)
        where T : unmanaged
    {
        var number = Type.Number ?? throw File.Damaged("a dataset does not hold numbers");
        if (values.IsEmpty)
        {
            return;
        }
        var content = Content() ?? throw File.Unsupported("chunks");
        number.Convert(content.Skip(firstElement * Type.Size).Pointer(values.Length * Type.Size), Type.IsBigEndian, values);
    }

    public StoredValue ReadValue() => Type.Decode(Content() ?? File.At(0).Take(0), space);

    private Cursor? Content()
    {
        var layout = Required(MessageType.Layout).Skip(1);
        return layout.Byte() == 1 && layout.Address() is not Cursor.Undefined and var address ? File.At(address).Take(Length * Type.Size) : null;
    }

    private Cursor Required(MessageType type) => Header.Header.Find(type) ?? throw File.Damaged("a dataset's description is incomplete");
}
