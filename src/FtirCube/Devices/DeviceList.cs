using FtirCube.Kernels;
using FtirCube.Kernels.Gpu;

namespace FtirCube.Devices;

/// <param name="Name">Null for a back end without a device.</param>
/// <param name="PassedOver">Why <c>auto</c> does not take it; null for the one that it takes for a large job.</param>
internal sealed record ListedDevice(string Id, string? Name, long? MemoryBytes, string? PassedOver);

internal static class DeviceList
{
    /// <summary>Those that <c>auto</c> may take, CUDA's first. OpenCL is started only when the list is read that far.</summary>
    public static IEnumerable<GpuCandidate> Cards()
    {
        Func<IEnumerable<GpuCandidate>>[] backends =
            [() => GpuCatalog.Cuda, () => DriverLibraries.MayHaveOpenClGpu() ? GpuCatalog.OpenCl : []];
        return backends.SelectMany(find => find()).Where(candidate => ReasonToPassOver(candidate) is null);
    }

    /// <summary>Every device and every missing back end. Cards are started, to see whether they work.</summary>
    public static List<ListedDevice> All()
    {
        List<ListedDevice> devices = [];
        string? chosen = null;
        void Add(string backend, IReadOnlyList<GpuCandidate> candidates, bool hasDriver)
        {
            if (candidates.Count == 0)
            {
                devices.Add(new(backend, null, null, hasDriver ? "its driver finds no device" : "no driver is installed"));
            }
            foreach (var candidate in candidates)
            {
                string? reason = ReasonToPassOver(candidate) ?? candidate.OpenShared().Fault
                    ?? (chosen is null ? null : $"{chosen} comes first; a campaign uses both");
                chosen = reason is null ? candidate.Id : chosen;
                devices.Add(new(candidate.Id, candidate.Name, candidate.MemoryBytes > 0 ? candidate.MemoryBytes : null, reason));
            }
        }
        Add("cuda", GpuCatalog.Cuda, DriverLibraries.HasCuda);
        Add("opencl", GpuCatalog.OpenCl, DriverLibraries.HasOpenCl);
        Add("emulator", [GpuCatalog.Emulator], true);
        devices.Insert(0, new(
            "cpu", Device.Host.Name, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
            chosen is null ? null : $"{chosen} works; the CPU takes jobs too small to repay its start, and part of a campaign"));
        return devices;
    }

    /// <summary>Why <c>auto</c> would not even try a device.</summary>
    private static string? ReasonToPassOver(GpuCandidate candidate) => candidate switch
    {
        { Kind: GpuKind.Processor } => "it runs on the CPU, where the SIMD path is faster",
        { Kind: GpuKind.Integrated } => "it is integrated, and shares the memory whose speed limits the CPU too",
        { Backend: "opencl" } when GpuCatalog.Cuda.Any(card => card.Name == candidate.Name) => "the same card is driven through CUDA",
        _ => null,
    };
}
