namespace FtirCube.Kernels.Corrections;

/// <summary>
/// A sample less what its neighbours predict for it. Fringes fill only part of the spectrum, so they can be predicted and
/// leave almost nothing, even in the centre burst. Noise and spikes cannot, and remain.
/// </summary>
/// <remarks>The taps are symmetric, with 1 in the middle; a table holds that 1 and the <see cref="Reach"/> taps after it.</remarks>
internal static class ResidualFilter
{
    public const int Reach = 8;

    [MethodImpl(Compile.Inline)]
    public static T At<T, M>(M sample, M taps)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        // Two chains, so that the products need not wait for each other.
        T odd = T.AddProduct(sample[0], sample[-1] + sample[1], taps.Number(1)), even = (sample[-2] + sample[2]) * taps.Number(2);
        odd = T.AddProduct(odd, sample[-3] + sample[3], taps.Number(3));
        even = T.AddProduct(even, sample[-4] + sample[4], taps.Number(4));
        odd = T.AddProduct(odd, sample[-5] + sample[5], taps.Number(5));
        even = T.AddProduct(even, sample[-6] + sample[6], taps.Number(6));
        odd = T.AddProduct(odd, sample[-7] + sample[7], taps.Number(7));
        return odd + T.AddProduct(even, sample[-8] + sample[8], taps.Number(8));
    }
}
