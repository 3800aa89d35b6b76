using FtirCube.Algebra;
using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>
/// The stage "pool": averages depths over ever wider neighbourhoods, weighted by their precision, and gives each pixel the best score
/// of any width that the narrower ones do not contradict (Lepski 1991). A cloud of many pixels is so found where no single one shows it.
/// </summary>
internal static class Pooling
{
    // Gases are pooled in batches whose working space has about this many pixels.
    private const int PixelsPerBatch = 1 << 20;

    // With fewer gas-free cells, their scores' spread is taken to be the noise's.
    private const int LeastFreeCells = 32;

    /// <summary>The sums of the squared weights of the filter, with its taps 1, 2 and 4 pixels apart and applied in turn.</summary>
    public static ReadOnlySpan<float> NoiseShares => [1, 0.07477f, 0.01525f, 0.003643f];

    /// <summary>How many widths an image has room for, the pixel itself included.</summary>
    public static int Widths(int height, int width, int most) => 1 + Math.Clamp(int.Log2(Math.Min(height, width)), 0, most);

    /// <summary>Each gas's score in each pixel.</summary>
    public static float[][] Scores(PixelFit fit, ScoreScales scales, float seed)
    {
        using var scores = fit.Device.CreateField(fit.Traits.Count, Math.Max(1, fit.Conditions.Gases.Length));
        Run(fit, scales, scores, Math.Max(fit.Conditions.Tuning.StrongScore, 1.5f * seed), null);
        return Cores.Map(fit.Conditions.Gases.Length, scores.Row);
    }

    /// <summary>The scales of a fit's own scores, in some gas-free places for each background.</summary>
    public static ScoreScales Measure(PixelFit fit, int widths, int[][] free)
    {
        using var scores = fit.Device.CreateField(fit.Traits.Count, Math.Max(1, fit.Conditions.Gases.Length));
        ScoreScales plain = ScoreScales.Of(fit.Conditions.Gases.Length, Enumerable.Repeat(1.0, widths));
        ScoreScales measured = ScoreScales.Of(fit.Conditions.Gases.Length, Enumerable.Repeat(1.0, widths));
        Run(fit, plain, scores, float.MaxValue, (width, firstGas, gases) => Cores.For(gases, 4, index =>
        {
            var row = new FieldRow(scores, firstGas + index);
            foreach (var (background, cells) in free.Index().Where(cells => cells.Item.Length >= LeastFreeCells))
            {
                var (centre, spread) = Quantiles.CentreAndSpread(Array.ConvertAll(cells, cell => row[cell]));
                int place = (firstGas + index) * ScoreScales.PerGas + 2 * background;
                measured.Widths[width][place] = centre;
                measured.Widths[width][place + 1] = Math.Clamp(spread, 1, fit.Conditions.Tuning.MostSpread);
            }
        }));
        return measured;
    }

    /// <param name="readWidth">If given, each width's own signed scores are kept, and it is told when to read them.</param>
    private static void Run(PixelFit fit, ScoreScales scales, PixelField scores, float strong, Action<int, int, int>? readWidth)
    {
        var (traits, conditions, tuning) = (fit.Traits, fit.Conditions, fit.Conditions.Tuning);
        int batch = Math.Clamp(PixelsPerBatch / traits.Count, 1, Math.Max(1, conditions.Gases.Length));
        using PixelField planes = fit.Device.CreateField(traits.Count, PoolingWidth.Rows * batch);
        using PixelField spread = fit.Device.CreateField(traits.Count, 2 * batch);
        for (int first = 0; first < conditions.Gases.Length; first += batch)
        {
            int gases = Math.Min(batch, conditions.Gases.Length - first);
            PoolingWidth Width(KernelProgram program, int width) => new(
                NoiseShares[width], program.Table(scales.Widths[width].AsSpan(first * ScoreScales.PerGas)), strong,
                Highest: width == 0 ? float.MaxValue : strong, readWidth is null ? tuning.Consistency : float.MaxValue,
                conditions.SeeksTemperature && readWidth is null ? tuning.Handicap : float.MaxValue, readWidth is null ? 1 : 0,
                program.Reads(fit.Fields.Traits), width == 0 ? program.Writes(planes) : program.Updates(planes),
                (width, first) == (0, 0) ? program.Writes(scores) : program.Updates(scores), first);

            var start = new KernelProgram(traits.Count);
            start.Add(new StartPooling(start.Reads(fit.Fields.Estimates), conditions.SeeksTemperature ? tuning.PooledContrastK
                : 0, Width(start, 0), gases));
            fit.Run(start);
            readWidth?.Invoke(0, first, gases);
            for (int width = 1, gap = 1; width < scales.Widths.Length; width++, gap *= 2)
            {
                KernelProgram across = new(traits.Count), down = new(traits.Count);
                across.Add(new PoolAcross(
                    across.Reads(fit.Fields.Traits), traits.Width, gap, across.ReadsAround(planes), across.Writes(spread), gases));
                down.Add(new PoolDown(down.ReadsAround(spread), traits.Height, traits.Width, gap, Width(down, width), gases));
                fit.Run(across);
                fit.Run(down);
                readWidth?.Invoke(width, first, gases);
            }
        }
    }
}
