using FtirCube.Kernels.Counting;
using FtirCube.Kernels.Cpu;
using FtirCube.Kernels.Gpu;

namespace FtirCube.Kernels;

/// <summary>A kernel with its arguments, in a form that a list can hold. It is where a kernel meets each lane type.</summary>
internal abstract unsafe class Launch(int parts)
{
    /// <summary>See <see cref="KernelProgram.Add"/>.</summary>
    public int Parts => parts;

    public abstract int Steps { get; }

    /// <summary>How many threads can share one step.</summary>
    public abstract int MostBusy { get; }

    public abstract string Name { get; }

    /// <summary>The folder of its kernel, such as "Fourier".</summary>
    public abstract string Stage { get; }

    /// <summary>Such as "ApplyWindow" or "FftPass.Radix8".</summary>
    public static string NameOf(Type kernel) =>
        string.Join('.', kernel.GenericTypeArguments.Select(argument => argument.Name).Prepend(kernel.Name.Split('`')[0]));

    public abstract void Run(int lanes, CpuCursors* cursors, int part);

    public abstract Action<GpuTile> CompileFor(GpuKernels kernels, KernelProgram program);

    public abstract void Run(CountingMemory memory, int step);
}

internal sealed unsafe class Launch<TKernel>(TKernel kernel, int parts) : Launch(parts)
    where TKernel : unmanaged, IKernel
{
    private readonly int stepsPerPart = kernel.Steps / parts;

    public override int Steps => kernel.Steps;

    public override int MostBusy => kernel is ITeamKernel team ? team.MostBusy : 1;

    public override string Name => NameOf(typeof(TKernel));

    public override string Stage => typeof(TKernel).Namespace!.Split('.')[^1];

    public override void Run(int lanes, CpuCursors* cursors, int part)
    {
        int first = part * stepsPerPart, end = first + stepsPerPart;
        switch (lanes)
        {
            case 16:
                kernel.Run<Lanes16, CpuMemory<Lanes16>>(new(cursors), first, end);
                break;
            case 8:
                kernel.Run<Lanes8, CpuMemory<Lanes8>>(new(cursors), first, end);
                break;
            case 4 when cursors->IsRough:
                kernel.Run<RoughLanes, CpuMemory<RoughLanes>>(new(cursors), first, end);
                break;
            default:
                kernel.Run<Lanes4, CpuMemory<Lanes4>>(new(cursors), first, end);
                break;
        }
    }

    public override Action<GpuTile> CompileFor(GpuKernels kernels, KernelProgram program) => kernels.For(program, kernel);

    public override void Run(CountingMemory memory, int step) => kernel.Run<CountingLane, CountingMemory>(memory, step, step + 1);
}
