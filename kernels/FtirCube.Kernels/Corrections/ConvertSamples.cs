namespace FtirCube.Kernels.Corrections;

/// <summary>The forms in which raw samples reach a device.</summary>
internal enum SampleFormat
{
    UInt16,
    Int16,
    Float32,

    /// <summary>Floats relative to a pedestal, which follows them as one more sample. The host turns all other types into these.</summary>
    Relative,
}

/// <summary>
/// Turns raw samples into linear floats in the forward direction (true = counts + a counts^2), and summarizes them.
/// A step is one block of samples.
/// </summary>
/// <param name="Direction">1 for a forward scan, -1 for a backward one.</param>
/// <param name="Nonlinearity">Each pixel's a.</param>
internal readonly record struct ConvertSamples(Samples Raw, SampleFormat Format, int Direction, Field Nonlinearity, ScanRows Scan) : IKernel
{
    private const int SignBit = 0x8000;

    public int Steps => Scan.Blocks;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M raw = memory.Open(Raw);
        int flip = Format == SampleFormat.Int16 ? SignBit : 0;
        bool floats = Format >= SampleFormat.Float32;

        // The median of three, in case the first sample is a spike.
        T one = Read<T, M>(raw, 0, floats, flip), two = Read<T, M>(raw, 1, floats, flip), three = Read<T, M>(raw, 2, floats, flip);
        T reference = T.Max(T.Min(one, two), T.Min(T.Max(one, two), three));
        T pedestal = reference + (Format == SampleFormat.Relative ? raw[Scan.Count] : -flip);

        // A loop for each format, in which it is a constant.
        if (floats)
        {
            Convert(memory, first, end, reference, pedestal, floats: true, flip: 0);
        }
        else if (flip == 0)
        {
            Convert(memory, first, end, reference, pedestal, floats: false, flip: 0);
        }
        else
        {
            Convert(memory, first, end, reference, pedestal, floats: false, SignBit);
        }

        if (first == 0)
        {
            M findings = memory.Open(Scan.Findings), pedestalRow = memory.Open(Scan.Pedestal);
            pedestalRow[0] = pedestal;
            for (int row = 0; row < Finding.Rows; row++)
            {
                findings[row] = 0f;
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private void Convert<T, M>(M memory, int first, int end, T reference, T pedestal, bool floats, int flip)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M raw = memory.Open(Raw), samples = memory.Open(Scan.Samples);
        T curvature = memory.Open(Nonlinearity)[0], slope = T.AddProduct(1f, curvature + curvature, pedestal);
        for (int block = first, direction = Direction; block < end; block++)
        {
            int start = block * ScanRows.BlockLength;
            M source = raw.Skip(direction > 0 ? start : Scan.Count - 1 - start), destination = samples.Skip(start);
            var summary = BlockSummary<T>.Empty;
            for (int left = Scan.LengthOf(block); left > 0; left--, source.Advance(direction), destination.Advance(1))
            {
                T counts = Read<T, M>(source, 0, floats, flip) - reference, sample = counts * T.AddProduct(slope, curvature, counts);
                destination[0] = sample;
                summary = summary.With(sample);
            }
            Scan.SetSummary(memory, block, summary);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static T Read<T, M>(M raw, int row, bool floats, int flip)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> => floats ? raw[row] : raw.Counts(row, flip);
}
