using System.Runtime.InteropServices;

namespace FtirCube.Kernels;

/// <summary>
/// Aligned native memory from a pool. Touching fresh pages costs more than the arithmetic done on them, so cube after cube
/// gets the same ones.
/// </summary>
internal sealed unsafe class HostBuffer : IDisposable
{
    private const long HugePageBytes = Pages.HugeBytes;
    private static readonly List<(nint Pointer, long Bytes)> Idle = [];
    private readonly long bytes;
    private nint pointer;

    private HostBuffer(nint pointer, long bytes) => (this.pointer, this.bytes) = (pointer, bytes);

    ~HostBuffer() => NativeMemory.AlignedFree((void*)pointer);

    public byte* Pointer => (byte*)pointer;

    /// <summary>The buffer holds whatever its last user left in it.</summary>
    public static HostBuffer Rent(long bytes)
    {
        lock (Idle)
        {
            int index = Idle.FindLastIndex(idle => idle.Bytes == bytes);
            if (index >= 0)
            {
                var buffer = new HostBuffer(Idle[index].Pointer, bytes);
                Idle.RemoveAt(index);
                return buffer;
            }
            FreeOldest(bytes);
        }
        return new(Allocate(bytes), bytes);
    }

    public void Dispose()
    {
        nint returned = Interlocked.Exchange(ref pointer, 0);
        if (returned != 0)
        {
            lock (Idle)
            {
                Idle.Add((returned, bytes));
            }
        }
        GC.SuppressFinalize(this);
    }

    /// <summary>Makes room for a new buffer, so that the pool does not grow while sizes change.</summary>
    private static void FreeOldest(long bytes)
    {
        const int KeptSmallBuffers = 256;
        for (int index = 0; index < Idle.Count && bytes > 0; index++)
        {
            // A large buffer is too valuable to give up for a small one.
            bool comparable = Idle[index].Bytes >= HugePageBytes && Idle[index].Bytes <= 4 * bytes && bytes >= 8 * HugePageBytes;
            if (comparable || Idle.Count > KeptSmallBuffers || bytes >= 32 * HugePageBytes)
            {
                bytes -= Idle[index].Bytes;
                NativeMemory.AlignedFree((void*)Idle[index].Pointer);
                Idle.RemoveAt(index--);
            }
        }
    }

    private static nint Allocate(long bytes)
    {
        bool huge = OperatingSystem.IsLinux() && bytes >= HugePageBytes;
        void* memory = NativeMemory.AlignedAlloc((nuint)bytes, (nuint)(huge ? HugePageBytes : 64));
        if (huge)
        {
            Pages.PreferHuge((byte*)memory, bytes);
        }
        return (nint)memory;
    }
}
