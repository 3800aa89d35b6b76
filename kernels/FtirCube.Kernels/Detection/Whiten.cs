namespace FtirCube.Kernels.Detection;

/// <summary>A filter that undoes the correlation of the noise between neighbouring channels.</summary>
/// <param name="Filters">A square table. Row n weighs a channel and the n before it; the last row serves all further channels.</param>
internal readonly record struct Whitening(Table Filters, int Order)
{
    /// <summary>Writes some channels, eight at a time.</summary>
    [MethodImpl(Compile.Hot)]
    public void Apply<T, M>(M memory, Scratch spectrum, Scratch white, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        int order = Order;
        for (M taps = memory.Open(Filters).Skip(order * (order + 1)); end - 8 >= Math.Max(first, order); end -= 8)
        {
            M rows = memory.Open(white).Skip(end - 8), earlier = memory.Open(spectrum).Skip(end - 8);
            T s0 = 0f, s1 = 0f, s2 = 0f, s3 = 0f, s4 = 0f, s5 = 0f, s6 = 0f, s7 = 0f;
            for (int lag = 0; lag <= order; lag++, earlier.Advance(-1))
            {
                T tap = taps.Number(lag);
                s0 = T.AddProduct(s0, tap, earlier[0]);
                s1 = T.AddProduct(s1, tap, earlier[1]);
                s2 = T.AddProduct(s2, tap, earlier[2]);
                s3 = T.AddProduct(s3, tap, earlier[3]);
                s4 = T.AddProduct(s4, tap, earlier[4]);
                s5 = T.AddProduct(s5, tap, earlier[5]);
                s6 = T.AddProduct(s6, tap, earlier[6]);
                s7 = T.AddProduct(s7, tap, earlier[7]);
            }
            (rows[0], rows[1], rows[2], rows[3]) = (s0, s1, s2, s3);
            (rows[4], rows[5], rows[6], rows[7]) = (s4, s5, s6, s7);
        }
        for (int channel = end - 1; channel >= first; channel--)
        {
            int lags = channel < order ? channel : order;
            M rows = memory.Open(spectrum).Skip(channel), taps = memory.Open(Filters).Skip(lags * (order + 1));
            T sum = 0f;
            for (int lag = 0; lag <= lags; lag++)
            {
                sum = T.AddProduct(sum, rows[-lag], taps.Number(lag));
            }
            M output = memory.Open(white);
            output[channel] = sum;
        }
    }
}

/// <summary>Applies a <see cref="Whitening"/>. A step is one channel.</summary>
internal readonly record struct Whiten(Chosen Chosen, Whitening Filter, Scratch Spectrum, Scratch White) : IKernel
{
    public int Steps => Spectrum.Rows;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        if (Chosen.Any<T, M>(memory))
        {
            Filter.Apply<T, M>(memory, Spectrum, White, first, end);
        }
    }
}
