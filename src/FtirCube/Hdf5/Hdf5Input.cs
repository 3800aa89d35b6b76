using System.Runtime.InteropServices;
using FtirCube.Hdf5.Reading;
using FtirCube.Storage;

namespace FtirCube.Hdf5;

/// <summary>Reads a file in one of our formats. Whatever is missing or misshapen is bad input. Safe on many threads.</summary>
internal sealed unsafe class Hdf5Input : IDisposable
{
    private readonly Hdf5File file;
    private readonly List<nint> copies = [];
    private bool isClosed;

    private Hdf5Input(Hdf5File file)
    {
        this.file = file;
        Attributes = new InputAttributes(file.Root);
    }

    public string Path => file.Path;

    /// <summary>The root's attributes.</summary>
    public InputAttributes Attributes { get; }

    public Provenance Provenance => new(Prefixed(FileFormat.InputPrefix), Prefixed(FileFormat.SettingPrefix));

    /// <summary>Refuses a file of another kind, or of a newer version.</summary>
    public static Hdf5Input Open(string path, FileFormat format)
    {
        var input = new Hdf5Input(Hdf5File.Open(path));
        try
        {
            string? kind = KindOf(input.file);
            if (kind != format.Kind)
            {
                string actual = kind is null ? "" : $", but a {kind} file";
                throw new BadInputException(
                    path, $"this is not a {format.Kind} file{actual}.", $"Name a {format.Kind} file that ftircube wrote.");
            }
            RefuseNewer(input.file, format);
            return input;
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    /// <summary>Hands the file to an owner, and closes it if that cannot be made.</summary>
    public static T Open<T>(string path, FileFormat format, Func<Hdf5Input, T> own)
    {
        var input = Open(path, format);
        try
        {
            return own(input);
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    /// <summary>The <see cref="FileFormat.Kind"/> of a file that we wrote; null for any other, HDF5 or not.</summary>
    public static string? KindOf(string path)
    {
        using var file = Hdf5File.TryOpen(path);
        return file is null ? null : KindOf(file);
    }

    public static string? KindOf(Hdf5File file) =>
        file.Root.Attribute("format")?.Texts is [var name] && name.StartsWith(FileFormat.Prefix, StringComparison.Ordinal)
            ? name[FileFormat.Prefix.Length..]
            : null;

    public static void RefuseNewer(Hdf5File file, FileFormat format)
    {
        int version = new InputAttributes(file.Root).Integer("format_version");
        if (version > format.Version)
        {
            throw new BadInputException(
                file.Path, $"its format_version {version} is newer than this program's, {format.Version}.", "Update FtirCube.");
        }
    }

    public bool Has(string variable) => file.Root.Find(variable) is { IsDataset: true };

    public InputAttributes AttributesOf(string variable) => new(Dataset(variable, []).Owner);

    public int[] Shape(string variable) => Array.ConvertAll(Dataset(variable, []).Shape, int.CreateSaturating);

    /// <summary>Reads a whole variable, converted to <typeparamref name="T"/>. A shape, if given, is checked.</summary>
    public T[] Read<T>(string variable, params int[] shape)
        where T : unmanaged
    {
        var dataset = Dataset(variable, shape);
        dataset.RequireLoadable();
        var values = new T[dataset.Length];
        dataset.Read<T>(0, values);
        return values;
    }

    /// <summary>Reads a run of elements, counted with the last dimension fastest.</summary>
    public void Read<T>(string variable, long firstElement, Span<T> values)
        where T : unmanaged => Dataset(variable, []).Read(firstElement, values);

    public string[] ReadTexts(string variable) =>
        Dataset(variable, []).ReadValue().Texts ?? throw file.Damaged($"'{variable}' does not hold text");

    /// <summary>A variable of the given shape in place, read-only and valid until this input is disposed.</summary>
    public T* Map<T>(string variable, params int[] shape)
        where T : unmanaged
    {
        var dataset = Dataset(variable, shape);
        if (dataset.Type.Number == new NumberFormat(SampleTypes.Of<T>()) && dataset.Contiguous is not null)
        {
            return (T*)dataset.Contiguous;
        }
        // Another program has compressed or converted the file.
        dataset.RequireLoadable();
        var copy = (T*)NativeMemory.AlignedAlloc((nuint)(dataset.Length * sizeof(T)), alignment: 64);
        lock (copies)
        {
            copies.Add((nint)copy);
        }
        dataset.Read(0, new Span<T>(copy, (int)dataset.Length));
        return copy;
    }

    public BadInputException Damaged(string cause) => file.Damaged(cause);

    public void Dispose()
    {
        isClosed = true;
        copies.ForEach(copy => NativeMemory.AlignedFree((void*)copy));
        copies.Clear();
        file.Dispose();
    }

    private Hdf5Dataset Dataset(string name, int[] shape)
    {
        ObjectDisposedException.ThrowIf(isClosed, this);
        var dataset = file.Root.Find(name)?.Dataset ?? throw file.Damaged($"the dataset '{name}' is missing");
        if (shape.Length > 0 && !dataset.Shape.AsSpan().SequenceEqual(Array.ConvertAll(shape, length => (long)length)))
        {
            throw file.Damaged($"'{name}' has the shape {string.Join(" x ", dataset.Shape)}, not {string.Join(" x ", shape)}");
        }
        return dataset;
    }

    private Dictionary<string, string> Prefixed(string prefix) => Attributes.Names
        .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
        .ToDictionary(name => name[prefix.Length..], Attributes.Text);
}
