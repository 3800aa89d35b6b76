namespace FtirCube.Kernels;

/// <summary>
/// Elementary functions from plain arithmetic, so that every device computes the same. A GPU's own are either
/// approximate or need float64.
/// </summary>
internal static class LaneMath
{
    private const float Log2OfE = 1.44269504f;

    // ln 2 in two parts, the first short enough for its multiples to be exact.
    private const float Ln2High = 0.693359375f;
    private const float Ln2Low = -2.12194440e-4f;

    /// <summary>Relative error under 2e-7. The argument is clamped to 87 either way.</summary>
    [MethodImpl(Compile.Inline)]
    public static T Exp<T>(T x)
        where T : struct, ILane<T>
    {
        x = T.Min(87f, T.Max(-87f, x));
        T doublings = T.Floor(T.AddProduct(0.5f, x, Log2OfE));
        T rest = T.SubtractProduct(T.SubtractProduct(x, doublings, Ln2High), doublings, Ln2Low);
        T series = T.AddProduct(1f / 120, rest, T.AddProduct(1f / 720, rest, 1f / 5040));
        series = T.AddProduct(0.5f, rest, T.AddProduct(1f / 6, rest, T.AddProduct(1f / 24, rest, series)));
        return T.AddProduct(1f, rest, T.AddProduct(1f, rest, series)) * T.PowerOfTwo(doublings);
    }

    /// <summary>The natural logarithm of a value from 1e-37 to 1e37. Relative error under 3e-7.</summary>
    [MethodImpl(Compile.Inline)]
    public static T Log<T>(T x)
        where T : struct, ILane<T>
    {
        T doublings = T.Exponent(x * 1.41421356f);
        T mantissa = x * T.PowerOfTwo(-doublings);
        T ratio = (mantissa - 1f) / (mantissa + 1f), square = ratio * ratio;
        T series = T.AddProduct(2f / 5, square, T.AddProduct(2f / 7, square, 2f / 9));
        series = T.AddProduct(2f, square, T.AddProduct(2f / 3, square, series));
        return T.AddProduct(T.AddProduct(ratio * series, doublings, Ln2Low), doublings, Ln2High);
    }

    /// <summary>exp(2 pi i turns). Absolute error under 5e-7.</summary>
    [MethodImpl(Compile.Inline)]
    public static Complex<T> Phasor<T>(T turns)
        where T : struct, ILane<T>
    {
        // The series converge quickly for half the angle, which lies within a quarter turn.
        T half = (turns - T.Floor(turns + 0.5f)) * MathF.PI, square = half * half;
        T sine = T.AddProduct(-1f / 5040, square, T.AddProduct(1f / 362880, square, -1f / 39916800));
        sine = half * T.AddProduct(1f, square, T.AddProduct(-1f / 6, square, T.AddProduct(1f / 120, square, sine)));
        T cosine = T.AddProduct(1f / 40320, square, T.AddProduct(-1f / 3628800, square, 1f / 479001600));
        cosine = T.AddProduct(1f / 24, square, T.AddProduct(-1f / 720, square, cosine));
        cosine = T.AddProduct(1f, square, T.AddProduct(-0.5f, square, cosine));
        return new((cosine - sine) * (cosine + sine), (sine + sine) * cosine);
    }

    /// <summary>The angle of a complex number in turns, from -1/2 to 1/2. Absolute error under 1e-7.</summary>
    [MethodImpl(Compile.Inline)]
    public static T Turns<T>(Complex<T> value)
        where T : struct, ILane<T>
    {
        // Two halvings bring the first quadrant within pi/8, where six terms of the arctangent's series suffice.
        T run = T.Abs(value.Re) + T.Sqrt(value.Norm);
        T tangent = T.Abs(value.Im) / T.Max(1e-30f, run + T.Sqrt(T.AddProduct(run * run, value.Im, value.Im)));
        T square = tangent * tangent;
        T series = T.AddProduct(1f / 9, square, T.AddProduct(-1f / 11, square, T.AddProduct(1f / 13, square, -1f / 15)));
        series = T.AddProduct(-1f / 3, square, T.AddProduct(1f / 5, square, T.AddProduct(-1f / 7, square, series)));
        T turns = tangent * T.AddProduct(1f, square, series) * (2 / MathF.PI);
        turns = T.IfLess(value.Re, 0f, 0.5f - turns, turns);
        return T.IfLess(value.Im, 0f, -turns, turns);
    }
}
