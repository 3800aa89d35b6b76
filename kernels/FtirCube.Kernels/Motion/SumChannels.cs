namespace FtirCube.Kernels.Motion;

/// <summary>Makes an image: a weighted sum over the real parts of each pixel's spectrum.</summary>
internal readonly record struct SumChannels(Scratch Spectrum, Table Weights, Field Image) : IKernel
{
    public int Steps => 1;

    /// <param name="stride">The rows from one weight's channel to the next one's.</param>
    [MethodImpl(Compile.Inline)]
    public static void Sum<T, M>(M spectrum, int stride, M weights, int count, M image)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        // Two sums take turns, so that the products need not wait for each other.
        T one = 0f, other = 0f;
        for (int channel = 0; channel < count; channel++)
        {
            T sum = T.AddProduct(one, spectrum[channel * stride], weights.Number(channel));
            one = other;
            other = sum;
        }
        image[0] = one + other;
    }

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> =>
        Sum<T, M>(memory.Open(Spectrum), 2, memory.Open(Weights), Weights.Length, memory.Open(Image));
}

/// <summary>The same over every <paramref name="Stride"/>th row of a field.</summary>
internal readonly record struct SumRows(Field Spectra, int Stride, Table Weights, Field Image) : IKernel
{
    public int Steps => 1;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> =>
        SumChannels.Sum<T, M>(memory.Open(Spectra), Stride, memory.Open(Weights), Weights.Length, memory.Open(Image));
}
