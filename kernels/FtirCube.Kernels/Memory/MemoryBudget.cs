namespace FtirCube.Kernels;

/// <summary>Memory that lies outside the process's own, such as a mapped file, and what gives it back.</summary>
internal readonly record struct ForeignMemory(nint Pointer, IDisposable? Owner);

/// <summary>A limit on the private memory of fields. Those that would exceed it live where <paramref name="spill"/> puts them.</summary>
internal sealed class MemoryBudget(long limitBytes, Func<long, ForeignMemory> spill)
{
    private long usedBytes;

    public long LimitBytes => limitBytes;

    public bool TryTake(long bytes)
    {
        if (Interlocked.Add(ref usedBytes, bytes) <= limitBytes)
        {
            return true;
        }
        Return(bytes);
        return false;
    }

    public void Return(long bytes) => Interlocked.Add(ref usedBytes, -bytes);

    public ForeignMemory Spill(long bytes) => spill(bytes);
}
