using System.Runtime.InteropServices;

namespace FtirCube.Kernels.Counting;

/// <summary>Unlike the real cursors it checks bounds, so running a program with it also proves that the kernels keep them.</summary>
internal struct CountingMemory(CountedPixel pixel, CountedRows? rows = null, int at = 0) : IMemory<CountingLane, CountingMemory>
{
    public readonly int Member => 0;

    public readonly int Members => 1;

    public readonly CountingLane this[int row]
    {
        get => rows![Reach(row)];
        set => rows![Reach(row)] = value.Value;
    }

    public readonly Complex<CountingLane> Pair(int index) => new(this[2 * index], this[2 * index + 1]);

    public readonly void SetPair(int index, Complex<CountingLane> value) => (this[2 * index], this[2 * index + 1]) = (value.Re, value.Im);

    public readonly CountingMemory Open(Scratch scratch) => new(pixel, pixel.Scratch, scratch.FirstRow);

    public readonly CountingMemory Open(Field field) => new(pixel, pixel.Fields[field.Slot]);

    public readonly CountingMemory Open(Table table) => new(pixel, null, table.Offset);

    public readonly CountingMemory Open(Samples samples) => new(pixel, pixel.Samples);

    public readonly CountingMemory Skip(int count) => new(pixel, rows, at + count);

    public void Advance(int count) => at += count;

    public readonly void FetchAhead()
    {
    }

    public readonly Neighbour Locate(Field field, int offset) => default;

    /// <summary>A neighbour's row comes from the cache, so it costs what the pixel's own does.</summary>
    public readonly CountingLane Beside(Neighbour neighbour, int row) => this[row];

    public readonly float Number(int index) => pixel.Tables[Reach(index)];

    public readonly int Index(int index) => MemoryMarshal.Cast<float, int>(pixel.Tables.AsSpan())[Reach(index)];

    public readonly CountingLane Counts(int row, int flip) => (int)rows![Reach(row)] ^ flip;

    public readonly void Meet() { }

    public readonly CountingLane Combine(CountingLane own, Combination how)
    {
        pixel.Combinations++;
        return own;
    }

    public readonly int FirstMember(bool condition) => (int)Combine(condition ? 0 : 1, Combination.Least).Value;

    private readonly int Reach(int row)
    {
        pixel.Accesses++;
        return at + row;
    }
}
