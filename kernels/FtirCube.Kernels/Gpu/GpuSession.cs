using System.Diagnostics;
using ILGPU;
using ILGPU.Runtime;

namespace FtirCube.Kernels.Gpu;

/// <summary>What lasts on one accelerator from program to program: streams, compiled kernels, buffers and resident fields.</summary>
internal sealed class GpuSession : IDisposable
{
    private readonly Accelerator accelerator;
    private readonly Lock gate = new();
    private readonly SampleStage?[] stages = new SampleStage?[2];

    public GpuSession(Accelerator accelerator, long arenaLimitBytes)
    {
        this.accelerator = accelerator;
        (Compute, Transfer) = (accelerator.CreateStream(), accelerator.CreateStream());
        Arena = new(accelerator, arenaLimitBytes / sizeof(float));
        Kernels = new(accelerator, Compute);
    }

    /// <summary>The only stream that touches the arena, as OpenCL leaves two queues on one buffer undefined.</summary>
    public AcceleratorStream Compute { get; }

    /// <summary>Carries the next tile's samples while <see cref="Compute"/> works.</summary>
    public AcceleratorStream Transfer { get; }

    public Arena Arena { get; }

    public GpuKernels Kernels { get; }

    public Dictionary<PixelField, ResidentField> Residents { get; } = [];

    /// <summary>Set while a profiled program runs, and kept for the downloads that follow it.</summary>
    public RunProfile? Profile { get; set; }

    /// <summary>Works on the device as its only user, and reports a driver's failure as the device's.</summary>
    public void Exclusively(Action work)
    {
        lock (gate)
        {
            try
            {
                work();
            }
            catch (Exception error) when (error is AcceleratorException or InternalCompilerException)
            {
                throw new DeviceException($"{accelerator.Name} failed: {(error.InnerException ?? error).Message}", error);
            }
        }
    }

    /// <summary>One of two stages that tiles use in turn.</summary>
    public SampleStage Stage(int tile, int bytes)
    {
        ref var stage = ref stages[tile % stages.Length];
        if (stage is null || stage.Bytes < bytes)
        {
            stage?.Dispose();
            stage = null;
            stage = new(accelerator, bytes);
        }
        return stage;
    }

    // ILGPU takes the address of what it is given and does not pin it, so another thread's garbage collection could move it.
    public unsafe void Upload(ReadOnlySpan<float> values, int offset)
    {
        long start = Stopwatch.GetTimestamp();
        fixed (float* pinned = values)
        {
            if (pinned is not null)
            {
                Arena.View.SubView(offset, values.Length).CopyFromCPU(Compute, ref *pinned, values.Length);
            }
        }
        Profile?.AddTime(RunProfile.Transfer, Stopwatch.GetTimestamp() - start);
    }

    public unsafe void Download(int offset, Span<float> values)
    {
        long start = Stopwatch.GetTimestamp();
        fixed (float* pinned = values)
        {
            Arena.View.SubView(offset, values.Length).CopyToCPU(Compute, ref *pinned, values.Length);
        }
        Profile?.AddTime(RunProfile.Transfer, Stopwatch.GetTimestamp() - start);
    }

    /// <summary>Sends every resident field home.</summary>
    public void EvictAll()
    {
        foreach (var resident in Residents.Values.ToList())
        {
            resident.Download();
            resident.Drop();
        }
    }

    public void Dispose()
    {
        try
        {
            Exclusively(EvictAll);
        }
        catch (DeviceException)
        {
            // The failure that brought us here has been reported, and the fields that it spoilt are being disposed.
            Residents.Values.ToList().ForEach(resident => resident.Drop());
        }
        Array.ForEach(stages, stage => stage?.Dispose());
        Arena.Dispose();
        Compute.Dispose();
        Transfer.Dispose();
        accelerator.Dispose();
    }
}
