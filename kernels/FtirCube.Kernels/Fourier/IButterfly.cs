namespace FtirCube.Kernels.Fourier;

/// <summary>A small discrete Fourier transform, in place and in registers.</summary>
internal interface IButterfly
{
    static abstract int Radix { get; }

    static abstract void Transform<T, TLegs>(TLegs legs)
        where T : struct, ILane<T>
        where TLegs : struct, ILegs<T>;
}

/// <summary>The inputs and outputs of one butterfly.</summary>
internal interface ILegs<T>
    where T : struct, ILane<T>
{
    Complex<T> Load(int leg);

    void Store(int leg, Complex<T> value);
}

/// <summary>Legs a fixed number of rows apart, stored as they come.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct PlainLegs<T, M>(M first, int span) : ILegs<T>
    where T : struct, ILane<T>
    where M : struct, IMemory<T, M>
{
    [MethodImpl(Compile.Inline)]
    public Complex<T> Load(int leg) => Complex<T>.Load(first, leg * span);

    [MethodImpl(Compile.Inline)]
    public void Store(int leg, Complex<T> value) => value.Store(first, leg * span);
}

/// <summary>Legs whose outputs, all but the first, are turned by twiddle factors on their way out.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct TwiddledLegs<T, M>(M first, int span, M twiddles) : ILegs<T>
    where T : struct, ILane<T>
    where M : struct, IMemory<T, M>
{
    [MethodImpl(Compile.Inline)]
    public Complex<T> Load(int leg) => Complex<T>.Load(first, leg * span);

    [MethodImpl(Compile.Inline)]
    public void Store(int leg, Complex<T> value) =>
        (leg == 0 ? value : value * Complex<T>.Constant(twiddles, leg - 1)).Store(first, leg * span);
}
