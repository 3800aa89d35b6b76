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

    /// <summary>Puts a value aside in a leg whose input has been used, for <see cref="Load"/> to bring back.</summary>
    void Park(int leg, Complex<T> value);
}

/// <summary>Neighbouring legs, stored as they come.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct PlainLegs<T, M>(M first) : ILegs<T>
    where T : struct, ILane<T>
    where M : struct, IMemory<T, M>
{
    [MethodImpl(Compile.Inline)]
    public Complex<T> Load(int leg) => first.Pair(leg);

    [MethodImpl(Compile.Inline)]
    public void Store(int leg, Complex<T> value) => first.SetPair(leg, value);

    [MethodImpl(Compile.Inline)]
    public void Park(int leg, Complex<T> value) => first.SetPair(leg, value);
}

/// <summary>Legs some points apart, whose outputs, all but the first, are turned by twiddle factors on their way out.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct TwiddledLegs<T, M>(M first, int span, M twiddles) : ILegs<T>
    where T : struct, ILane<T>
    where M : struct, IMemory<T, M>
{
    [MethodImpl(Compile.Inline)]
    public Complex<T> Load(int leg) => first.Pair(leg * span);

    [MethodImpl(Compile.Inline)]
    public void Store(int leg, Complex<T> value)
    {
        // A choice among the arguments would make the JIT copy the cursor to the stack.
        if (leg > 0)
        {
            value *= Complex<T>.Constant(twiddles, leg - 1);
        }
        first.SetPair(leg * span, value);
    }

    [MethodImpl(Compile.Inline)]
    public void Park(int leg, Complex<T> value) => first.SetPair(leg * span, value);
}
