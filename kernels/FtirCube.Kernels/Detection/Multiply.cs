namespace FtirCube.Kernels.Detection;

/// <summary>Output = matrix * input, for a matrix from <see cref="RowAlgebra.Pack"/>. A step is one panel of the output.</summary>
internal readonly record struct Multiply(Chosen Chosen, Table Matrix, Scratch Input, Scratch Output) : IKernel
{
    public int Steps => RowAlgebra.Padded(Output.Rows) / RowAlgebra.Panel;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        if (Chosen.Any<T, M>(memory))
        {
            RowAlgebra.Multiply<T, M>(memory, Matrix, Input, Output, first, end);
        }
    }
}
