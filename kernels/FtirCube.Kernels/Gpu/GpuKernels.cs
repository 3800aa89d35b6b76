using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using ILGPU;
using ILGPU.Runtime;

namespace FtirCube.Kernels.Gpu;

/// <summary>A compiled kernel with its arguments.</summary>
/// <param name="Variant">Tells uses of one kernel apart that run different parts of its code.</param>
internal sealed record GpuLaunch(string Stage, string Name, Action<GpuTile> Start, string Variant = "");

/// <summary>Compiles each kernel for one accelerator when it is first needed, and keeps it. Any thread may ask.</summary>
internal sealed class GpuKernels(Accelerator accelerator, AcceleratorStream stream, GpuLimits limits)
{
    // Half of a full group, so that a kernel with one thread for each pixel still has hundreds of them.
    private readonly int stepThreads = limits.GroupThreads / 2;
    private readonly ConcurrentDictionary<MethodInfo, Lazy<Delegate>> compiled = [];
    private long compileTicks;

    public double CompileSeconds => (double)Interlocked.Read(ref compileTicks) / Stopwatch.Frequency;

    public List<GpuLaunch> For(KernelProgram program)
    {
        List<GpuLaunch> launches = [];
        for (int index = 0; index < program.Launches.Length;)
        {
            var (launch, fusion) = (program.Launches[index], limits.FusionAt(program, index));
            launches.Add(fusion is null ? new(launch.Stage, launch.Name, launch.CompileFor(this, program)) : For(program, fusion));
            index += fusion?.Launches ?? 1;
        }

        return launches;
    }

    public Action<GpuTile> For<TKernel>(KernelProgram program, TKernel kernel)
        where TKernel : unmanaged, IKernel
    {
        var entry = EntryOf<TKernel>.Method;
        if (kernel is ITeamKernel)
        {
            int shift = limits.PixelShift(program);
            var start = Compiled<Action<AcceleratorStream, KernelConfig, ArrayView<float>, ArrayView<float>, TileLayout, int, TKernel>>(
                entry);
            return tile => start(
                stream, new(tile.Layout.Pixels >> shift, limits.GroupThreads), tile.Arena, tile.Samples, tile.Layout, shift, kernel);
        }

        var inSteps = Compiled<Action<AcceleratorStream, Index1D, ArrayView<float>, ArrayView<float>, TileLayout, TKernel>>(entry);
        return tile => inSteps(stream, checked(tile.Layout.Pixels * kernel.Steps), tile.Arena, tile.Samples, tile.Layout, kernel);
    }

    /// <inheritdoc cref="GpuEntries.Gather"/>
    public void Gather(ArrayView<float> arena, int origin, int rows, int lists, int groups) =>
        Compiled<Action<AcceleratorStream, Index1D, ArrayView<float>, int, int, int, int>>(GpuEntries.OfGather)(
            stream, groups * rows, arena, origin, rows, lists, groups);

    private GpuLaunch For(KernelProgram program, Fusion fusion)
    {
        var start = Compiled<Action<AcceleratorStream, KernelConfig, ArrayView<float>, TileLayout, int, FusedTransform>>(
            GpuEntries.OfFusedTransform);
        int shift = limits.PixelShift(program, fusion);
        var parts = program.Launches.Slice(fusion.FirstLaunch, fusion.Launches).ToArray();
        return new(
            parts[0].Stage, nameof(FusedTransform),
            tile => start(stream, new(tile.Layout.Pixels >> shift, limits.GroupThreads), tile.Arena, tile.Layout, shift, fusion.Transform),
            string.Join(' ', parts.Select(part => part.Name)));
    }

    private TStart Compiled<TStart>(MethodInfo entry)
        where TStart : Delegate => (TStart)compiled.GetOrAdd(entry, _ => new(() =>
        {
            long start = Stopwatch.GetTimestamp();
            var code = KernelSources.Compile(entry, accelerator);
            var kernel = code.IndexType == IndexType.KernelConfig ? accelerator.LoadKernel(code)
                : accelerator.LoadImplicitlyGroupedKernel(code, stepThreads);
            Interlocked.Add(ref compileTicks, Stopwatch.GetTimestamp() - start);
            return kernel.CreateLauncherDelegate<TStart>();
        })).Value;

    private static class EntryOf<TKernel>
    {
        public static readonly MethodInfo Method = GpuEntries.Of(typeof(TKernel));
    }
}
