using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Reflection;
using FtirCube.Kernels.Fourier;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.IR.Transformations;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace FtirCube.Kernels.Gpu;

/// <summary>Compiles kernels, also without a device, so that what a GPU would run can be inspected.</summary>
internal static class KernelSources
{
    // Cards of one kind share their code.
    private static readonly ConcurrentDictionary<(MethodInfo Entry, string Target), CompiledKernel> Compiled = [];

    /// <summary>The entry point of every kernel in this assembly, by name.</summary>
    public static IReadOnlyDictionary<string, MethodInfo> Entries => field ??= FindEntries();

    public static string Ptx(string kernel) => TextOf((PTXCompiledKernel)Compile(
        Entries[kernel], context => new PTXBackend(context, CudaArchitecture.SM_80, CudaInstructionSet.ISA_78, null!)));

    public static string OpenCl(string kernel) => TextOf((CLCompiledKernel)Compile(
        Entries[kernel], context => new CLBackend(context, new(false, false, true, false, false), CLDeviceVendor.AMD, new(2, 0))));

    public static CompiledKernel Compile(MethodInfo entry, Accelerator accelerator) => accelerator switch
    {
        CudaAccelerator card => Compiled.GetOrAdd((entry, $"{card.Architecture} {card.InstructionSet}"), _ => Compile(
            entry, context => new PTXBackend(context, card.Capabilities, card.Architecture, card.InstructionSet, null))),
        CLAccelerator card => Compiled.GetOrAdd((entry, $"{card.Device.PlatformName} {card.Name}"), _ => Compile(
            entry, context => new CLBackend(context, card.Capabilities, card.Vendor, card.CLStdVersion))),
        _ => accelerator.CompileKernel(Describe(entry)),
    };

    private static EntryPointDescription Describe(MethodInfo entry) => entry.GetParameters()[0].ParameterType == typeof(Index1D)
        ? EntryPointDescription.FromImplicitlyGroupedKernel(entry) : EntryPointDescription.FromExplicitlyGroupedKernel(entry);

    /// <summary>
    /// Each kernel gets a context of its own. Within one, ILGPU confuses structs that have the same numbers in different nests, so the
    /// code would depend on what was compiled before. It has three more faults, and no public way to mend them.
    /// </summary>
    private static CompiledKernel Compile(MethodInfo entry, Func<Context, Backend> createBackend)
    {
        using var context = GpuCatalog.CreateContext(_ => { });
        using var backend = createBackend(context);

        // Its placing of code can move a load past a barrier or a store. The drivers' compilers do that job in any case.
        PassesOf(backend) = [.. PassesOf(backend).Select(passes =>
            Transformer.Create(passes.Configuration, passes.Transformations.RemoveAll(pass => pass is CodePlacement)))];
        var code = backend.Compile(Describe(entry), KernelSpecialization.Empty);
        if (code is PTXCompiledKernel ptx)
        {
            // It calls every branch uniform, and PTX leaves undefined what one does on which a warp's threads part.
            TextOf(ptx) = $"// {GpuEntries.NameOf(entry)}\n{ptx.PTXAssembly.Replace(".uni", "", StringComparison.Ordinal)}";
        }
        else if (code is CLCompiledKernel openCl)
        {
            // Its barriers leave shared memory unordered.
            const string Fence = "CLK_GLOBAL_MEM_FENCE";
            TextOf(openCl) = openCl.Source.Replace(Fence, $"{Fence} | CLK_LOCAL_MEM_FENCE", StringComparison.Ordinal);
        }

        return code;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "<KernelTransformers>k__BackingField")]
    private static extern ref ImmutableArray<Transformer> PassesOf(Backend backend);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "<PTXAssembly>k__BackingField")]
    private static extern ref string TextOf(PTXCompiledKernel kernel);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "<Source>k__BackingField")]
    private static extern ref string TextOf(CLCompiledKernel kernel);

    private static SortedDictionary<string, MethodInfo> FindEntries()
    {
        static IEnumerable<Type> Implementing(Type contract) =>
            typeof(IKernel).Assembly.GetTypes().Where(type => type.IsValueType && type.IsAssignableTo(contract));

        var kernels = Implementing(typeof(IKernel)).SelectMany(kernel =>
            kernel.IsGenericType ? Implementing(typeof(IButterfly)).Select(radix => kernel.MakeGenericType(radix)) : [kernel]);
        MethodInfo[] entries = [.. kernels.Select(GpuEntries.Of), GpuEntries.OfFusedTransform, GpuEntries.OfGather];
        return new(entries.ToDictionary(GpuEntries.NameOf), StringComparer.Ordinal);
    }
}
