using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace FtirCube.Kernels.Gpu;

/// <summary>A device that ILGPU can drive.</summary>
/// <param name="Backend">cuda, opencl or emulator.</param>
/// <param name="Index">Its number among the devices of that back end.</param>
/// <param name="Name">What its driver calls it.</param>
/// <param name="MemoryBytes">All its memory.</param>
/// <param name="IsGpu">False for a CPU behind an OpenCL driver, which is slower than the SIMD path.</param>
/// <param name="Open">Takes a limit in bytes on the device memory to use, or null for the default.</param>
internal sealed record GpuCandidate(string Backend, int Index, string Name, long MemoryBytes, bool IsGpu, Func<long?, Device> Open)
{
    public string Id => $"{Backend}:{Index}";
}

/// <summary>Finds the devices of this machine. ILGPU takes long to start, so it is not even loaded where no driver is installed.</summary>
internal static class GpuCatalog
{
    private static readonly Lazy<IReadOnlyList<GpuCandidate>> CudaDevices = new(() => HasCudaDriver() ? FindCuda() : []);
    private static readonly Lazy<IReadOnlyList<GpuCandidate>> OpenClDevices = new(() => HasOpenClDriver() ? FindOpenCl() : []);

    public static IReadOnlyList<GpuCandidate> Cuda => CudaDevices.Value;

    public static IReadOnlyList<GpuCandidate> OpenCl => OpenClDevices.Value;

    /// <summary>ILGPU's own CPU accelerator: thousands of times slower than the SIMD path, and only for tests.</summary>
    public static GpuCandidate Emulator { get; } = new("emulator", 0, "ILGPU emulator", 0, false, OpenEmulator);

    public static bool HasCudaDriver() => CanLoad("libcuda.so.1", "nvcuda");

    public static bool HasOpenClDriver() => CanLoad("libOpenCL.so.1", "OpenCL", "/System/Library/Frameworks/OpenCL.framework/OpenCL");

    /// <summary>
    /// False where OpenCL's only installed drivers are known to run on CPUs, so that they need not be started to find out.
    /// </summary>
    public static bool MayHaveOpenClGpu()
    {
        const string Registry = "/etc/OpenCL/vendors";
        bool redirected = Environment.GetEnvironmentVariable("OCL_ICD_VENDORS") is not null
            || Environment.GetEnvironmentVariable("OCL_ICD_FILENAMES") is not null;
        if (redirected || !OperatingSystem.IsLinux() || !Directory.Exists(Registry))
        {
            return HasOpenClDriver();
        }
        return Array.Exists(Directory.GetFiles(Registry), file => !Path.GetFileName(file).StartsWith("pocl", StringComparison.Ordinal));
    }

    /// <summary>The settings that every kernel is compiled with.</summary>
    public static Context CreateContext(Action<Context.Builder> addDevices) =>
        Context.Create(builder => addDevices(builder.Inlining(InliningMode.Aggressive).Optimize(OptimizationLevel.O2)));

    private static bool CanLoad(params string[] libraries) => Array.Exists(libraries, library => NativeLibrary.TryLoad(library, out _));

    // A quarter stays free for the driver, the display and the stages of raw samples.
    private static long UsableBytes(long memoryBytes) => memoryBytes / 4 * 3;

    private static List<GpuCandidate> FindCuda()
    {
        var context = CreateContext(builder => builder.Cuda());
        return [.. context.Devices.OfType<CudaDevice>().Select((device, index) =>
            new GpuCandidate("cuda", index, device.Name, device.MemorySize, true, limit =>
            {
                var accelerator = device.CreateCudaAccelerator(context);
                return new GpuDevice("cuda", accelerator, limit ?? UsableBytes(accelerator.GetFreeMemory()));
            }))];
    }

    private static List<GpuCandidate> FindOpenCl()
    {
        var context = CreateContext(builder => builder.OpenCL(_ => true));
        var devices = context.Devices.OfType<CLDevice>().OrderByDescending(IsGpu);
        return [.. devices.Select((device, index) =>
            new GpuCandidate("opencl", index, device.Name, device.MemorySize, IsGpu(device), limit => OpenOpenCl(context, device, limit)))];
    }

    private static bool IsGpu(CLDevice device) => device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU);

    private static GpuDevice OpenOpenCl(Context context, CLDevice device, long? limit)
    {
        // PoCL and Oclgrind compile generic pointers but do not announce it, and ILGPU has no public way to say so.
        if (device.PlatformName is "Portable Computing Language" or "Oclgrind")
        {
            typeof(CLCapabilityContext).GetProperty(nameof(CLCapabilityContext.GenericAddressSpace))!.SetValue(device.Capabilities, true);
        }
        if (!device.Capabilities.GenericAddressSpace)
        {
            throw new DeviceException($"The driver of {device.Name} lacks the generic address space of OpenCL 2.0.");
        }
        long largestBuffer = CLAPI.CurrentAPI.GetDeviceInfo<long>(device.DeviceId, CLDeviceInfoType.CL_DEVICE_MAX_MEM_ALLOC_SIZE);
        return new("opencl", device.CreateCLAccelerator(context), limit ?? Math.Min(largestBuffer, UsableBytes(device.MemorySize)));
    }

    private static GpuDevice OpenEmulator(long? limit)
    {
        var context = CreateContext(
            builder => builder.CPU(new CPUDevice(numThreadsPerWarp: 2, numWarpsPerMultiprocessor: 1, numMultiprocessors: 1)));
        return new("emulator", context.CreateCPUAccelerator(0), limit ?? 1L << 30);
    }
}
