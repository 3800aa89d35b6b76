using System.Runtime.InteropServices;

namespace FtirCube.Kernels;

/// <summary>Hints to Linux about pages of memory. They change only the speed, so other systems and failures are ignored.</summary>
internal static unsafe partial class Pages
{
    public const int HugeBytes = 2 << 20;

    private const int DoNotNeed = 4, UseHugePages = 14;

    public static void PreferHuge(byte* start, long bytes) => Advise(start, bytes, UseHugePages);

    /// <summary>
    /// Takes a shared mapping of a file out of the page tables, on all cores. Unmapping does the same on one, under a lock that the
    /// whole process shares. The file keeps its contents.
    /// </summary>
    public static void Release(byte* start, long bytes)
    {
        const long RunBytes = 8 * HugeBytes;
        Cores.For((int)(bytes / RunBytes), run => Advise(start + run * RunBytes, RunBytes, DoNotNeed));
    }

    private static void Advise(byte* start, long bytes, int advice)
    {
        if (OperatingSystem.IsLinux())
        {
            _ = Madvise(start, (nuint)bytes, advice);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(void* address, nuint length, int advice);
}
