namespace FtirCube.Kernels;

/// <summary>A complex number for each pixel.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct Complex<T>(T re, T im)
    where T : struct, ILane<T>
{
    public readonly T Re = re;
    public readonly T Im = im;

    /// <summary>The squared modulus.</summary>
    public T Norm { [MethodImpl(Compile.Inline)] get => T.AddProduct(Re * Re, Im, Im); }

    /// <summary>The number of modulus 1 with the same phase; 0 stays 0.</summary>
    public Complex<T> Direction { [MethodImpl(Compile.Inline)] get => this * (1f / T.Sqrt(Norm + 1e-37f)); }

    [MethodImpl(Compile.Inline)]
    public static Complex<T> operator +(Complex<T> a, Complex<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Compile.Inline)]
    public static Complex<T> operator -(Complex<T> a, Complex<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Compile.Inline)]
    public static Complex<T> operator *(Complex<T> a, T factor) => new(a.Re * factor, a.Im * factor);

    [MethodImpl(Compile.Inline)]
    public static Complex<T> operator *(Complex<T> a, Complex<T> b) =>
        new(T.SubtractProduct(a.Re * b.Re, a.Im, b.Im), T.AddProduct(a.Re * b.Im, a.Im, b.Re));

    [MethodImpl(Compile.Inline)]
    public static Complex<T> operator /(Complex<T> a, Complex<T> b) => a.TimesConjugate(b) * (1f / b.Norm);

    /// <summary>Reads from a table, so that all pixels get the same number.</summary>
    [MethodImpl(Compile.Inline)]
    public static Complex<T> Constant<M>(M table, int index = 0)
        where M : struct, IMemory<T, M> => new(table.Number(2 * index), table.Number(2 * index + 1));

    [MethodImpl(Compile.Inline)]
    public Complex<T> TimesConjugate(Complex<T> b) => new(T.AddProduct(Re * b.Re, Im, b.Im), T.SubtractProduct(Im * b.Re, Re, b.Im));

    /// <summary>this + b * factor.</summary>
    [MethodImpl(Compile.Inline)]
    public Complex<T> Plus(Complex<T> b, T factor) => new(T.AddProduct(Re, b.Re, factor), T.AddProduct(Im, b.Im, factor));

    /// <summary>this + i b.</summary>
    [MethodImpl(Compile.Inline)]
    public Complex<T> PlusI(Complex<T> b) => new(Re - b.Im, Im + b.Re);

    /// <summary>this - i b.</summary>
    [MethodImpl(Compile.Inline)]
    public Complex<T> MinusI(Complex<T> b) => new(Re + b.Im, Im - b.Re);

    /// <summary>this + i b * factor.</summary>
    [MethodImpl(Compile.Inline)]
    public Complex<T> PlusI(Complex<T> b, T factor) => new(T.SubtractProduct(Re, b.Im, factor), T.AddProduct(Im, b.Re, factor));
}
