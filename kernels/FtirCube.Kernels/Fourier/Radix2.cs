namespace FtirCube.Kernels.Fourier;

/// <summary>A sum and a difference.</summary>
internal readonly struct Radix2 : IButterfly
{
    public static int Radix => 2;

    [MethodImpl(Compile.Inline)]
    public static void Transform<T, TLegs>(TLegs legs)
        where T : struct, ILane<T>
        where TLegs : struct, ILegs<T>
    {
        Complex<T> x0 = legs.Load(0), x1 = legs.Load(1);
        legs.Store(0, x0 + x1);
        legs.Store(1, x0 - x1);
    }
}
