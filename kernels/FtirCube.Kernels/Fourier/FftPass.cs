namespace FtirCube.Kernels.Fourier;

/// <summary>
/// One decimation-in-frequency pass, in place: it splits each transform of Radix * Span points into Radix of Span points.
/// A step is one butterfly.
/// </summary>
internal readonly record struct FftPass<TButterfly>(Scratch Points, int Span, Table Twiddles) : IKernel
    where TButterfly : struct, IButterfly
{
    public int Steps => Points.Rows / (2 * TButterfly.Radix);

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        int span = Span, radix = TButterfly.Radix;
        for (int step = first, transform = first / span; step < end; transform++)
        {
            int offset = step - transform * span, stop = Math.Min(end, (transform + 1) * span);
            M points = memory.Open(Points).Skip(2 * (transform * span * radix + offset));
            M twiddles = memory.Open(Twiddles).Skip(2 * (radix - 1) * offset);
            for (; step < stop; step++)
            {
                TButterfly.Transform<T, TwiddledLegs<T, M>>(new(points, span, twiddles));
                memory.FetchAhead();
                points.Advance(2);
                twiddles.Advance(2 * (radix - 1));
            }
        }
    }
}

/// <summary>The last pass, whose legs are neighbours and whose twiddle factors are all 1.</summary>
internal readonly record struct LastFftPass<TButterfly>(Scratch Points) : IKernel
    where TButterfly : struct, IButterfly
{
    public int Steps => Points.Rows / (2 * TButterfly.Radix);

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M points = memory.Open(Points).Skip(2 * TButterfly.Radix * first);
        for (int step = first; step < end; step++)
        {
            TButterfly.Transform<T, PlainLegs<T, M>>(new(points));
            points.Advance(2 * TButterfly.Radix);
        }
    }
}
