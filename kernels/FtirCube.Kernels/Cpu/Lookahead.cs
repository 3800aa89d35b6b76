namespace FtirCube.Kernels.Cpu;

/// <summary>
/// Points <see cref="IMemory{T, TSelf}.FetchAhead"/> at the next block of a program's large fields, one after another. The memory
/// then works while the FFT computes; otherwise each waits for the other in turn.
/// </summary>
internal sealed unsafe class Lookahead(KernelProgram program)
{
    // A smaller field would waste the turns of the kernel that it is given to, and a larger one leave the cache before its use.
    private const int LeastRows = 64, MostRows = 20_000;

    private readonly PixelField[] fields =
        [.. program.Fields.Select(bound => bound.Field).Where(field => field.Rows is >= LeastRows and <= MostRows)];
    private int pixel, slot;

    /// <summary>Starts on the block that begins at a pixel.</summary>
    public void Aim(int firstPixel, CpuCursors* cursors)
    {
        (pixel, slot) = (firstPixel, firstPixel < program.Pixels ? 0 : fields.Length);
        cursors->Ahead = cursors->AheadEnd;
    }

    /// <summary>Moves on to the next field, if the last has been fetched.</summary>
    [MethodImpl(Compile.Inline)]
    public void Continue(CpuCursors* cursors)
    {
        if (cursors->Ahead == cursors->AheadEnd && slot < fields.Length)
        {
            cursors->Ahead = fields[slot].HostAddress(pixel);
            cursors->AheadEnd = cursors->Ahead + fields[slot++].Rows * PixelField.BlockPixels;
        }
    }
}
