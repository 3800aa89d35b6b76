using FtirCube.Algebra;
using FtirCube.Corrections;
using FtirCube.Kernels;

namespace FtirCube.Motion;

/// <summary>
/// A pixel's level is some smooth function of the camera's pose, which its own samples tell far better than its neighbours could: they
/// know what lies between pixels and beyond the border. These are the few series in time that all such functions are made of.
/// </summary>
internal sealed class LevelShapes
{
    // Optics and the pixel's own area blur a scene, so that levels are alike over about this many pixels.
    private const double AlikePixels = 0.85;

    // Of an edge's height: what the shapes may leave at any frame, and what does harm on average.
    private const double Tolerance = 0.003, HarmfulRest = 0.02;

    private const int MostShapes = 160, SamplesPerShape = 8, MostSlowShapes = 24, SamplesPerSlowShape = 64;

    // In units of a sample's noise: the usual height of an edge, of the slowest change that is not the camera's, and of an offset.
    private const double EdgeHeight = 200, SlowHeight = 30, OffsetHeight = 1e5;

    // The fringes' frequencies count this little, so that the fit takes from them only what nothing else tells.
    private const double InBandWeight = 0.001;

    /// <param name="path">In the forward direction.</param>
    /// <param name="radius">Of the image.</param>
    public LevelShapes(Pose[] path, double radius, double zpd, CorrectedCube cube)
    {
        var (shapes, rest) = Factorize(path, radius);
        var stop = new BandStop(cube.Band, mostReach: 256);
        double[][] probes = Probes(shapes, AwayFromBurst(path.Length, zpd, CellFrames.BurstReachOf(cube)), stop);
        shapes = Array.ConvertAll(shapes, WithoutMean);
        (Level, Suffice) = (new(shapes, probes), rest < HarmfulRest);

        // The number of independent series that the fit takes out of the band.
        TakeFringes = shapes.Zip(probes, (shape, probe) => Vectors.Dot(probe, shape) - Vectors.Dot(probe, stop.Apply(shape))).Sum() > 1;
    }

    public MovingLevel Level { get; }

    /// <summary>False for a path so wide that it would need too many.</summary>
    public bool Suffice { get; }

    /// <summary>True for a hum among the fringes that comes without any slower motion, and so cannot be told from a line.</summary>
    public bool TakeFringes { get; }

    /// <summary>
    /// The pivoted Cholesky factor of a Gaussian covariance between the frames' poses, and the RMS that it leaves. It has as many columns
    /// as the path needs: a few for a tremor, and dozens for a wide sway.
    /// </summary>
    private static (double[][] Shapes, double Left) Factorize(Pose[] path, double radius)
    {
        double[] left = [.. path.Select(_ => 1.0)];
        List<double[]> shapes = [];
        int pivot = path.Length / 2;
        while (left[pivot] > Tolerance * Tolerance && shapes.Count < Math.Min(MostShapes, path.Length / SamplesPerShape))
        {
            var centre = path[pivot];
            double[] shape = Array.ConvertAll(path, pose => Math.Exp(-0.5 * Math.Pow((pose - centre).Pixels(radius) / AlikePixels, 2)));
            shapes.ForEach(earlier => Vectors.Add(shape, -earlier[pivot], earlier));
            shapes.Add(Vectors.Scaled(shape, 1 / Math.Sqrt(left[pivot])));
            Vectors.Add(left, -1, Vectors.Product(shapes[^1], shapes[^1]));
            pivot = Array.IndexOf(left, left.Max());
        }
        return ([.. shapes], Math.Sqrt(Math.Max(0, left.Average())));
    }

    /// <summary>
    /// Weighted least squares, with each amount expected to be about its height. Slow cosines are fitted too, so that a passing plume does
    /// not count as motion.
    /// </summary>
    private static double[][] Probes(double[][] shapes, double[] mask, BandStop stop)
    {
        int samples = mask.Length;
        (double[] Series, double Height) Slow(int order) => (
            [.. Enumerable.Range(0, samples).Select(sample => double.CosPi(order * (sample + 0.5) / samples))],
            order == 0 ? OffsetHeight : SlowHeight / order);
        (double[] Series, double Height)[] all =
        [
            .. shapes.Select(shape => (shape, EdgeHeight)),
            .. Enumerable.Range(0, 1 + Math.Min(MostSlowShapes, samples / SamplesPerSlowShape)).Select(Slow),
        ];
        double[][] weighted = Cores.Map(all.Length, index =>
        {
            double[] masked = Vectors.Product(all[index].Series, mask), filtered = stop.Apply(stop.Apply(masked));
            Vectors.Add(filtered, InBandWeight, masked);
            return Vectors.Product(filtered, mask);
        });
        double[][] normal = Cores.Map(all.Length, row => Array.ConvertAll(weighted, column => Vectors.Dot(all[row].Series, column)));
        for (int index = 0; index < all.Length; index++)
        {
            normal[index][index] += Math.Pow(all[index].Height, -2);
        }
        Solve(normal, weighted);
        return weighted[..shapes.Length];
    }

    private static double[] AwayFromBurst(int samples, double zpd, int reach) => [.. Enumerable.Range(0, samples).Select(sample =>
        Math.Pow(double.SinPi(0.5 * Math.Clamp(Math.Abs(sample - zpd) / (2 * reach) - 0.25, 0, 1)), 2))];

    private static double[] WithoutMean(double[] series)
    {
        double mean = series.Average();
        return Array.ConvertAll(series, value => value - mean);
    }

    /// <summary>Gauss-Jordan elimination of a positive definite matrix, with a whole series on the right of each row.</summary>
    private static void Solve(double[][] matrix, double[][] right)
    {
        for (int pivot = 0; pivot < matrix.Length; pivot++)
        {
            double scale = 1 / matrix[pivot][pivot];
            (matrix[pivot], right[pivot]) = (Vectors.Scaled(matrix[pivot], scale), Vectors.Scaled(right[pivot], scale));
            for (int row = 0; row < matrix.Length; row++)
            {
                double factor = row == pivot ? 0 : -matrix[row][pivot];
                Vectors.Add(matrix[row], factor, matrix[pivot]);
                Vectors.Add(right[row], factor, right[pivot]);
            }
        }
    }
}
