namespace FtirCube.Kernels;

/// <summary>One row of a field, read where it lies on the host. It holds until a program writes to the field again.</summary>
internal readonly unsafe struct FieldRow
{
    private const int Block = PixelField.BlockPixels;

    private readonly PixelField source;
    private readonly int offset;

    public FieldRow(PixelField source, int row)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)source.Rows);
        source.PrepareHost(Access.Read);
        (this.source, offset) = (source, row * Block);
    }

    public int Pixels => source.Pixels;

    public float this[int pixel]
    {
        [MethodImpl(Compile.Inline)]
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)pixel, (uint)Pixels);
            return source.HostAddress(pixel)[offset];
        }
    }

    /// <summary>Fills <paramref name="destination"/> from a pixel on, which is far faster than reading one by one.</summary>
    [MethodImpl(Compile.Hot)]
    public void CopyTo(int firstPixel, Span<float> destination)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((long)(uint)firstPixel + destination.Length, Pixels);
        for (int pixel = firstPixel, count; !destination.IsEmpty; pixel += count, destination = destination[count..])
        {
            float* run = source.HostAddress(pixel) + offset;
            count = Math.Min(Block - pixel % Block, destination.Length);
            if (count == Block)
            {
                // A constant length becomes a few vector moves.
                new ReadOnlySpan<float>(run, Block).CopyTo(destination);
            }
            else
            {
                new ReadOnlySpan<float>(run, count).CopyTo(destination);
            }
        }
    }

    public float[] ToArray()
    {
        var row = this;
        float[] values = GC.AllocateUninitializedArray<float>(Pixels);
        Cores.OverPixels(Pixels, (first, end) => row.CopyTo(first, values.AsSpan(first..end)));
        return values;
    }
}
