using FtirCube.Kernels;
using FtirCube.Kernels.Fourier;

namespace FtirCube.Benchmarks;

/// <summary>A batch of real transforms from one field to another: every bin, in order.</summary>
internal sealed class FftJob : IDisposable
{
    /// <summary>8 MB in and 8 MB out: more than the cores' own caches hold.</summary>
    private const int Values = 1 << 21;

    private readonly PixelField input;

    public FftJob(int samples)
    {
        int pixels = Values / samples / 64 * 64;
        var random = new Random(1);
        Samples = [.. Enumerable.Range(0, pixels * samples).Select(_ => random.NextSingle())];
        (input, Output, Program) = (new(pixels, samples), new(pixels, samples + 2), new(pixels));
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            input.SetPixel(pixel, Samples.AsSpan(pixel * samples, samples));
        }
        Scratch points = Program.Scratch(samples), bins = Program.Scratch(samples + 2);
        Program.Add(new LoadField(Program.Reads(input), points));
        new RealFft(samples, 0, samples / 2 + 1, 0).AddTo(Program, points, bins);
        Program.Add(StoreField.All(bins, Program.Writes(Output)));
    }

    /// <summary>The same input, transform after transform.</summary>
    public float[] Samples { get; }

    public KernelProgram Program { get; }

    public PixelField Output { get; }

    public void Dispose()
    {
        input.Dispose();
        Output.Dispose();
    }
}
