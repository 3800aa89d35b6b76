using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FtirCube.Benchmarks;
using FtirCube.Benchmarks.Detection;
using FtirCube.Kernels.Gpu;

switch (args)
{
    case ["kernels", .. var options]:
        var config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
        BenchmarkRunner.Run<KernelBenchmarks>(config, options);
        return 0;
    case ["fftw"]:
        FftwComparison.Print();
        return 0;
    case ["pipeline"]:
        PipelineRatios.Print();
        return 0;
    case ["detection"]:
        new DetectionFigures().Print();
        return 0;
    case ["ablation"]:
        new DetectionFigures().PrintAblations();
        return 0;
    case ["motion"]:
        MotionErrors.Print(firstSeed: 101, seeds: 6);
        return 0;
    case ["leak-rates"]:
        LeakRateErrors.Print(firstSeed: 101, seeds: 24);
        return 0;
    case ["motion-cost"]:
        MotionCost.Print();
        return 0;
    case ["scaling"]:
        Scaling.Print();
        return 0;
    case ["cubes", var folder, var width, var height, var samples]:
        CubeFiles.Write(folder, new(1, int.Parse(samples, null), int.Parse(height, null), int.Parse(width, null)));
        return 0;
    case ["kernel-sources", var folder]:
        foreach (string kernel in KernelSources.Entries.Keys)
        {
            File.WriteAllText(Path.Combine(folder, kernel + ".cl"), KernelSources.OpenCl(kernel));
            File.WriteAllText(Path.Combine(folder, kernel + ".ptx"), KernelSources.Ptx(kernel));
        }
        return 0;
    case ["gpu-counts", var folder, var rounds]:
        GpuCounts.Print(folder, int.Parse(rounds, null));
        return 0;
    case ["every-kernel"]:
        string[] missed = EveryKernel.RunOn(GpuCatalog.OpenCl[0]);
        Console.WriteLine(missed is [] ? $"All {KernelSources.Entries.Count} kernels ran." : $"Not run: {string.Join(", ", missed)}");
        return missed.Length;
    default:
        Console.Error.WriteLine(
            "Use bench/run, or: kernels | fftw | pipeline | scaling | detection | ablation | motion | motion-cost | leak-rates"
            + " | cubes FOLDER WIDTH HEIGHT SAMPLES | kernel-sources FOLDER | gpu-counts FOLDER ROUNDS | every-kernel");
        return 2;
}
