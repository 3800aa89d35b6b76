namespace FtirCube.Kernels.Counting;

/// <summary>The work of some kernels, for all pixels.</summary>
/// <param name="StoredBytes">Raw samples and fields, which no device holds in its cache.</param>
/// <param name="ScratchBytes">What passes from launch to launch: through memory on a GPU, through the cache on a CPU.</param>
/// <param name="Launches">On a GPU.</param>
/// <param name="LongestThreads">An estimate of the instructions of each launch's longest thread, added.</param>
internal readonly record struct Work(long Operations, long StoredBytes, long ScratchBytes, long Launches = 0, long LongestThreads = 0)
{
    public static Work operator +(Work left, Work right) => new(
        left.Operations + right.Operations, left.StoredBytes + right.StoredBytes, left.ScratchBytes + right.ScratchBytes,
        left.Launches + right.Launches, left.LongestThreads + right.LongestThreads);
}
