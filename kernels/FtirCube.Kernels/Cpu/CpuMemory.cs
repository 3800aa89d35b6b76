namespace FtirCube.Kernels.Cpu;

/// <summary>Where the rows of the pixels that a thread is working on begin.</summary>
internal unsafe struct CpuCursors
{
    public float* Scratch;
    public float* Tables;
    public float* Samples;
    public float** Fields;
}

/// <summary>Once inlined, a cursor is a pointer in a register, and its stride a constant.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly unsafe struct CpuMemory<T>(CpuCursors* cursors, float* at = null, nint stride = 0) : IMemory<T, CpuMemory<T>>
    where T : struct, IVectorLane<T>
{
    public T this[int row]
    {
        [MethodImpl(Compile.Inline)]
        get => T.Load(at + row * stride);

        [MethodImpl(Compile.Inline)]
        set => T.Store(value, at + row * stride);
    }

    [MethodImpl(Compile.Inline)]
    public CpuMemory<T> Open(Scratch scratch) => new(cursors, cursors->Scratch + (nint)scratch.FirstRow * T.Count, T.Count);

    [MethodImpl(Compile.Inline)]
    public CpuMemory<T> Open(Field field) => new(cursors, cursors->Fields[field.Slot], PixelField.BlockPixels);

    [MethodImpl(Compile.Inline)]
    public CpuMemory<T> Open(Table table) => new(cursors, cursors->Tables + table.Offset, 1);

    [MethodImpl(Compile.Inline)]
    public CpuMemory<T> Open(Samples samples) => new(cursors, cursors->Samples, SampleTile.BlockPixels * samples.Bytes / sizeof(float));

    [MethodImpl(Compile.Inline)]
    public CpuMemory<T> Skip(int rows) => new(cursors, at + rows * stride, stride);

    [MethodImpl(Compile.Inline)]
    public float Number(int index) => at[index];

    [MethodImpl(Compile.Inline)]
    public int Index(int index) => ((int*)at)[index];

    [MethodImpl(Compile.Inline)]
    public T Counts(int row, int flip) => T.LoadCounts((ushort*)(at + row * stride), flip);
}
