using System.Collections.Immutable;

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
    public static PixelField Of(ReadOnlySpan<float> row)
    {
        var field = new PixelField(row.Length, 1);
        field.SetRow(0, row);
        return field;
    }

    /// <summary>One row of all pixels.</summary>
    public float[] Row(int row)
    {
        float[] destination = GC.AllocateUninitializedArray<float>(Pixels);
        CopyRow(row, destination);
        return destination;
    }

    [MethodImpl(Compile.Hot)]
    public void CopyRow(int row, Span<float> destination)
    {
        PrepareHost(Access.Read);
        for (int pixel = 0; pixel < Pixels; pixel += BlockPixels)
        {
            Run(pixel, row)[..Math.Min(BlockPixels, Pixels - pixel)].CopyTo(destination[pixel..]);
        }
    }

    [MethodImpl(Compile.Hot)]
    public void SetRow(int row, ReadOnlySpan<float> source)
    {
        PrepareHost(Access.Read | Access.Write);
        for (int pixel = 0; pixel < Blocks * BlockPixels; pixel += BlockPixels)
        {
            int count = Math.Clamp(Pixels - pixel, 0, BlockPixels);
            source.Slice(Math.Min(pixel, Pixels), count).CopyTo(Run(pixel, row));

            // The padding shares vectors with real pixels, so it must not widen the bounds of their loops.
            Run(pixel, row)[count..].Fill(source[Pixels - 1]);
        }
    }

    /// <summary>Copies all rows of the given pixels, pixel after pixel. A GPU sends only these.</summary>
    [MethodImpl(Compile.Hot)]
    public void CopyPixels(ReadOnlySpan<int> pixels, Span<float> destination)
    {
        foreach (int pixel in pixels)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)pixel, (uint)Pixels);
        }
        foreach (var mirror in mirrors)
        {
            if (mirror.TryCopyPixels(pixels, destination))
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

    public void Clear()
    {
        PrepareHost(Access.Write);
        System.Runtime.InteropServices.NativeMemory.Clear(HostAddress(0), (nuint)Bytes);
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
        return values + (long)(pixel / BlockPixels) * Rows * BlockPixels + pixel % BlockPixels;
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

    [MethodImpl(Compile.Inline)]
    private Span<float> Run(int firstPixel, int row)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows);
        return new(HostAddress(firstPixel) + row * BlockPixels, BlockPixels);
    }
}
