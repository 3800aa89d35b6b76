using FtirCube.Kernels;
using FtirCube.Kernels.Gpu;

namespace FtirCube.Tests.Support;

internal static class TestDevices
{
    private static readonly Lazy<Device> SharedPocl = new(() => OpenPocl(null));

    /// <summary>One device for all tests, so that each kernel compiles once. Do not dispose it.</summary>
    public static Device Pocl => SharedPocl.Value;

    public static Device OpenPocl(long? memoryLimitBytes) => GpuCatalog.OpenCl.First(device => !device.IsGpu).Open(memoryLimitBytes);
}
