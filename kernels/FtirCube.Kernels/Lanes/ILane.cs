namespace FtirCube.Kernels;

/// <summary>
/// One float for each of some neighbouring pixels: 4, 8 or 16 in a CPU's vector, and one in a GPU's thread.
/// Kernels are generic over it, so that they read as the mathematics of a single pixel.
/// </summary>
internal interface ILane<T>
    where T : struct, ILane<T>
{
    /// <summary>
    /// True with only 16 registers, where a kernel does better to put values aside itself than to let the JIT spill them.
    /// </summary>
    static virtual bool HasFewRegisters => false;

    static abstract implicit operator T(float value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator -(T value);

    /// <summary>sum + left * right, fused where the hardware can.</summary>
    static abstract T AddProduct(T sum, T left, T right);

    /// <summary>sum - left * right, fused where the hardware can.</summary>
    static abstract T SubtractProduct(T sum, T left, T right);

    static abstract T Abs(T value);

    static abstract T Sqrt(T value);

    static abstract T Floor(T value);

    /// <summary>With a NaN, either argument may come back.</summary>
    static abstract T Min(T left, T right);

    /// <inheritdoc cref="Min"/>
    static abstract T Max(T left, T right);

    /// <summary>left &lt; right ? then : otherwise, so a NaN chooses <paramref name="otherwise"/>.</summary>
    static abstract T IfLess(T left, T right, T then, T otherwise);

    /// <summary>
    /// Whether left &lt; right in any pixel. Use it only to skip work that would change nothing, so that no result
    /// depends on which pixels share a vector.
    /// </summary>
    static abstract bool AnyLess(T left, T right);

    /// <summary>The greatest of the pixels' finite values, for the bounds of a loop that must serve them all.</summary>
    static abstract float Greatest(T value);

    /// <summary>2 to a whole power from -126 to 127.</summary>
    static abstract T PowerOfTwo(T exponent);

    /// <summary>The floor of the base-2 logarithm of a positive, normal value.</summary>
    static abstract T Exponent(T value);
}
