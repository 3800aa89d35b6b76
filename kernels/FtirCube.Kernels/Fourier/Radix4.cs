namespace FtirCube.Kernels.Fourier;

/// <summary>Needs no multiplication.</summary>
internal readonly struct Radix4 : IButterfly
{
    public static int Radix => 4;

    [MethodImpl(Compile.Inline)]
    public static void Transform<T, TLegs>(TLegs legs)
        where T : struct, ILane<T>
        where TLegs : struct, ILegs<T>
    {
        Complex<T> x0 = legs.Load(0), x2 = legs.Load(2), sum02 = x0 + x2, difference02 = x0 - x2;
        Complex<T> x1 = legs.Load(1), x3 = legs.Load(3), sum13 = x1 + x3, difference13 = x1 - x3;
        legs.Store(0, sum02 + sum13);
        legs.Store(2, sum02 - sum13);
        legs.Store(1, difference02.MinusI(difference13));
        legs.Store(3, difference02.PlusI(difference13));
    }
}
