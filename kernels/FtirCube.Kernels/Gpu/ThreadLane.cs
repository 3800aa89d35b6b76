using ILGPU;

namespace FtirCube.Kernels.Gpu;

/// <summary>The one pixel of a GPU thread. The driver's compiler fuses products and sums.</summary>
internal readonly struct ThreadLane(float value) : ILane<ThreadLane>
{
    public readonly float Value = value;

    public static implicit operator ThreadLane(float value) => new(value);

    public static ThreadLane operator +(ThreadLane left, ThreadLane right) => left.Value + right.Value;

    public static ThreadLane operator -(ThreadLane left, ThreadLane right) => left.Value - right.Value;

    public static ThreadLane operator *(ThreadLane left, ThreadLane right) => left.Value * right.Value;

    public static ThreadLane operator /(ThreadLane left, ThreadLane right) => left.Value / right.Value;

    public static ThreadLane operator -(ThreadLane value) => -value.Value;

    public static ThreadLane AddProduct(ThreadLane sum, ThreadLane left, ThreadLane right) => sum.Value + left.Value * right.Value;

    public static ThreadLane SubtractProduct(ThreadLane sum, ThreadLane left, ThreadLane right) => sum.Value - left.Value * right.Value;

    public static ThreadLane Abs(ThreadLane value) => IntrinsicMath.Abs(value.Value);

    public static ThreadLane Sqrt(ThreadLane value) => MathF.Sqrt(value.Value);

    public static ThreadLane Floor(ThreadLane value) => MathF.Floor(value.Value);

    public static ThreadLane Min(ThreadLane left, ThreadLane right) => IntrinsicMath.Min(left.Value, right.Value);

    public static ThreadLane Max(ThreadLane left, ThreadLane right) => IntrinsicMath.Max(left.Value, right.Value);

    public static ThreadLane IfLess(ThreadLane left, ThreadLane right, ThreadLane then, ThreadLane otherwise) =>
        ILGPU.Util.Utilities.Select(left.Value < right.Value, then.Value, otherwise.Value);

    public static bool AnyLess(ThreadLane left, ThreadLane right) => left.Value < right.Value;

    public static float Greatest(ThreadLane value) => value.Value;

    public static ThreadLane PowerOfTwo(ThreadLane exponent) => Interop.IntAsFloat((uint)(((int)exponent.Value + 127) << 23));

    public static ThreadLane Exponent(ThreadLane value) => ((int)Interop.FloatAsInt(value.Value) >> 23) - 127;
}
