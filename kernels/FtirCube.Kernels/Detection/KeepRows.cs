namespace FtirCube.Kernels.Detection;

/// <summary>Copies scratch rows of the chosen pixels into a field, for the host to look at. A step is one row.</summary>
internal readonly record struct KeepRows(Chosen Chosen, Scratch Source, Field Destination) : IKernel
{
    public int Steps => Source.Rows;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M source = memory.Open(Source), destination = memory.Open(Destination);
        T chosen = Chosen.Mask<T, M>(memory);
        for (int row = T.AnyLess(0f, chosen) ? first : end; row < end; row++)
        {
            destination[row] = T.IfLess(0f, chosen, source[row], destination[row]);
        }
    }
}
