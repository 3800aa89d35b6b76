namespace FtirCube.Kernels.Detection;

/// <summary>The rows of the field that holds what never changes about a pixel.</summary>
internal static class Trait
{
    public const int Y = 0, X = 1;

    /// <summary>Which of the scene's backgrounds lies behind it; negative if it is unusable.</summary>
    public const int Background = 2;

    /// <summary>Which line shape it has.</summary>
    public const int LineClass = 3;

    /// <summary>Its noise variance is taken from its own misfit, but never below this.</summary>
    public const int LeastVariance = 4;

    public const int Rows = 5;
}

/// <summary>The rows of the field that says what to do with a pixel in one fit.</summary>
internal static class Choice
{
    /// <summary>The background to fit it with. If that is negative, the pixel keeps its earlier results.</summary>
    public const int Background = 0;

    /// <summary>How much warmer than the air its gas is, in kelvin.</summary>
    public const int ExcessK = 1;

    /// <summary>From here on, a row for each fitted gas: 1 if the pixel lies in a cloud of it, and else 0.</summary>
    public const int Members = 2;

    /// <summary>1 in the pixels whose row holds a given whole number, and 0 in the others.</summary>
    [MethodImpl(Compile.Inline)]
    public static T Is<T>(T row, int number)
        where T : struct, ILane<T> => T.IfLess(T.Abs(row - number), 0.5f, 1f, 0f);
}

/// <summary>The rows of one gas in the field of estimates. Amounts are depths: the optical depth in the gas's strongest channel.</summary>
internal static class Estimate
{
    /// <summary>The output of the gas's filter, in standard deviations of the pixel's noise. It is positive for absorption.</summary>
    public const int Evidence = 0;

    /// <summary>How much warmer than the gas the background is, within the gas's bands.</summary>
    public const int ContrastK = 1;

    /// <summary>The evidence that a unit of depth gives for each kelvin of contrast; 0 in an unusable pixel.</summary>
    public const int Gain = 2;

    public const int Depth = 3;

    /// <summary>The inverse variance of the depth.</summary>
    public const int Precision = 4;

    public const int Rows = 5;
}

/// <summary>The pixels that a kernel works on: those that a field of <see cref="Choice"/> gives one background.</summary>
internal readonly record struct Chosen(Field Choices, int Background)
{
    [MethodImpl(Compile.Inline)]
    public T Mask<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> => Choice.Is(memory.Open(Choices)[Choice.Background], Background);

    [MethodImpl(Compile.Inline)]
    public bool Any<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> => T.AnyLess(0f, Mask<T, M>(memory));
}
