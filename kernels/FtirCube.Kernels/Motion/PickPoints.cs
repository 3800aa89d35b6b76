namespace FtirCube.Kernels.Motion;

/// <summary>Makes each complex output one of the inputs times a complex factor. A step is one output.</summary>
internal readonly record struct PickPoints(Scratch Input, Table Sources, Table Factors, Scratch Output) : IKernel
{
    public int Steps => Sources.Length;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M input = memory.Open(Input), sources = memory.Open(Sources), factors = memory.Open(Factors), output = memory.Open(Output);
        for (int point = first; point < end; point++)
        {
            var factor = new Complex<T>(factors.Number(2 * point), factors.Number(2 * point + 1));
            output.SetPair(point, input.Pair(sources.Index(point)) * factor);
        }
    }
}
