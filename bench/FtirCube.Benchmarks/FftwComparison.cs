using System.Runtime.InteropServices;
using FtirCube.Kernels.Cpu;

namespace FtirCube.Benchmarks;

/// <summary>
/// Our FFT against FFTW's. Each side reads float32 from memory in the layout that suits it, and writes all bins in order to
/// other memory. Planning is not timed, and the results are compared.
/// </summary>
internal static unsafe partial class FftwComparison
{
    private const string Fftw = "libfftw3f.so.3", FftwThreads = "libfftw3f_threads.so.3";
    private const uint Measure = 0;

    public static void Print()
    {
        _ = InitializeThreads();
        Console.WriteLine("| Samples | Threads | Ours, us | FFTW, us | Times faster | Difference |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        foreach (int samples in (int[])[1024, 2048, 2250, 16384])
        {
            using var job = new FftJob(samples);
            foreach (int threads in new[] { 1, Environment.ProcessorCount }.Distinct())
            {
                Compare(job, samples, threads);
            }
        }
    }

    private static void Compare(FftJob job, int samples, int threads)
    {
        // Every transform's output starts on a cache line, which lets FFTW use its aligned code.
        int batch = job.Program.Pixels, distance = (samples / 2 + 8) / 8 * 8;
        var input = (float*)NativeMemory.AlignedAlloc((nuint)job.Samples.Length * sizeof(float), 64);
        var output = (float*)NativeMemory.AlignedAlloc((nuint)(batch * distance) * 2 * sizeof(float), 64);
        UseThreads(threads);
        nint plan = PlanMany(1, &samples, batch, input, null, 1, samples, output, null, 1, distance, Measure);
        job.Samples.CopyTo(new Span<float>(input, job.Samples.Length));

        var device = new CpuDevice(threads: threads);
        double[] seconds = Timing.MedianSeconds(200, () => device.Run(job.Program), () => Execute(plan));
        var ours = new float[samples + 2];
        job.Output.CopyPixels([batch - 1], ours);
        double difference = Statistics.RelativeDifference(new(output + (batch - 1) * distance * 2, ours.Length), ours);
        Console.WriteLine(
            $"| {samples:#,0} | {threads} | {1e6 * seconds[0] / batch:0.00} | {1e6 * seconds[1] / batch:0.00} | "
                + $"{seconds[1] / seconds[0]:0.00} | {difference:0e0} |");
        Destroy(plan);
        NativeMemory.AlignedFree(input);
        NativeMemory.AlignedFree(output);
    }

    [LibraryImport(FftwThreads, EntryPoint = "fftwf_init_threads")]
    private static partial int InitializeThreads();

    [LibraryImport(FftwThreads, EntryPoint = "fftwf_plan_with_nthreads")]
    private static partial void UseThreads(int threads);

    [LibraryImport(Fftw, EntryPoint = "fftwf_plan_many_dft_r2c")]
    private static partial nint PlanMany(
        int rank, int* lengths, int batch, float* input, int* inputShape, int inputStride, int inputDistance,
        float* output, int* outputShape, int outputStride, int outputDistance, uint flags);

    [LibraryImport(Fftw, EntryPoint = "fftwf_execute")]
    private static partial void Execute(nint plan);

    [LibraryImport(Fftw, EntryPoint = "fftwf_destroy_plan")]
    private static partial void Destroy(nint plan);
}
