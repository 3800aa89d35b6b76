using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>What a background and the fitted gases leave of some spectra in transmission. Each level is a root mean square.</summary>
internal sealed class Remainders
{
    private const int MostBells = 48;

    // Of a bell of the baseline, in widths of a gas's lines.
    private const double BellWidth = 2.5;

    // Lines of smoke or exhaust differ from a reference's by about this share, in width, place or strength.
    private const double LineError = 0.2;

    private readonly SceneConditions conditions;
    private readonly double[] lines;

    /// <param name="behind">The spectra without their gases.</param>
    public Remainders(double[][] spectra, double[][] behind, Background background, SceneConditions conditions)
    {
        this.conditions = conditions;
        var noise = background.Noise;
        double[] weights = Vectors.Product(noise.InverseNoise, noise.InverseNoise), smoothWeights = Smoothed(weights);
        double[] Left(double[] spectrum)
        {
            double[] white = noise.Whiten(Difference(Vectors.Product(spectrum, noise.InverseNoise), background.Mean));
            return Quotient(noise.Unwhiten(background.Unexplained(white)), noise.InverseNoise);
        }

        double[][] wholes = Array.ConvertAll(behind, Left);
        double[][] bands = Array.ConvertAll(wholes, whole => Quotient(Smoothed(Vectors.Product(whole, weights)), smoothWeights));
        lines = Level([.. wholes.Zip(bands, Difference)]);
        (Behind, Absorbed, Bands) = (Level(behind), Level([.. behind.Zip(spectra, Difference)]), Level(bands));
        Trust = HuberWeights(Vectors.Product(lines, conditions.Noise.InverseNoise));
    }

    public double[] Behind { get; }

    /// <summary>The light that the gases take.</summary>
    public double[] Absorbed { get; }

    /// <summary>The broad part of what is left.</summary>
    public double[] Bands { get; }

    /// <summary>For each channel: 1 in the better half, and less as the stray lines grow beyond theirs.</summary>
    public double[] Trust { get; }

    /// <summary>As <see cref="Bands"/>, but nowhere a greater share of the light than in half of the channels.</summary>
    public double[] UsualBands
    {
        get
        {
            double[] light = Smoothed(Behind);
            double usual = Quantiles.Of(Quotient(Bands, light), 0.5);
            return [.. Bands.Zip(light, (height, level) => Math.Min(height, usual * level))];
        }
    }

    /// <summary>
    /// The correlation of channels 0, 1, 2 and so on apart. A window smooths the noise but not the errors of a reference, so the
    /// finest detail of a thick gas counts less than the noise alone would have it.
    /// </summary>
    public double[] Correlation(NoiseModel noise)
    {
        double[] weights = Vectors.Product(Trust, noise.InverseNoise);
        double Energy(double[] level) => Vectors.Product(level, weights).Sum(value => value * value);
        double ofReferences = LineError * LineError * Energy(Absorbed), share = ofReferences / (ofReferences + Energy(lines) + 1e-30);
        return [1, .. Vectors.Scaled(conditions.Noise.Correlation.AsSpan(1), 1 - share)];
    }

    /// <summary>Overlapping bells, whitened, each as high as the stray bands around it.</summary>
    public List<double[]> Bells(double[] heights, NoiseModel noise)
    {
        double width = Math.Max(BellWidth * conditions.LineChannels, (double)conditions.Channels / MostBells);
        double[] size = Vectors.Product(Vectors.RunningMean(heights, (int)(2 * width)), noise.InverseNoise);
        return [.. Enumerable.Range(0, 1 + (int)(conditions.Channels / width)).Select(bell =>
            noise.Whiten([.. size.Select((height, channel) => height * Math.Exp(-Math.Pow(channel / width - bell, 2)))]))];
    }

    private static double[] Difference(double[] first, double[] second) => [.. first.Zip(second, (one, other) => one - other)];

    private static double[] Quotient(double[] first, double[] second) => [.. first.Zip(second, (one, other) => one / (other + 1e-300))];

    private static double[] Level(double[][] spectra)
    {
        double[] squares = new double[spectra[0].Length];
        Array.ForEach(spectra, spectrum => Vectors.Add(squares, 1.0 / spectra.Length, Vectors.Product(spectrum, spectrum)));
        return Array.ConvertAll(squares, Math.Sqrt);
    }

    private double[] Smoothed(double[] values) =>
        Vectors.RunningMean(Vectors.RunningMean(values, (int)conditions.LineChannels), (int)conditions.LineChannels);

    /// <summary>Huber's (1964), for a level in units of the noise.</summary>
    private double[] HuberWeights(double[] level)
    {
        double[] variance = Vectors.RunningMean(
            Vectors.Product(level, level), (int)Math.Ceiling(conditions.Grid.ResolutionPerCm / conditions.Grid.SpacingPerCm));
        double usual = Math.Max(1, Quantiles.Of(variance, 0.5));
        return Array.ConvertAll(variance, own => Math.Sqrt(usual / Math.Max(usual, own)));
    }
}
