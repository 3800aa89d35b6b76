using System.Reflection;
using FtirCube.Kernels.Fourier;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace FtirCube.Kernels.Gpu;

/// <summary>Compiles kernels without a device, so that what a GPU would run can be inspected.</summary>
internal static class KernelSources
{
    /// <summary>The entry point of every kernel in this assembly, by name.</summary>
    public static IReadOnlyDictionary<string, MethodInfo> Entries { get; } = FindEntries();

    public static string Ptx(string kernel)
    {
        using var context = GpuCatalog.CreateContext(_ => { });
        using var backend = new PTXBackend(context, CudaArchitecture.SM_80, CudaInstructionSet.ISA_78, null!);
        return ((PTXCompiledKernel)Compile(backend, kernel)).PTXAssembly;
    }

    public static string OpenCl(string kernel)
    {
        using var context = GpuCatalog.CreateContext(_ => { });
        using var backend = new CLBackend(
            context, new CLCapabilityContext(false, false, true, false, false), CLDeviceVendor.AMD, new(2, 0));
        return ((CLCompiledKernel)Compile(backend, kernel)).Source;
    }

    private static CompiledKernel Compile(Backend backend, string kernel) =>
        backend.Compile(EntryPointDescription.FromImplicitlyGroupedKernel(Entries[kernel]), KernelSpecialization.Empty);

    private static SortedDictionary<string, MethodInfo> FindEntries()
    {
        static IEnumerable<Type> Implementing(Type contract) =>
            typeof(IKernel).Assembly.GetTypes().Where(type => type.IsValueType && type.IsAssignableTo(contract));

        var entries = new SortedDictionary<string, MethodInfo>(StringComparer.Ordinal)
        {
            ["Gather"] = typeof(GpuKernels).GetMethod(nameof(GpuKernels.GatherEntry))!,
        };
        foreach (var kernel in Implementing(typeof(IKernel)))
        {
            var perRadix = Implementing(typeof(IButterfly)).Select(radix => kernel.MakeGenericType(radix));
            foreach (var type in kernel.IsGenericType ? perRadix : [kernel])
            {
                entries[Launch.NameOf(type)] = typeof(GpuKernels).GetMethod(nameof(GpuKernels.Entry))!.MakeGenericMethod(type);
            }
        }
        return entries;
    }
}
