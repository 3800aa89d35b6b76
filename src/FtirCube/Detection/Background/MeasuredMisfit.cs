using FtirCube.Algebra;
using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>
/// Before a hot source the noise is far below what any model of the air can follow, and real smoke holds gases that no library has.
/// So the likeliest gases are fitted to some cells, and what they leave says where the spectrum can be trusted: channels with stray
/// lines count less, and stray bands join the baseline (iteratively reweighted least squares; Holland and Welsch 1977).
/// </summary>
internal sealed class MeasuredMisfit
{
    private const int SampledCells = 32, MostBands = 48;

    // The strongest gas is fitted alone, and then this many more in each round, if any cell gives them this score.
    private const int GasesPerRound = 3, LeastScore = 3;

    // Of a bell of the baseline, in widths of a gas's lines.
    private const double BandWidth = 2.5;

    private readonly SceneConditions conditions;
    private readonly int count;
    private readonly float[] spectra;
    private readonly CancellationToken cancellation;

    public MeasuredMisfit(Cells cells, SceneConditions conditions, CancellationToken cancellation)
    {
        int[] sample = Quantiles.Spread(cells.Filled, SampledCells);
        (this.conditions, this.cancellation, count) = (conditions, cancellation, sample.Length);
        spectra = [.. sample.SelectMany(cell => cells[cell].ToArray())];
    }

    /// <summary>The background that allows for the misfit, and the gases that were fitted.</summary>
    /// <param name="model">Makes a background from the typical spectrum behind the gas.</param>
    public (Background Background, int[] Gases) Settle(Background start, Func<double[], Background> model)
    {
        using var field = PixelField.Of(count, conditions.Channels, spectra);
        var traits = new PixelTraits(count, new sbyte[count], [.. Enumerable.Repeat(1f, count)], null);
        using var fit = new PixelFit(Device.Host, field, traits, conditions, cancellation) { KeepsWhite = true };
        Background plain = start, background = start;
        List<Membership> gases = [];
        double[] highest = new double[conditions.Channels];
        for (int round = 0; round < conditions.Tuning.MisfitRounds; round++)
        {
            fit.Fit([new(background, conditions)], gases);
            gases.AddRange(Likeliest(fit, gases));
            fit.Refit([.. gases]);

            var (behind, lines, bands) = Measure(fit, plain);
            plain = model(behind).Trusted(Trust(lines), conditions);

            // The baseline never stiffens again, or a gas that merely resembles a stray band would confirm itself.
            highest = [.. highest.Zip(bands, Math.Max)];
            background = plain.With(Bands(highest, plain.Noise), 1);
        }

        return (background, [.. gases.Select(cloud => cloud.Gas)]);
    }

    /// <summary>The gases that absorb most clearly among those not yet fitted.</summary>
    private Membership[] Likeliest(PixelFit fit, List<Membership> fitted)
    {
        int[] all = [.. Enumerable.Range(0, count)];
        double Score(int gas) => all.Max(cell => fit.Row(gas, Estimate.Evidence)[cell]);
        return Enumerable.Range(0, conditions.Gases.Length).Except(fitted.Select(cloud => cloud.Gas))
            .Where(gas => Score(gas) > LeastScore).OrderByDescending(Score).Take(fitted is [] ? 1 : GasesPerRound)
            .Select(gas => new Membership(gas, all, 0)).ToArray();
    }

    /// <summary>Root mean squares over the cells: of the spectra without their gases, and of the lines and bands that are left.</summary>
    private (double[] Behind, double[] Lines, double[] Bands) Measure(PixelFit fit, Background plain)
    {
        double[][] squares = [new double[conditions.Channels], new double[conditions.Channels], new double[conditions.Channels]];
        var background = fit.Filters[0].Background;
        for (int cell = 0; cell < count; cell++)
        {
            double[] white = fit.WhiteOf(cell), behind = conditions.Contrast(conditions.SpectrumOf(background, white));
            double[] left = [.. plain.Noise.Unwhiten(plain.Unexplained(white))
                .Zip(plain.Noise.InverseNoise, (value, scale) => value / scale)];
            double[] weights = Vectors.Product(plain.Noise.InverseNoise, plain.Noise.InverseNoise);
            double[] bands = [.. Smoothed(Vectors.Product(left, weights)).Zip(Smoothed(weights), (sum, weight) => sum / weight)];
            Vectors.Add(left, -1, bands);
            foreach (var (sum, part) in squares.Zip([behind, left, bands]))
            {
                Vectors.Add(sum, 1.0 / count, Vectors.Product(part, part));
            }
        }

        double[][] roots = Array.ConvertAll(squares, sum => Array.ConvertAll(sum, Math.Sqrt));
        return (roots[0], roots[1], roots[2]);
    }

    private double[] Smoothed(double[] values) =>
        Vectors.RunningMean(Vectors.RunningMean(values, (int)conditions.LineChannels), (int)conditions.LineChannels);

    /// <summary>Huber's (1964) weights: 1 for the better half of the channels, and less as the misfit grows beyond theirs.</summary>
    private double[] Trust(double[] lines)
    {
        double[] inNoise = Vectors.Product(lines, conditions.Noise.InverseNoise);
        double[] variance = Vectors.RunningMean(
            Vectors.Product(inNoise, inNoise), (int)Math.Ceiling(conditions.Grid.ResolutionPerCm / conditions.Grid.SpacingPerCm));
        double usual = Math.Max(1, Quantiles.Of(variance, 0.5));
        return Array.ConvertAll(variance, own => Math.Sqrt(usual / Math.Max(usual, own)));
    }

    /// <summary>Overlapping bells, whitened, each as high as the stray bands around it.</summary>
    private List<double[]> Bands(double[] heights, NoiseModel noise)
    {
        double width = Math.Max(BandWidth * conditions.LineChannels, (double)conditions.Channels / MostBands);
        double[] size = Vectors.Product(Vectors.RunningMean(heights, (int)(2 * width)), noise.InverseNoise);
        return [.. Enumerable.Range(0, 1 + (int)(conditions.Channels / width)).Select(bell =>
            noise.Whiten([.. size.Select((height, channel) => height * Math.Exp(-Math.Pow(channel / width - bell, 2)))]))];
    }
}
