namespace FtirCube.Kernels.Fourier;

/// <summary>
/// Gets bins of a real transform from the complex one, half as long, whose real and imaginary inputs were the even and odd
/// samples: X = A Z[p] + B conj(Z[q]). The tables' A and B also carry the scale and the shift to ZPD. A step is one bin.
/// </summary>
/// <param name="Points">The complex transform.</param>
/// <param name="Positions">p and q of each bin.</param>
/// <param name="Factors">A and B of each bin.</param>
/// <param name="Bins">The complex output.</param>
internal readonly record struct UnpackBins(Scratch Points, Table Positions, Table Factors, Scratch Bins) : IKernel
{
    public int Steps => Bins.Rows / 2;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M points = memory.Open(Points), positions = memory.Open(Positions).Skip(2 * first);
        M factors = memory.Open(Factors).Skip(4 * first), bins = memory.Open(Bins).Skip(2 * first);
        for (int bin = first; bin < end; bin++)
        {
            Complex<T> direct = points.Pair(positions.Index(0)) * Complex<T>.Constant(factors, 0);
            Complex<T> mirrored = points.Pair(positions.Index(1)), factor = Complex<T>.Constant(factors, 1);
            bins.SetPair(0, direct.Plus(factor, mirrored.Re).PlusI(factor, -mirrored.Im));
            positions.Advance(2);
            factors.Advance(4);
            bins.Advance(2);
        }
    }
}
