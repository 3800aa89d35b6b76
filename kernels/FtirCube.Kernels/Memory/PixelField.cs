using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace FtirCube.Kernels;

/// <summary>
/// Some rows of floats for every pixel, which outlive a program: spectra, calibrations, maps. It follows its users to a GPU,
/// stays there, and comes back only when the host reads it.
/// </summary>
/// <remarks>Blocks of 16 pixels hold row after row, so a kernel streams through memory. Pixels are padded to a multiple of 32.</remarks>
internal sealed unsafe class PixelField : IDisposable
{
    public const int BlockPixels = 16;

    private readonly MemoryBudget? chargedTo;
    private readonly float* values;
    private readonly IDisposable? owner;
    private bool disposed;
    private ImmutableList<IFieldMirror> mirrors = [];

    /// <summary>A field with anything in it.</summary>
    public PixelField(int pixels, int rows, MemoryBudget? budget = null)
    {
        (Pixels, Rows) = (pixels, rows);
        if (budget is null || budget.TryTake(Bytes))
        {
            var buffer = HostBuffer.Rent(Bytes);
            values = (float*)buffer.Pointer;
            (owner, chargedTo) = (buffer, budget);
        }
        else
        {
            (nint pointer, owner) = budget.Spill(Bytes);
            values = (float*)pointer;
        }
    }

    /// <summary>Wraps memory that already has a field's layout, and takes over its owner.</summary>
    public PixelField(int pixels, int rows, ForeignMemory memory)
    {
        (Pixels, Rows, owner) = (pixels, rows, memory.Owner);
        values = (float*)memory.Pointer;
    }

    public int Pixels { get; }

    public int Rows { get; }

    public int Blocks => BlocksFor(Pixels);

    public long Bytes => (long)Blocks * Rows * BlockPixels * sizeof(float);

    public static int BlocksFor(int pixels) => SampleTile.Blocks(pixels) * (SampleTile.BlockPixels / BlockPixels);

    /// <summary>A new field of one row.</summary>
    public static PixelField Of(float[] row) => Of(row.Length, pixel => row[pixel]);

    /// <inheritdoc cref="Of(float[])"/>
    public static PixelField Of(int pixels, Func<int, float> valueOfPixel)
    {
        var field = new PixelField(pixels, 1);
        field.SetRow(0, valueOfPixel);
        return field;
    }

    /// <summary>A new field from all rows of pixel after pixel.</summary>
    public static PixelField Of(int pixels, int rows, float[] values)
    {
        var field = new PixelField(pixels, rows);
        field.Clear();
        Cores.For(pixels, 8 * SampleTile.BlockPixels, pixel => field.SetPixel(pixel, values.AsSpan(pixel * rows, rows)));
        return field;
    }

    /// <summary>From the rows of one pixel to those of another, in floats.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Distance(int from, int to, int rows) =>
        ((to & -BlockPixels) - (from & -BlockPixels)) * rows + (to & (BlockPixels - 1)) - (from & (BlockPixels - 1));

    /// <summary>A copy of one row of all pixels.</summary>
    public float[] Row(int row) => new FieldRow(this, row).ToArray();

    /// <summary>Asks for the values from many threads at once.</summary>
    public void SetRow(int row, Func<int, float> valueOfPixel)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows);
        PrepareHost(Access.Read | Access.Write);
        Cores.OverPixels(Blocks * BlockPixels, [MethodImpl(Compile.Hot)] (first, end) =>
        {
            for (int block = first, last = Pixels - 1; block < end; block += BlockPixels)
            {
                float* run = HostAddress(block) + row * BlockPixels;
                for (int lane = 0; lane < BlockPixels; lane++)
                {
                    // The padding shares vectors with real pixels, so it must not widen the bounds of their loops.
                    run[lane] = valueOfPixel(Math.Min(block + lane, last));
                }
            }
        });
    }

    /// <summary>Gives some pixels one value in one row.</summary>
    public void Set(int row, ReadOnlySpan<int> pixels, float value)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows);
        PrepareHost(Access.Read | Access.Write);
        foreach (int pixel in pixels)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)pixel, (uint)Pixels);
            HostAddress(pixel)[row * BlockPixels] = value;
        }
    }

    /// <summary>Copies all rows of the given pixels, pixel after pixel. A GPU sends only these.</summary>
    [MethodImpl(Compile.Hot)]
    public void CopyPixels(ReadOnlySpan<int> pixels, Span<float> destination)
    {
        RequireWithin(pixels);
        foreach (var mirror in mirrors)
        {
            if (mirror.TrySum(PixelGroups.Singly(pixels), destination))
            {
                return;
            }
        }
        for (int index = 0; index < pixels.Length; index++)
        {
            float* source = HostAddress(pixels[index]);
            var rows = destination.Slice(index * Rows, Rows);
            for (int row = 0; row < rows.Length; row++)
            {
                rows[row] = source[row * BlockPixels];
            }
        }
    }

    /// <summary>All rows of one pixel, for the host's own mathematics. A GPU sends the whole field.</summary>
    public void CopyPixel(int pixel, Span<double> destination)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)pixel, (uint)Pixels);
        PrepareHost(Access.Read);
        float* source = HostAddress(pixel);
        for (int row = 0; row < Rows; row++)
        {
            destination[row] = source[row * BlockPixels];
        }
    }

    /// <summary>All rows of each group's sum, group after group. A GPU sends only these.</summary>
    public float[] Sum(PixelGroups groups)
    {
        const int GroupsAtOnce = 16;
        RequireWithin(groups.Pixels);
        float[] sums = new float[groups.Count * Rows];
        if (!mirrors.Any(mirror => mirror.TrySum(groups, sums)))
        {
            Cores.For(groups.Count, GroupsAtOnce, [MethodImpl(Compile.Hot)] (group) =>
            {
                var sum = sums.AsSpan(group * Rows, Rows);
                for (int member = groups.Starts[group]; member < groups.Starts[group + 1]; member++)
                {
                    float* source = HostAddress(groups.Pixels[member]);
                    float weight = groups.Weights[member];
                    for (int row = 0; row < sum.Length; row++, source += BlockPixels)
                    {
                        sum[row] += weight * *source;
                    }
                }
            });
        }

        return sums;
    }

    /// <summary>A new field with all rows of the given pixels.</summary>
    public PixelField Pick(int[] pixels) => Of(pixels.Length, Rows, Sum(PixelGroups.Singly(pixels)));

    /// <summary>Sets all rows of one pixel.</summary>
    [MethodImpl(Compile.Hot)]
    public void SetPixel(int pixel, ReadOnlySpan<float> source)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)pixel, (uint)Pixels);
        PrepareHost(Access.Read | Access.Write);
        float* destination = HostAddress(pixel);
        for (int row = 0; row < Rows; row++)
        {
            destination[row * BlockPixels] = source[row];
        }
    }

    /// <summary>Overwrites the pixels from the start of a block on with those of a smaller field of the same rows.</summary>
    public void Paste(int firstPixel, PixelField part)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((firstPixel % BlockPixels, part.Rows), (0, Rows));
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)firstPixel / BlockPixels + part.Blocks, Blocks);
        PrepareHost(Access.Read | Access.Write);
        part.PrepareHost(Access.Read);
        NativeMemory.Copy(part.HostAddress(0), HostAddress(firstPixel), (nuint)part.Bytes);
    }

    public void Clear()
    {
        PrepareHost(Access.Write);
        Cores.OverPixels(Blocks * BlockPixels, (first, end) =>
            NativeMemory.Clear(HostAddress(first), (nuint)(end - first) * (nuint)Rows * sizeof(float)));
    }

    public void Dispose()
    {
        mirrors.ForEach(mirror => mirror.Drop());
        if (!Interlocked.Exchange(ref disposed, true))
        {
            owner?.Dispose();
            chargedTo?.Return(Bytes);
        }
    }

    /// <summary>Where a pixel's first row is. Only back ends need it, after <see cref="PrepareHost"/>.</summary>
    [MethodImpl(Compile.Inline)]
    internal float* HostAddress(int pixel)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        return values + (long)((uint)pixel / BlockPixels) * Rows * BlockPixels + (uint)pixel % BlockPixels;
    }

    /// <summary>Fetches what a GPU has written, and drops the copies that a write would outdate.</summary>
    internal void PrepareHost(Access access, IFieldMirror? except = null)
    {
        foreach (var mirror in mirrors)
        {
            if (mirror != except && access.HasFlag(Access.Read))
            {
                mirror.Download();
            }
            if (mirror != except && access.HasFlag(Access.Write))
            {
                mirror.Drop();
            }
        }
    }

    internal void Attach(IFieldMirror mirror) => ImmutableInterlocked.Update(ref mirrors, list => list.Add(mirror));

    internal void Detach(IFieldMirror mirror) => ImmutableInterlocked.Update(ref mirrors, list => list.Remove(mirror));

    private void RequireWithin(ReadOnlySpan<int> pixels)
    {
        foreach (int pixel in pixels)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)pixel, (uint)Pixels);
        }
    }
}
