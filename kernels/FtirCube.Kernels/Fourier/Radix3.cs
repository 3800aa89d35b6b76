namespace FtirCube.Kernels.Fourier;

/// <summary>Outputs 1 and 2 are conjugate combinations of the same two terms.</summary>
internal readonly struct Radix3 : IButterfly
{
    private const float Sin120 = 0.86602540378f;

    public static int Radix => 3;

    [MethodImpl(Compile.Inline)]
    public static void Transform<T, TLegs>(TLegs legs)
        where T : struct, ILane<T>
        where TLegs : struct, ILegs<T>
    {
        Complex<T> x0 = legs.Load(0), x1 = legs.Load(1), x2 = legs.Load(2);
        Complex<T> sum = x1 + x2, difference = x1 - x2, middle = x0.Plus(sum, -0.5f);
        legs.Store(0, x0 + sum);
        legs.Store(1, middle.PlusI(difference, -Sin120));
        legs.Store(2, middle.PlusI(difference, Sin120));
    }
}
