namespace FtirCube.Kernels.Detection;

/// <summary>Copies scratch rows of the chosen pixels into a field, for the host to look at.</summary>
internal readonly struct KeepRows : IKernel
{
    public required Field Chosen { get; init; }

    public required Scratch Source { get; init; }

    public required Field Destination { get; init; }

    public int Steps => Source.Rows;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M source = memory.Open(Source), destination = memory.Open(Destination);
        T chosen = memory.Open(Chosen)[0];
        for (int row = first; row < end; row++)
        {
            destination[row] = T.IfLess(0f, chosen, source[row], destination[row]);
        }
    }
}
