using FtirCube.Kernels.Cpu;

namespace FtirCube.Kernels.Gpu;

/// <summary>
/// Checks one run of a program on another device against the CPU, in blocks of pixels from all over it. No fixed tolerance suits both
/// a radiance and a small difference of large sums, so the CPU runs twice: as usual, and with <see cref="RoughLanes"/>. How far those
/// two differ tells what rounding can explain in each row.
/// </summary>
internal sealed class Trial : IDisposable
{
    private const int Block = SampleTile.BlockPixels, MostBlocks = 24;

    // An error is large if it exceeds that of most rough values several times. A few pixels may lie on the edge of a decision.
    private const float MostValues = 0.9f, Margin = 4, LeastRelativeError = 2e-6f;
    private const int PixelsPerExcuse = 64;

    // It fills what a program only writes, so that rows which it leaves alone can be told.
    private const float Unwritten = -1.2345678e-33f;

    private readonly KernelProgram program;
    private readonly int[] pixels, places;
    private readonly PixelField[] exact, rough;

    /// <summary>Must come before the run, which may overwrite its own inputs.</summary>
    public Trial(KernelProgram program, CancellationToken cancellation)
    {
        this.program = program;
        pixels = [.. BlocksOf(program)
            .SelectMany(block => Enumerable.Range(block * Block, Math.Min(Block, program.Pixels - block * Block)))];
        int[] held = program.LooksAround ? [.. Enumerable.Range(0, program.Pixels)] : pixels;
        places = program.LooksAround ? pixels : [.. Enumerable.Range(0, pixels.Length)];
        float[][] before = [.. program.Fields.Select(bound => bound.Access.HasFlag(Access.Read) ? bound.Field.Sum(PixelGroups.Singly(held))
            : [.. Enumerable.Repeat(Unwritten, held.Length * bound.Field.Rows)])];
        PixelField[] RunOn(Device device)
        {
            PixelField[] fields = [.. before.Select(values => PixelField.Of(held.Length, values.Length / held.Length, values))];
            device.Run(program.On(held.Length, fields, program.Feed is { } feed ? new PickedFeed(feed, held) : null), null, cancellation);
            return fields;
        }

        (exact, rough) = (RunOn(Device.Host), RunOn(CpuDevice.Rough));
    }

    /// <summary>After the run: where its results are wrong, or null.</summary>
    public string? FindFault()
    {
        foreach (var (slot, (field, _)) in program.Fields.Index().Where(bound => bound.Item.Access.HasFlag(Access.Write)))
        {
            float[] expected = exact[slot].Sum(PixelGroups.Singly(places)), rounded = rough[slot].Sum(PixelGroups.Singly(places));
            float[] actual = field.Sum(PixelGroups.Singly(pixels));
            for (int row = 0; row < field.Rows; row++)
            {
                int[] written = [.. pixels.Select((_, index) => index * field.Rows + row).Where(at => expected[at] != Unwritten)];
                float[] Errors(float[] values) => Array.ConvertAll(written, at => Error(expected[at], values[at]));
                if (CountWrong(Errors(actual), Errors(rounded)) is > 0 and var wrong)
                {
                    return $"in {wrong} of {pixels.Length} pixels";
                }
            }
        }

        return null;
    }

    public void Dispose() => Array.ForEach([.. exact, .. rough], field => field.Dispose());

    /// <summary>In ascending order. Up to half of them hold the program's busiest pixels.</summary>
    private static IEnumerable<int> BlocksOf(KernelProgram program)
    {
        // Golden-ratio steps cannot fall into step with tiles or with the rows of an image.
        static IEnumerable<int> Spread(int count, int among) => among <= count ? Enumerable.Range(0, among)
            : Enumerable.Range(0, count).Select(index => (int)(0.6180339887 * index % 1 * among));

        int blocks = SampleTile.Blocks(program.Pixels);
        int[] busy = [.. program.BusiestPixels.Select(pixel => pixel / Block).Distinct()];
        return Spread(MostBlocks / 2, busy.Length).Select(index => busy[index]).Append(blocks - 1).Concat(Spread(MostBlocks, blocks))
            .Distinct().Take(MostBlocks).Order();
    }

    private static float Error(float expected, float actual) => float.IsFinite(expected) && float.IsFinite(actual)
        ? Math.Max(0, Math.Abs(actual - expected) - LeastRelativeError * Math.Abs(expected))
        : float.IsFinite(expected) == float.IsFinite(actual) ? 0 : float.PositiveInfinity;

    /// <summary>The number of large errors, or 0 if rounding makes about as many.</summary>
    private static int CountWrong(float[] errors, float[] roughErrors)
    {
        Array.Sort(roughErrors);
        float limit = roughErrors is [] ? 0 : Margin * roughErrors[(int)(MostValues * roughErrors.Length)];
        int large = errors.Count(error => error > limit);
        return large > 2 * roughErrors.Count(error => error > limit) + errors.Length / PixelsPerExcuse + 2 ? large : 0;
    }

    private sealed class PickedFeed(SampleFeed whole, int[] pixels) : SampleFeed
    {
        public override Samples Samples => whole.Samples;

        public override void Read(int firstPixel, int pixelCount, Span<byte> tile)
        {
            for (int done = 0; done < pixelCount; done += Block)
            {
                whole.Read(pixels[firstPixel + done], Math.Min(Block, pixelCount - done), tile.Slice(TileBytes(done), TileBytes(1)));
            }
        }
    }
}
