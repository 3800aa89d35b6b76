namespace FtirCube.Kernels;

/// <summary>
/// One step of per-pixel mathematics, written once for every device. Its fields are its arguments: ints, floats, enums and
/// the handles that a <see cref="KernelProgram"/> gives out. No bools, doubles, arrays or references, which GPUs cannot take.
/// </summary>
internal interface IKernel
{
    /// <summary>The number of independent pieces of one pixel's work. A GPU gives each its own thread.</summary>
    int Steps { get; }

    /// <summary>Does the steps from <paramref name="first"/> up to but not including <paramref name="end"/>.</summary>
    void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>;
}
