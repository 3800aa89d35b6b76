namespace FtirCube.Kernels.Fourier;

/// <summary>
/// Outputs k and 5 - k share a cosine term and a sine term. One sine is factored out, so that every product fuses with a sum.
/// </summary>
internal readonly struct Radix5 : IButterfly
{
    private const float QuarterRoot5 = 0.55901699437f;
    private const float Sin72 = 0.95105651630f;
    private const float Sin144OverSin72 = 0.61803398875f;

    public static int Radix => 5;

    [MethodImpl(Compile.Inline)]
    public static void Transform<T, TLegs>(TLegs legs)
        where T : struct, ILane<T>
        where TLegs : struct, ILegs<T>
    {
        Complex<T> x1 = legs.Load(1), x4 = legs.Load(4), sum14 = x1 + x4, difference14 = x1 - x4;
        Complex<T> x2 = legs.Load(2), x3 = legs.Load(3), sum23 = x2 + x3, difference23 = x2 - x3;
        Complex<T> x0 = legs.Load(0), sum = sum14 + sum23, spread = sum14 - sum23, middle = x0.Plus(sum, -0.25f);
        legs.Store(0, x0 + sum);

        Complex<T> cosines = middle.Plus(spread, QuarterRoot5), sines = difference14.Plus(difference23, Sin144OverSin72);
        legs.Store(1, cosines.PlusI(sines, -Sin72));
        legs.Store(4, cosines.PlusI(sines, Sin72));

        cosines = middle.Plus(spread, -QuarterRoot5);
        sines = difference23.Plus(difference14, -Sin144OverSin72);
        legs.Store(2, cosines.PlusI(sines, Sin72));
        legs.Store(3, cosines.PlusI(sines, -Sin72));
    }
}
