using System.Runtime.InteropServices;
using FtirCube.Kernels.Gpu;

namespace FtirCube.Kernels;

/// <summary>What a program does with a field. One that it only writes must be written in every row.</summary>
[Flags]
internal enum Access { Read = 1, Write = 2 }

/// <summary>
/// A list of kernels, and the memory that they use, to be run on every pixel. A CPU takes a few pixels through all the
/// kernels while they are in its cache; a GPU launches kernel after kernel on a large tile.
/// </summary>
internal sealed class KernelProgram(int pixels)
{
    private readonly List<float[]> tables = [];
    private readonly List<(PixelField Field, Access Access)> fields = [];
    private readonly List<Launch> launches = [];
    private readonly List<Fusion> fusions = [];

    public int Pixels => pixels;

    public int ScratchRows { get; private set; }

    /// <summary>Whether a tile of pixels needs more of a field than its own part.</summary>
    public bool LooksAround { get; private set; }

    /// <summary>Those for which a kernel does what it skips in most. A <see cref="Trial"/> must not miss them.</summary>
    public IEnumerable<int> BusiestPixels { get; init; } = [];

    public SampleFeed? Feed { get; private set; }

    /// <summary>Of all tables together.</summary>
    public int TableLength { get; private set; }

    public IReadOnlyList<(PixelField Field, Access Access)> Fields => fields;

    public ReadOnlySpan<Launch> Launches => CollectionsMarshal.AsSpan(launches);

    public IReadOnlyList<Fusion> Fusions => fusions;

    public Scratch Scratch(int rows)
    {
        var scratch = new Scratch(ScratchRows, rows);
        ScratchRows = checked(ScratchRows + rows);
        return scratch;
    }

    public Table Table(ReadOnlySpan<float> numbers) => Keep(numbers.ToArray());

    /// <summary>One after another.</summary>
    public Table Table(float[][] parts)
    {
        int start = TableLength;
        Array.ForEach(parts, part => Table(part));
        return new(start, TableLength - start);
    }

    public Table Table(ReadOnlySpan<int> indices) => Table(MemoryMarshal.Cast<int, float>(indices));

    /// <summary>Rounds numbers that the host computed in double.</summary>
    public Table Table(ReadOnlySpan<double> numbers)
    {
        float[] rounded = new float[numbers.Length];
        for (int index = 0; index < rounded.Length; index++)
        {
            rounded[index] = (float)numbers[index];
        }
        return Keep(rounded);
    }

    public Table Table(ReadOnlySpan<System.Numerics.Complex> numbers) =>
        Table(MemoryMarshal.Cast<System.Numerics.Complex, double>(numbers));

    /// <summary>Lays the tables end to end, as kernels read them. A buffer of the caller's may be longer than they are.</summary>
    public float[] JoinTables(float[]? buffer = null)
    {
        buffer ??= new float[TableLength];
        int offset = 0;
        foreach (float[] table in tables)
        {
            table.CopyTo(buffer, offset);
            offset += table.Length;
        }
        return buffer;
    }

    public Field Reads(PixelField field) => Bind(field, Access.Read);

    /// <summary>For kernels that read their pixel's neighbours. No kernel of this program may write the field.</summary>
    public Field ReadsAround(PixelField field)
    {
        LooksAround = true;
        return Reads(field);
    }

    public Field Writes(PixelField field) => Bind(field, Access.Write);

    public Field Updates(PixelField field) => Bind(field, Access.Read | Access.Write);

    public Samples Reads(SampleFeed feed)
    {
        Feed = feed;
        return feed.Samples;
    }

    /// <param name="kernel">Runs after all that were added before.</param>
    /// <param name="parts">
    /// Into how many equal runs the steps fall that each need only their own share of the previous kernel's work. A CPU
    /// then takes one share through such kernels while it is in the cache, before it starts the next.
    /// </param>
    public void Add<TKernel>(TKernel kernel, int parts = 1)
        where TKernel : unmanaged, IKernel
    {
        if (kernel.Steps > 0)
        {
            launches.Add(new Launch<TKernel>(kernel, parts));
        }
    }

    /// <summary>Offers a GPU one kernel in place of all from a launch on. Later ones may read only the spectrum of these.</summary>
    public void Fuse(int firstLaunch, FusedTransform transform) => fusions.Add(new(firstLaunch, launches.Count - firstLaunch, transform));

    /// <summary>The same kernels for other pixels, with another field in each slot.</summary>
    public KernelProgram On(int otherPixels, PixelField[] otherFields, SampleFeed? otherFeed)
    {
        var copy = new KernelProgram(otherPixels) { ScratchRows = ScratchRows, LooksAround = LooksAround, Feed = otherFeed };
        copy.Keep(JoinTables());
        copy.fields.AddRange(otherFields.Zip(fields, (field, bound) => (field, bound.Access)));
        copy.launches.AddRange(launches);
        return copy;
    }

    private Table Keep(float[] numbers)
    {
        tables.Add(numbers);
        TableLength += numbers.Length;
        return new(TableLength - numbers.Length, numbers.Length);
    }

    private Field Bind(PixelField field, Access access)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(field.Pixels, pixels);
        int slot = fields.FindIndex(bound => bound.Field == field);
        if (slot < 0)
        {
            fields.Add((field, access));
            return new(fields.Count - 1, field.Rows);
        }
        fields[slot] = (field, fields[slot].Access | access);
        return new(slot, field.Rows);
    }
}
