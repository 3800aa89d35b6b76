namespace FtirCube.Kernels.Fourier;

/// <summary>
/// Evaluates each pixel's spectrum at wavenumber * cos(angle), which puts all pixels on one scale (Morozov et al. 2015,
/// eq. 6). It is the gridding step of a non-uniform FFT. A step is one channel.
/// </summary>
/// <remarks>
/// Pixels that share a vector want slightly different bins. Rather than gather, all walk the same bins, and each computes
/// its own weights, which are exactly zero outside its own reach.
/// </remarks>
/// <param name="Bins">The oversampled spectrum.</param>
/// <param name="Shrinkage">1 - cos(angle), which float32 holds far more exactly than the cosine.</param>
/// <param name="WholeBins">For each channel on the axis: the whole part of its position in <paramref name="Bins"/>.</param>
/// <param name="Places">The fractional part of that position, then its distance in bins from zero frequency.</param>
/// <param name="Spectrum">The output.</param>
internal readonly record struct ResampleOffAxis(Scratch Bins, Field Shrinkage, Table WholeBins, Table Places, Scratch Spectrum) : IKernel
{
    /// <summary>The kernel reaches this many bins either way.</summary>
    public const float Reach = 3.5f;

    /// <summary>What the kernel was optimized for. Its error is 8e-6 for fringes at ZPD and 6e-5 at the window's ends.</summary>
    public const double Oversampling = 1.5;

    // The weight is (s (A + B s + s^2))^4 with s = 1 - (distance / Reach)^2: close to Kaiser-Bessel, in six operations.
    private const float A = 2.10065391f;
    private const float B = 0.79564554f;
    private const int LeastTaps = 8;

    public int Steps => WholeBins.Length;

    public static double Weight(double distanceOverReach)
    {
        double s = Math.Max(0, 1 - distanceOverReach * distanceOverReach);
        return Math.Pow(s * (A + s * (B + s)), 4);
    }

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M wholeBins = memory.Open(WholeBins), places = memory.Open(Places).Skip(2 * first);
        M bins = memory.Open(Bins), spectrum = memory.Open(Spectrum);
        T shrinkage = memory.Open(Shrinkage)[0];
        float greatest = T.Greatest(shrinkage), spread = greatest + T.Greatest(-shrinkage);
        for (int channel = first; channel < end; channel++, places.Advance(2))
        {
            float fraction = places.Number(0), fromZero = places.Number(1);
            float lowest = MathF.Floor(fraction - fromZero * greatest - Reach) + 1;
            T position = T.SubtractProduct(fraction, fromZero, shrinkage) * (1 / Reach), tap = lowest;
            M bin = bins.Skip(2 * (wholeBins.Index(channel) + (int)lowest));
            Complex<T> sum = new(0f, 0f);
            for (float covered = 0; covered < LeastTaps - 1 + fromZero * spread; covered += 4, tap += 4f, bin.Advance(8))
            {
                sum = sum.Plus(bin.Pair(0), Weight(tap, position));
                sum = sum.Plus(bin.Pair(1), Weight(tap + 1f, position));
                sum = sum.Plus(bin.Pair(2), Weight(tap + 2f, position));
                sum = sum.Plus(bin.Pair(3), Weight(tap + 3f, position));
            }
            spectrum.SetPair(channel, sum);
            memory.FetchAhead();
        }
    }

    [MethodImpl(Compile.Inline)]
    private static T Weight<T>(T tap, T position)
        where T : struct, ILane<T>
    {
        T distance = T.SubtractProduct(position, tap, 1 / Reach), s = T.Max(0f, T.SubtractProduct(1f, distance, distance));
        T root = s * T.AddProduct(A, s, s + B), square = root * root;
        return square * square;
    }
}
