using FtirCube.Algebra;
using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>
/// Each gas's filter against one background: f = C^-1 s, where s is the gas's absorption times the background's typical contrast
/// (Manolakis et al. 2014). A filter has unit length, so its output is in units of the noise.
/// </summary>
internal sealed class MatchedFilters
{
    public MatchedFilters(Background background, SceneConditions conditions)
    {
        Background = background;
        int gases = conditions.Gases.Length;
        double[] perKelvin = Vectors.Product(conditions.PerKelvin, background.Noise.InverseNoise);
        (Filters, Constants) = (new(gases, conditions.Channels), new double[gases][]);
        var responses = new Matrix(gases, conditions.Channels);
        Cores.For(gases, 8, gas =>
        {
            double[] shape = conditions.Gases[gas].Shape, signal = background.Signal(shape, background.Typical);
            double[] filter = background.Unexplained(signal);
            double[] thin = Vectors.Product(shape, perKelvin);
            double typicalK = Vectors.Dot(thin, Vectors.Product(shape, background.Typical)) / Vectors.Dot(thin, thin);
            double energy = Vectors.Dot(filter, signal), length = Math.Sqrt(Vectors.Dot(filter, filter)), gain = energy / length / typicalK;
            Constants[gas] = [0, 0, 0];
            if (gain > 0)
            {
                Vectors.Add(Filters[gas], 1 / length, filter);
                Vectors.Add(responses[gas], -1 / gain, Vectors.Product(shape, background.Noise.BeforeWhitening(Filters[gas])));
                Constants[gas] = [Vectors.Dot(responses[gas], background.Mean), gain, length * length / energy];
            }
        });
        Tables = new(background, Filters, responses.Times(background.Contrasts.Transposed()), conditions);
    }

    public Background Background { get; }

    /// <summary>One in each row.</summary>
    public Matrix Filters { get; }

    /// <summary>For each gas, the first three of <see cref="Kernels.Detection.ScoreGases.Constants"/>.</summary>
    public double[][] Constants { get; }

    public FitTables Tables { get; }
}
