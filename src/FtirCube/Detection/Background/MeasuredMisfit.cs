using FtirCube.Algebra;
using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>
/// Before a hot source the noise is far below what any model of the air can follow, and real smoke holds gases that no library has.
/// So the likeliest gases are fitted to some cells, and what they leave says where the spectrum can be trusted: channels with stray
/// lines count less, and stray bands join the baseline (iteratively reweighted least squares; Holland and Welsch 1977).
/// </summary>
internal sealed class MeasuredMisfit : IDisposable
{
    private const int SampledCells = 32, AmountRounds = 2;

    // The strongest gas is fitted alone, and then this many more in each round, if any cell gives them this score.
    private const int GasesPerRound = 3, LeastScore = 3;

    // Without a gas-free view, this many of the clearest cells stand in for one, if there are four times as many.
    private const int ClearestCells = 4;

    private readonly SceneConditions conditions;
    private readonly int[] all;
    private readonly double[][] spectra;
    private readonly PixelField field;
    private readonly PixelFit fit;

    public MeasuredMisfit(Cells cells, SceneConditions conditions, CancellationToken cancellation)
    {
        int[] sample = Quantiles.Spread(cells.Filled, SampledCells);
        (this.conditions, all) = (conditions, [.. Enumerable.Range(0, sample.Length)]);
        spectra = Array.ConvertAll(sample, cell => conditions.Contrast(cells[cell]));
        field = PixelField.Of(all.Length, conditions.Channels, [.. sample.SelectMany(cell => cells[cell].ToArray())]);
        fit = new(Device.Host, field, PixelTraits.Alike(all.Length), conditions, cancellation) { KeepsWhite = true };
    }

    /// <summary>Those that are fitted to the cells.</summary>
    public IEnumerable<int> Gases => fit.Clouds.Select(cloud => cloud.Gas);

    /// <summary>The background to search with. It follows any stray band, so a gas must show by its own lines.</summary>
    /// <param name="model">Makes a background from the typical spectrum behind the gas.</param>
    public Background ForSearch(Background start, Func<double[], Background> model)
    {
        Background plain = start, background = start;
        double[] highest = new double[conditions.Channels];
        for (int round = 0; round < conditions.Tuning.MisfitRounds; round++)
        {
            fit.Fit([new(background, conditions)], fit.Clouds);
            fit.Refit([.. fit.Clouds, .. Likeliest()]);
            var left = new Remainders(spectra, Behind(), plain, conditions);
            plain = model(left.Behind);
            plain = plain.Trusted(left.Trust, left.Correlation(plain.Noise), conditions);

            // The baseline never stiffens again, or a gas that merely resembles a stray band would confirm itself.
            highest = [.. highest.Zip(left.Bands, Math.Max)];
            background = plain.With(left.Bells(highest, plain.Noise), 1);
        }

        return background;
    }

    /// <summary>
    /// The background to measure amounts with, after <see cref="ForSearch"/>. Heat blurs a gas's lines but keeps the area of its bands,
    /// so here the baseline may move within those bands only as much as it does elsewhere.
    /// </summary>
    /// <param name="view">Learnt from a gas-free view, if there is one.</param>
    public Background? ForAmounts(Background? view)
    {
        if (fit.Clouds.Count == 0 || (view is null && all.Length < 4 * ClearestCells))
        {
            return null;
        }

        Background start = view ?? AssumedBackground.Around(ClearestBehind(), conditions), plain = start, background = start;
        for (int round = 0; round < AmountRounds; round++)
        {
            fit.Fit([new(background, conditions)], fit.Clouds);
            var left = new Remainders(spectra, Behind(), plain, conditions);
            plain = start.Trusted(left.Trust, left.Correlation(start.Noise), conditions);
            background = plain.With(left.Bells(left.UsualBands, plain.Noise), 1);
        }

        return background;
    }

    public void Dispose()
    {
        fit.Dispose();
        field.Dispose();
    }

    /// <summary>Each cell's spectrum without its fitted gases.</summary>
    private double[][] Behind() =>
        Array.ConvertAll(all, cell => conditions.Contrast(conditions.SpectrumOf(fit.Filters[0].Background, fit.WhiteOf(cell))));

    /// <summary>Its mean in the cells whose gases take least light, where a reference's errors count least.</summary>
    private double[] ClearestBehind()
    {
        double[][] behind = Behind();
        double[] bands = new Remainders(spectra, behind, fit.Filters[0].Background, conditions).Absorbed, mean = new double[bands.Length];
        foreach (int cell in all.OrderByDescending(cell => Vectors.Dot(spectra[cell], bands) / spectra[cell].Sum()).Take(ClearestCells))
        {
            Vectors.Add(mean, 1.0 / ClearestCells, behind[cell]);
        }

        return mean;
    }

    /// <summary>The gases that absorb most clearly among those not yet fitted.</summary>
    private Membership[] Likeliest()
    {
        double Score(int gas) => all.Max(cell => fit.Row(gas, Estimate.Evidence)[cell]);
        return Enumerable.Range(0, conditions.Gases.Length).Except(Gases)
            .Where(gas => Score(gas) > LeastScore).OrderByDescending(Score).Take(fit.Clouds.Count == 0 ? 1 : GasesPerRound)
            .Select(gas => new Membership(gas, all, 0)).ToArray();
    }
}
