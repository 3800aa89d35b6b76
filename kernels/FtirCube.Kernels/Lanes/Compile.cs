global using System.Runtime.CompilerServices;

namespace FtirCube.Kernels;

/// <summary>How the JIT must treat kernel code.</summary>
internal static class Compile
{
    /// <summary>For all that a kernel's inner loop calls: a vector that crosses a call goes through memory.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>For a kernel's Run and its other loops: optimized from the first call, since a whole job lasts under a second.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
}
