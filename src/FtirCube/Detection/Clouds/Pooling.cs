using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>
/// Averages depths over ever wider neighbourhoods, weighted by their precision, and gives each pixel the best score of any
/// width. A cloud that fills many pixels is so found where no single one shows it.
/// </summary>
internal sealed class Pooling
{
    public const int MaxLevels = 3;

    private const int LeastFreePixels = 32;

    // The best of several scores scatters less than each does, but less than this only by chance.
    private const double LeastUnit = 0.75;

    // A pixel this clear counts half in wider averages, which would carry its cloud far beyond the edge. Averages
    // count only up to this score, or a cloud's rim would outscore its core.
    private const float StrongScore = 10;

    // Nor may a wider average claim more gas than this many standard deviations above what a narrower one allows.
    private const float Consistency = 2.5f;

    // The sums of the squared weights of the filters (1 4 6 4 1) / 16, spread to 1, 2 and 4 pixels and applied in turn.
    private static readonly float[] NoiseShares = [1, 0.07477f, 0.01525f, 0.003643f];

    // The planes have a margin of zeros, so that the filters need no special cases.
    private const int Margin = 2 << (MaxLevels - 1);

    private readonly int height, width, stride, levels;
    private readonly int[] freePixels;
    private readonly float[] shared, inside;

    /// <summary>Prepares for maps of one size.</summary>
    /// <param name="height">Of the maps.</param>
    /// <param name="width">Of the maps.</param>
    /// <param name="levels">The number of widths besides the pixel itself, up to <see cref="MaxLevels"/>.</param>
    /// <param name="freePixels">Pixels believed free of gas, whose scores set the zero and the unit. May be none.</param>
    /// <param name="sharedVariance">
    /// At a row and column, the variance of the errors that neighbours share and no average removes, where the noise's is 1.
    /// </param>
    public Pooling(int height, int width, int levels, int[] freePixels, Func<int, int, float> sharedVariance)
    {
        (this.height, this.width, stride, this.levels, this.freePixels) = (height, width, width + Margin, levels, freePixels);
        shared = new float[End + Vector<float>.Count];
        inside = new float[shared.Length];
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                (shared[Start + y * stride + x], inside[Start + y * stride + x]) = (sharedVariance(y, x), 1);
            }
        }
    }

    public int Width => width;

    public float SharedVariance(int pixel) => shared[Start + pixel / width * stride + pixel % width];

    private int Start => Margin * stride;

    private int End => Start + height * stride;

    /// <summary>Writes each pixel's score; 0 where it has no estimate of its own. Averages can always reach the seed.</summary>
    public void Score(GasEstimates estimates, Span<float> scores, float seedScore)
    {
        float strong = Math.Max(StrongScore, 1.5f * seedScore);
        var planes = new Planes(End + Start + Vector<float>.Count);
        Load(estimates, planes);
        for (int level = 0; level <= levels; level++)
        {
            if (level > 0)
            {
                Blur(planes.Sum, planes.Spare, 1 << (level - 1));
                Blur(planes.Weight, planes.Spare, 1 << (level - 1));
            }
            var (zero, unit) = Calibrate(planes, NoiseShares[level]);
            Compare(planes, zero, Math.Max(1, unit), NoiseShares[level], strong, level == 0 ? float.MaxValue : strong);
        }
        Store(estimates, planes.Best, scores);
        planes.Return();
    }

    /// <summary>The median and standard deviation of a map over the free pixels, or 0 and 1 if they are too few.</summary>
    public (float Zero, float Unit) Level(float[] map)
    {
        float[] values = Array.FindAll(Array.ConvertAll(freePixels, pixel => map[pixel]), value => value != 0);
        if (values.Length < LeastFreePixels)
        {
            return (0, 1);
        }
        float high = Quantiles.Select(values, 1 - Quantiles.BelowOneSigma);
        double unit = (high - Quantiles.Select(values, Quantiles.BelowOneSigma)) / 2;
        return (Quantiles.Select(values, 0.5), (float)Math.Max(LeastUnit, unit));
    }

    private void Load(GasEstimates estimates, Planes planes)
    {
        float[] depth = estimates.Depth, precision = estimates.Precision, sum = planes.Sum;
        for (int y = 0; y < height; y++)
        {
            precision.AsSpan(y * width, width).CopyTo(planes.Weight.AsSpan(Start + y * stride));
            for (int pixel = y * width, at = Start + y * stride; pixel < (y + 1) * width; pixel++, at++)
            {
                sum[at] = depth[pixel] * precision[pixel];
            }
        }
    }

    private void Store(GasEstimates estimates, float[] best, Span<float> scores)
    {
        float[] precision = estimates.Precision;
        for (int y = 0; y < height; y++)
        {
            for (int pixel = y * width, at = Start + y * stride; pixel < (y + 1) * width; pixel++, at++)
            {
                scores[pixel] = precision[pixel] > 0 ? best[at] : 0;
            }
        }
    }

    private void Blur(float[] plane, float[] spare, int step)
    {
        Filter(plane, spare, step);
        Filter(spare, plane, step * stride);
    }

    [MethodImpl(Compile.Hot)]
    private void Filter(float[] source, float[] destination, int step)
    {
        ref float first = ref source[0];
        for (nuint at = (nuint)Start, end = (nuint)End, near = (nuint)step; at < end; at += (nuint)Vector<float>.Count)
        {
            var outer = Vector.LoadUnsafe(ref first, at - 2 * near) + Vector.LoadUnsafe(ref first, at + 2 * near);
            var inner = Vector.LoadUnsafe(ref first, at - near) + Vector.LoadUnsafe(ref first, at + near);
            (outer * (1f / 16) + inner * (4f / 16) + Vector.LoadUnsafe(ref first, at) * (6f / 16)).CopyTo(destination, (int)at);
        }
    }

    /// <summary>The median of the free pixels' scores, and their spread on the low side, which gas does not reach.</summary>
    private (float Zero, float Unit) Calibrate(Planes planes, float variance)
    {
        float[] scores = new float[freePixels.Length];
        int count = 0;
        foreach (int pixel in freePixels)
        {
            int at = Start + pixel / width * stride + pixel % width;
            if (planes.Weight[at] > 0)
            {
                scores[count++] = planes.Sum[at] / MathF.Sqrt(planes.Weight[at] * (variance + shared[at]));
            }
        }
        if (count < LeastFreePixels)
        {
            return (0, 1);
        }
        float median = Quantiles.Select(scores.AsSpan(0, count), 0.5);
        return (median, median - Quantiles.Select(scores.AsSpan(0, count / 2 + 1), 2 * Quantiles.BelowOneSigma));
    }

    /// <summary>Scores one level, keeps the best so far, and fades the strong pixels out of the next.</summary>
    [MethodImpl(Compile.Hot)]
    private void Compare(Planes planes, float zero, float unit, float variance, float strong, float highest)
    {
        Vector<float> none = Vector<float>.Zero, all = Vector<float>.One;
        for (int at = Start, end = End; at < end; at += Vector<float>.Count)
        {
            Vector<float> sum = new(planes.Sum, at), weight = new(planes.Weight, at), ceiling = new(planes.Ceiling, at);
            var inverse = all / (weight + new Vector<float>(1e-20f));
            var noise = Vector.SquareRoot(inverse * (new Vector<float>(shared, at) + new Vector<float>(variance)));
            Vector<float> depth = sum * inverse - noise * zero, sigma = noise * unit;
            var score = Vector.MinNative(depth, ceiling) / sigma;
            Vector.MaxNative(new(planes.Best, at), Vector.MinNative(score, new(highest))).CopyTo(planes.Best, at);
            Vector.MinNative(ceiling, depth + sigma * Consistency).CopyTo(planes.Ceiling, at);

            // A sharp cut would show as a grid through the gaps of the wider filters.
            var kept = Vector.ClampNative(all * 1.5f - score * (1 / strong), none, new(inside, at));
            (sum * kept).CopyTo(planes.Sum, at);
            (weight * kept).CopyTo(planes.Weight, at);
        }
    }

    /// <summary>Borrowed maps with margins.</summary>
    private sealed class Planes(int length)
    {
        /// <summary>Depth times precision.</summary>
        public float[] Sum { get; } = Rent(length);

        public float[] Weight { get; } = Rent(length);

        public float[] Spare { get; } = Rent(length);

        public float[] Best { get; } = Rent(length, float.MinValue);

        /// <summary>The greatest depth that the narrower averages allow.</summary>
        public float[] Ceiling { get; } = Rent(length, float.MaxValue);

        public void Return() =>
            Array.ForEach([Sum, Weight, Spare, Best, Ceiling], plane => ArrayPool<float>.Shared.Return(plane));

        private static float[] Rent(int length, float value = 0)
        {
            float[] plane = ArrayPool<float>.Shared.Rent(length);
            plane.AsSpan(0, length).Fill(value);
            return plane;
        }
    }
}
