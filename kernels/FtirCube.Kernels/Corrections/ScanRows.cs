namespace FtirCube.Kernels.Corrections;

/// <summary>The rows of what the corrections find out about one pixel in one scan.</summary>
internal static class Finding
{
    /// <summary>The mean in counts. It is NaN or infinite if any sample is.</summary>
    public const int Level = 0;

    /// <summary>The greatest sample less the least.</summary>
    public const int Swing = 1;

    /// <summary>The standard deviation of a sample's noise.</summary>
    public const int Noise = 2;

    public const int SpikesRepaired = 3;

    // These are 1 or 0.
    public const int Glitch = 4;
    public const int Saturated = 5;
    public const int BrightnessCorrected = 6;
    public const int Unsteady = 7;

    public const int Rows = 8;
}

/// <summary>
/// One scan of one pixel while it is being corrected. Samples are kept relative to a pedestal near their own level, which
/// leaves all of float32's digits to the fringes.
/// </summary>
/// <param name="Count">The number of samples.</param>
/// <param name="Start">The first of its scratch rows.</param>
internal readonly record struct ScanRows(int Count, int Start)
{
    /// <summary>Rows before and after the samples, so that filters need not mind the ends.</summary>
    public const int Margin = 16;

    /// <summary>Samples are summarized in blocks, and most corrections look at nothing else unless something is wrong.</summary>
    public const int BlockLength = 32;

    // The rows of a block's summary. The moment weights its samples with BlockLength, BlockLength - 1, ... 1.
    private const int Sum = 0;
    private const int Moment = 1;
    private const int Least = 2;
    private const int Greatest = 3;
    private const int SummaryRows = 4;

    public int Blocks => (Count + BlockLength - 1) / BlockLength;

    /// <summary>The raw count that samples are relative to.</summary>
    public Scratch Pedestal => new(Start, 1);

    /// <summary>The mean of the samples as they are kept.</summary>
    public Scratch Mean => new(Start + 1, 1);

    public Scratch Findings => new(Start + 2, Finding.Rows);

    public Scratch Samples { [MethodImpl(Compile.Inline)] get => new(Start + 2 + Finding.Rows + Margin, Count); }

    private Scratch Summaries { [MethodImpl(Compile.Inline)] get => new(Samples.FirstRow + Count + Margin, Blocks * SummaryRows); }

    public static ScanRows In(KernelProgram program, int count)
    {
        var summaries = new ScanRows(count, 0).Summaries;
        return new(count, program.Scratch(summaries.FirstRow + summaries.Rows).FirstRow);
    }

    [MethodImpl(Compile.Inline)]
    public int LengthOf(int block) => Math.Min(BlockLength, Count - block * BlockLength);

    [MethodImpl(Compile.Inline)]
    public BlockSummary<T> Summary<T, M>(M memory, int block)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M rows = memory.Open(Summaries).Skip(block * SummaryRows);
        return new(rows[Sum], rows[Moment], rows[Least], rows[Greatest]);
    }

    [MethodImpl(Compile.Inline)]
    public void SetSummary<T, M>(M memory, int block, BlockSummary<T> summary)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M rows = memory.Open(Summaries).Skip(block * SummaryRows);
        rows[Sum] = summary.Sum;
        rows[Moment] = summary.Moment;
        rows[Least] = summary.Least;
        rows[Greatest] = summary.Greatest;
    }
}

[method: MethodImpl(Compile.Inline)]
internal readonly struct BlockSummary<T>(T sum, T moment, T least, T greatest)
    where T : struct, ILane<T>
{
    public readonly T Sum = sum;
    public readonly T Moment = moment;
    public readonly T Least = least;
    public readonly T Greatest = greatest;

    public static BlockSummary<T> Empty { [MethodImpl(Compile.Inline)] get => new(0f, 0f, float.MaxValue, float.MinValue); }

    public T Swing { [MethodImpl(Compile.Inline)] get => Greatest - Least; }

    [MethodImpl(Compile.Inline)]
    public BlockSummary<T> With(T sample)
    {
        T total = Sum + sample;
        return new(total, Moment + total, T.Min(Least, sample), T.Max(Greatest, sample));
    }
}
