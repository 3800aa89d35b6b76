using System.Runtime.InteropServices;
using FtirCube.Kernels.Gpu;

namespace FtirCube.Kernels.Counting;

/// <summary>A private copy of one pixel's rows, which notes the ones that are read and written.</summary>
internal sealed class CountedRows(float[] values, int bytesPerRow)
{
    private readonly Access[] uses = new Access[values.Length];

    public float this[int row]
    {
        get
        {
            // What a kernel has just written itself comes back from a register or the cache.
            uses[row] = uses[row] == 0 ? Access.Read : uses[row];
            return values[row];
        }
        set => (uses[row], values[row]) = (uses[row] | Access.Write, value);
    }

    /// <summary>The bytes that had to be read, and written, since the last call.</summary>
    public (long Read, long Written) TakeBytes()
    {
        long both = uses.AsSpan().Count(Access.Read | Access.Write);
        var bytes = ((both + uses.AsSpan().Count(Access.Read)) * bytesPerRow, (both + uses.AsSpan().Count(Access.Write)) * bytesPerRow);
        Array.Clear(uses);
        return bytes;
    }
}

/// <summary>All that one pixel of a program can reach, and what a GPU's threads would do with it.</summary>
internal sealed class CountedPixel
{
    // In PTX, an access works out its address first, a thread starts by reading its arguments, and a team's first member adds up.
    private const int InstructionsPerAccess = 5, InstructionsPerStep = 40, InstructionsPerMember = 12;

    private readonly KernelProgram program;

    public CountedPixel(KernelProgram program, float[] tables, int pixel)
    {
        (this.program, Tables, Scratch) = (program, tables, new(new float[program.ScratchRows], sizeof(float)));
        Samples = program.Feed is { } feed ? SamplesOf(feed, pixel, program.Pixels) : new([], 0);
        Fields = [.. program.Fields.Select(bound => new CountedRows(bound.Field.Sum(PixelGroups.Singly([pixel])), sizeof(float)))];
    }

    public CountedRows Scratch { get; }

    public CountedRows Samples { get; }

    public CountedRows[] Fields { get; }

    public float[] Tables { get; }

    public long Accesses { get; set; }

    public long Combinations { get; set; }

    /// <summary>Runs one launch of a GPU: a kernel, or all that a fusion stands for.</summary>
    public Work Run(int index, Fusion? fusion, GpuLimits limits)
    {
        long operations = CountingLane.Operations, longest = 0;
        foreach (var launch in program.Launches.Slice(index, fusion?.Launches ?? 1))
        {
            int members = fusion is null && launch.MostBusy == 1 ? 1 : limits.GroupThreads >> limits.PixelShift(program, fusion);
            long[] steps = [.. Enumerable.Range(0, launch.Steps).Select(step => Instructions(launch, step, members))];
            longest += fusion is null ? steps.Max() : steps.Sum() / members;
        }

        // Of what a fusion writes, only the spectrum leaves shared memory.
        var (read, written) = Scratch.TakeBytes();
        long stored = Fields.Append(Samples).Select(rows => rows.TakeBytes()).Sum(bytes => bytes.Read + bytes.Written);
        return new(
            CountingLane.Operations - operations, stored, read + (fusion?.Transform.Spectrum.Rows * sizeof(float) ?? written), 1, longest);
    }

    private static CountedRows SamplesOf(SampleFeed feed, int pixel, int pixels)
    {
        var (count, bytes) = feed.Samples;
        int lane = pixel % SampleTile.BlockPixels;
        var tile = new byte[feed.TileBytes(1)];
        feed.Read(pixel - lane, Math.Min(SampleTile.BlockPixels, pixels - (pixel - lane)), tile);
        float At(int sample)
        {
            var stored = tile.AsSpan((int)SampleTile.Index(lane, sample, count) * bytes);
            return bytes == sizeof(float) ? MemoryMarshal.Read<float>(stored) : MemoryMarshal.Read<ushort>(stored);
        }
        return new([.. Enumerable.Range(0, count).Select(At)], bytes);
    }

    /// <summary>Of one thread. A team is taken to share its step evenly.</summary>
    private long Instructions(Launch launch, int step, int members)
    {
        (Accesses, Combinations, long before) = (0, 0, CountingLane.Operations);
        launch.Run(new CountingMemory(this), step);
        return InstructionsPerStep + Combinations * InstructionsPerMember * members
            + (CountingLane.Operations - before + InstructionsPerAccess * Accesses) / Math.Min(members, launch.MostBusy);
    }
}
