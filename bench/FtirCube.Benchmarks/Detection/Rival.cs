using System.Numerics.Tensors;
using FtirCube.Algebra;
using FtirCube.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace FtirCube.Benchmarks.Detection;

/// <summary>
/// What a careful analyst gets from the textbook: the matched filter and the adaptive cosine estimator. They are told which gases are
/// present, keep what they find out of their statistics, take each pixel's sign from its contrast, and smooth over several widths.
/// </summary>
/// <param name="channels">An image for each.</param>
internal sealed class Rival(double[][] channels, int width)
{
    private const int Rounds = 5;
    private const double MaskingWidth = 2.2, SuspectScore = 3;

    private static readonly double[] Widths = [0, 1, MaskingWidth, 4.6];

    private readonly int pixels = channels[0].Length;

    /// <summary>For each gas, a map of every round, detector and width. The best is chosen with hindsight.</summary>
    public List<double[]>[] Scores(double[][] references, double[] airRadiance)
    {
        double[][] signs = Array.ConvertAll(references, reference => Signs(reference, airRadiance));
        var maps = Array.ConvertAll(references, _ => new List<double[]>());
        int[] free = [.. Enumerable.Range(0, pixels)];
        for (int round = 0; round < Rounds; round++)
        {
            var (whitening, white) = Whitened(free);
            double[] lengths = new double[pixels];
            Array.ForEach(white, channel => TensorPrimitives.MultiplyAdd(channel, channel, lengths, lengths));
            HashSet<int> suspects = [];
            foreach (var (gas, reference) in references.Index())
            {
                var signature = (whitening * Vector<double>.Build.Dense(reference)).Normalize(2);
                double[] matched = Vectors.Product(Combined(white, [.. signature]), signs[gas]);
                double[] cosine = [.. matched.Zip(lengths, (score, square) => score / Math.Sqrt(square))];
                maps[gas].AddRange(Widths.SelectMany(sigma => new[] { Smoothed(matched, sigma), Smoothed(cosine, sigma) }));
                suspects.UnionWith(Suspects(Smoothed(matched, MaskingWidth), free));
            }

            free = pixels - suspects.Count > 3 * channels.Length ? [.. Enumerable.Range(0, pixels).Except(suspects)] : free;
        }

        return maps;
    }

    private double[] Signs(double[] reference, double[] airRadiance)
    {
        double[] weights = Vectors.Product(reference, reference);
        double ofAir = Vectors.Dot(weights, airRadiance);
        return Array.ConvertAll(Combined(channels, weights), level => double.CopySign(1, ofAir - level));
    }

    private (Matrix<double> Whitening, double[][] White) Whitened(int[] free)
    {
        double[][] centred = Cores.Map(channels.Length, channel =>
            free.Average(pixel => channels[channel][pixel]) is var mean ? Array.ConvertAll(channels[channel], value => value - mean) : []);
        double[][] sample = Array.ConvertAll(centred, channel => Array.ConvertAll(free, pixel => channel[pixel]));
        double[][] lower = Cores.Map(sample.Length, row => Array.ConvertAll(sample[..(row + 1)], other => Vectors.Dot(sample[row], other)));
        var covariance = Matrix<double>.Build.Dense(lower.Length, lower.Length, (i, j) => lower[Math.Max(i, j)][Math.Min(i, j)]);
        covariance += Matrix<double>.Build.DenseDiagonal(lower.Length, 1e-9 * covariance.Trace());
        var whitening = covariance.Cholesky().Factor.Inverse();
        return (whitening, Cores.Map(lower.Length, row => Combined(centred, [.. whitening.Row(row).Take(row + 1)])));
    }

    private double[] Combined(double[][] images, double[] weights)
    {
        double[] sum = new double[pixels];
        foreach (var (image, weight) in images.Zip(weights))
        {
            Vectors.Add(sum, weight, image);
        }

        return sum;
    }

    private IEnumerable<int> Suspects(double[] scores, int[] free)
    {
        double centre = Statistics.Median(free.Select(pixel => scores[pixel]));
        double spread = 1.4826 * Statistics.Median(free.Select(pixel => Math.Abs(scores[pixel] - centre)));
        IEnumerable<int> Widened(IEnumerable<int> some) => FtirCube.Detection.Regions.Widened(some, width, pixels / width);
        return Widened(Widened(Enumerable.Range(0, pixels).Where(pixel => scores[pixel] - centre > SuspectScore * spread)));
    }

    private double[] Smoothed(double[] map, double sigma)
    {
        int reach = (int)(4 * sigma);
        double[] bell = [.. Enumerable.Range(-reach, 2 * reach + 1)
            .Select(step => step == 0 ? 1 : Math.Exp(-0.5 * step * step / sigma / sigma))];
        double[] Along(double[] image, int stride, int length)
        {
            double[] sums = new double[pixels];
            for (int pixel = 0; pixel < pixels; pixel++)
            {
                for (int tap = 0, place = pixel / stride % length; tap < bell.Length; tap++)
                {
                    // The image is mirrored at its edges.
                    int other = place + tap - reach;
                    other = other < 0 ? -1 - other : other >= length ? 2 * length - 1 - other : other;
                    sums[pixel] += bell[tap] * image[pixel + (other - place) * stride];
                }
            }

            return sums;
        }

        return Along(Along(map, 1, width), width, pixels / width);
    }
}
