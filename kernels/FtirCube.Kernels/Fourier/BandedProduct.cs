namespace FtirCube.Kernels.Fourier;

/// <summary>
/// Makes each output a weighted sum of consecutive inputs, with the same weights for all pixels: any interpolation, filter
/// or smoothing. An input is <paramref name="Parts"/> rows, such as 2 for complex numbers. A step is one output.
/// </summary>
internal readonly record struct BandedProduct(Scratch Input, int Parts, Table Starts, Table Weights, Scratch Output) : IKernel
{
    public int Steps => Starts.Length;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M starts = memory.Open(Starts), output = memory.Open(Output);
        int parts = Parts, taps = Weights.Length / Starts.Length;
        for (int step = first; step < end; step++)
        {
            M weights = memory.Open(Weights).Skip(step * taps);
            for (int part = 0; part < parts; part++)
            {
                M input = memory.Open(Input).Skip(starts.Index(step) * parts + part);
                T sum = 0f;
                for (int tap = 0; tap < taps; tap++)
                {
                    sum = T.AddProduct(sum, input[tap * parts], weights.Number(tap));
                }
                output[step * parts + part] = sum;
            }
        }
    }
}
