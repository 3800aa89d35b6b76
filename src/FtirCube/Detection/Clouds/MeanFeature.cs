using FtirCube.Algebra;

using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>
/// What a region's spectra have in common beyond their background. In their mean, noise no longer hides a poor match. Emission is
/// turned over to look like absorption, and the region's gas is put back as a thin layer, so that any other can be tried in its place.
/// </summary>
internal sealed class MeanFeature
{
    private readonly MatchedFilters filters;
    private readonly SceneConditions conditions;

    // The contrast behind the gas times its depth, in the mean.
    private readonly double[] absorbed;

    public MeanFeature(RegionSample sample, SceneConditions conditions)
    {
        (filters, this.conditions) = (sample.Filters, conditions);
        var (gas, background) = (sample.Region.Gas, filters.Background);
        double[] weights = Weights(sample), residual = new double[conditions.Channels], behind = new double[conditions.Channels];
        double depths = 0, misfit = 0;
        foreach (var (pixel, weight) in sample.Inside.Zip(weights))
        {
            double depth = Math.Clamp(pixel[gas, Estimate.Depth], -1, 1);
            Vectors.Add(residual, weight, pixel.White);
            Vectors.Add(behind, weight * depth, pixel.White);
            (depths, misfit) = (depths + weight * depth, misfit + Math.Abs(weight) * pixel.Misfit);
        }

        absorbed = background.ContrastIn(behind);
        Vectors.Add(absorbed, depths - 1, background.Mean);
        Vectors.Add(absorbed, -depths, Vectors.Product(conditions.Emission(sample.ExcessK), background.Noise.InverseNoise));
        White = filters.Background.Signal(conditions.Gases[gas].Shape, absorbed);
        SignalEnergy = Vectors.Dot(White, White);
        Vectors.Add(White, 1, residual);
        (Spectrum, IsReversed) = (background.Cancelled(White), sample.Inside.Sum(pixel => Strength(pixel, gas)) < 0);

        // What differs from pixel to pixel is noise, even if there is more of it than the cube states.
        double[] common = background.Cancelled(residual);
        double share = Vectors.Dot(weights, weights), dimensions = background.DegreesOfFreedom;
        double scatter = share < 0.7 ? (misfit - Vectors.Dot(common, common)) / (1 - share) / dimensions : sample.Variance;
        Variance = share * Math.Max(scatter, PixelFit.LeastVariance * sample.Variance);
        NoiseEnergy = Variance * (dimensions + 3 * Math.Sqrt(2 * dimensions));
        OthersEnergy = sample.OtherGases.Sum(other => Math.Pow(
            Tuning.ShapeUncertainty(conditions.Gases[other].Substance.Amount)
            * sample.Inside.Zip(weights, (pixel, weight) => weight * pixel[other, Estimate.Evidence]).Sum(), 2)) * misfit / dimensions;
    }

    /// <summary>Whitened.</summary>
    public double[] White { get; }

    /// <summary>The same with the background cancelled.</summary>
    public double[] Spectrum { get; }

    /// <summary>Of the gas alone, before the background is cancelled.</summary>
    public double SignalEnergy { get; }

    /// <summary>Whether the gas emits where it should absorb at the temperature that it was fitted with, or the other way round.</summary>
    public bool IsReversed { get; }

    /// <summary>Of the noise in each dimension.</summary>
    public double Variance { get; }

    /// <summary>The most that noise may have.</summary>
    public double NoiseEnergy { get; }

    /// <summary>What the imperfect references of other gases that are fitted here may leave.</summary>
    public double OthersEnergy { get; }

    /// <summary>Rows that span what a gas could look like here, at the air's temperature or another.</summary>
    public double[][] Shapes(int gas)
    {
        double[] Shape(double[] contrast) => filters.Background.Cancelled(filters.Background.Signal(conditions.Gases[gas].Shape, contrast));
        return !conditions.SeeksTemperature ? [Shape(absorbed)] :
        [
            Shape(absorbed),
            Shape(Vectors.Product(
                Vectors.Product(conditions.PerKelvin, conditions.PathTransmittance), filters.Background.Noise.InverseNoise)),
        ];
    }

    private static double Strength(FittedPixel pixel, int gas) => pixel[gas, Estimate.Depth] * pixel[gas, Estimate.Precision];

    /// <summary>Signed, and with a sum of moduli of 1. Where single pixels show the gas, they are their own best guide.</summary>
    private static double[] Weights(RegionSample sample)
    {
        const double ClearScore = 4;
        int gas = sample.Region.Gas;
        bool isClear = sample.Inside.Average(pixel => Math.Abs(pixel[gas, Estimate.Evidence])) > ClearScore;
        double[] weights = Array.ConvertAll(sample.Inside, pixel => isClear
            ? Math.Clamp(pixel[gas, Estimate.Evidence], -ClearScore, ClearScore)
            : (double)pixel[gas, Estimate.ContrastK] * pixel[gas, Estimate.Gain] * pixel[gas, Estimate.Gain]);
        return Vectors.Scaled(weights, 1 / (weights.Sum(Math.Abs) + double.Epsilon));
    }
}
