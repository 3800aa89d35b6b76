namespace FtirCube.Kernels.Counting;

/// <summary>One pixel's float, which counts the arithmetic done on it. A fused multiply-add counts as two operations.</summary>
internal readonly record struct CountingLane(float Value) : ILane<CountingLane>
{
    [field: ThreadStatic]
    public static long Operations { get; private set; }

    public static implicit operator CountingLane(float value) => new(value);

    public static CountingLane operator +(CountingLane left, CountingLane right) => Counted(left.Value + right.Value);

    public static CountingLane operator -(CountingLane left, CountingLane right) => Counted(left.Value - right.Value);

    public static CountingLane operator *(CountingLane left, CountingLane right) => Counted(left.Value * right.Value);

    public static CountingLane operator /(CountingLane left, CountingLane right) => Counted(left.Value / right.Value);

    public static CountingLane operator -(CountingLane value) => -value.Value;

    public static CountingLane AddProduct(CountingLane sum, CountingLane left, CountingLane right) => sum + left * right;

    public static CountingLane SubtractProduct(CountingLane sum, CountingLane left, CountingLane right) => sum - left * right;

    public static CountingLane Abs(CountingLane value) => Math.Abs(value.Value);

    public static CountingLane Sqrt(CountingLane value) => Counted(MathF.Sqrt(value.Value));

    public static CountingLane Floor(CountingLane value) => Counted(MathF.Floor(value.Value));

    public static CountingLane Min(CountingLane left, CountingLane right) => Counted(Math.Min(left.Value, right.Value));

    public static CountingLane Max(CountingLane left, CountingLane right) => Counted(Math.Max(left.Value, right.Value));

    public static CountingLane IfLess(CountingLane left, CountingLane right, CountingLane then, CountingLane otherwise) =>
        Counted(left.Value < right.Value ? then.Value : otherwise.Value);

    public static bool AnyLess(CountingLane left, CountingLane right) => left.Value < right.Value;

    public static float Greatest(CountingLane value) => value.Value;

    public static CountingLane PowerOfTwo(CountingLane exponent) => Counted(MathF.ScaleB(1, (int)exponent.Value));

    public static CountingLane Exponent(CountingLane value) => Counted(MathF.ILogB(value.Value));

    private static CountingLane Counted(float result)
    {
        Operations++;
        return result;
    }
}
