using FtirCube.Kernels.Corrections;

namespace FtirCube.Kernels.Motion;

/// <summary>Finds how much of each of some shapes a pixel's level holds. A step is <see cref="Group"/> shapes.</summary>
/// <param name="Probes">For each group, sample after sample, the weights that give its amounts.</param>
internal readonly record struct FitLevel(ScanRows Scan, Table Probes, Scratch Amounts) : IKernel
{
    /// <summary>Shapes come in groups, which share the loads of the samples.</summary>
    public const int Group = 4;

    public int Steps => Amounts.Rows / Group;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        for (int group = first; group < end; group++)
        {
            M sample = memory.Open(Scan.Samples), probes = memory.Open(Probes).Skip(group * Group * Scan.Count);
            T sum0 = 0f, sum1 = 0f, sum2 = 0f, sum3 = 0f;
            for (int left = Scan.Count; left > 0; left--, sample.Advance(1), probes.Advance(Group))
            {
                T value = sample[0];
                sum0 = T.AddProduct(sum0, value, probes.Number(0));
                sum1 = T.AddProduct(sum1, value, probes.Number(1));
                sum2 = T.AddProduct(sum2, value, probes.Number(2));
                sum3 = T.AddProduct(sum3, value, probes.Number(3));
            }
            M amounts = memory.Open(Amounts).Skip(group * Group);
            amounts[0] = sum0;
            amounts[1] = sum1;
            amounts[2] = sum2;
            amounts[3] = sum3;
        }
    }
}

/// <summary>Adds the shapes to the samples, or takes them off, and summarizes those anew. A step is one block of samples.</summary>
/// <param name="Shapes">Laid out as <see cref="FitLevel.Probes"/>.</param>
/// <param name="Sign">1 or -1.</param>
internal readonly record struct AddLevel(ScanRows Scan, Table Shapes, Scratch Amounts, float Sign) : IKernel
{
    private const int Group = FitLevel.Group;

    public int Steps => Scan.Blocks;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        for (int block = first; block < end; block++)
        {
            int start = block * ScanRows.BlockLength, length = Scan.LengthOf(block);
            for (int shape = 0; shape < Amounts.Rows; shape += Group)
            {
                M amounts = memory.Open(Amounts).Skip(shape), sample = memory.Open(Scan.Samples).Skip(start);
                M shapes = memory.Open(Shapes).Skip(shape * Scan.Count + start * Group);
                T amount0 = amounts[0] * Sign, amount1 = amounts[1] * Sign, amount2 = amounts[2] * Sign, amount3 = amounts[3] * Sign;
                for (int left = length; left > 0; left--, sample.Advance(1), shapes.Advance(Group))
                {
                    T sum = T.AddProduct(T.AddProduct(sample[0], amount0, shapes.Number(0)), amount1, shapes.Number(1));
                    sample[0] = T.AddProduct(T.AddProduct(sum, amount2, shapes.Number(2)), amount3, shapes.Number(3));
                }
            }

            var summary = BlockSummary<T>.Empty;
            M samples = memory.Open(Scan.Samples).Skip(start);
            for (int index = 0; index < length; index++)
            {
                summary = summary.With(samples[index]);
            }
            Scan.SetSummary(memory, block, summary);
        }
    }
}
