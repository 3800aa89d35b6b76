using FtirCube.Kernels;
using KernelScratch = FtirCube.Kernels.Scratch;

namespace FtirCube.Tests.Kernels;

/// <summary>Runs kernels on plain arrays, one for each pixel.</summary>
internal static class Rig
{
    public static float[][] Run(Device device, float[][] pixels, Func<KernelProgram, KernelScratch, KernelScratch> addKernels)
    {
        using var input = new PixelField(pixels.Length, pixels[0].Length);
        input.Clear();
        for (int pixel = 0; pixel < pixels.Length; pixel++)
        {
            input.SetPixel(pixel, pixels[pixel]);
        }
        var program = new KernelProgram(pixels.Length);
        var rows = program.Scratch(input.Rows);
        program.Add(new LoadField(program.Reads(input), rows));
        var result = addKernels(program, rows);
        using var output = new PixelField(pixels.Length, result.Rows);
        program.Add(StoreField.All(result, program.Writes(output)));
        device.Run(program);

        var values = new float[pixels.Length * output.Rows];
        output.CopyPixels([.. Enumerable.Range(0, pixels.Length)], values);
        return [.. values.Chunk(output.Rows)];
    }

    public static float[][] Noise(int pixels, int rows, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, pixels).Select(_ => Enumerable.Range(0, rows).Select(_ => 2 * random.NextSingle() - 1).ToArray())];
    }
}
