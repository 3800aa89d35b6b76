using FtirCube.Algebra;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>A region after its verification.</summary>
/// <param name="Gas">The gas that fits best, which need not be the one that the region was found with.</param>
/// <param name="Odds">Each gas that may be the one, with its probability, the likeliest first.</param>
/// <param name="IsReversed">See <see cref="MeanFeature.IsReversed"/>.</param>
internal sealed record Finding(RegionSample Sample, bool IsCloud, int Gas, (int Gas, double Probability)[] Odds, bool IsReversed)
{
    public Candidate Region => Sample.Region;

    /// <summary>In standard deviations of noise and of what the region leaves unexplained.</summary>
    public double Significance { get; init; }

    /// <summary>The cosine between the gas and the mean spectrum, without the noise.</summary>
    public double Correlation { get; init; }

    public CloudTemperature Temperature { get; init; } = CloudTemperature.OfAir;

    /// <summary>Further gases that the region's spectrum needs.</summary>
    public int[] Companions { get; init; } = [];

    /// <summary>The gases to fit in it.</summary>
    public IEnumerable<Membership> Memberships =>
        Companions.Prepend(Gas).Select(gas => new Membership(gas, Region.Pixels, Temperature.ExcessK));
}

/// <summary>
/// The stage "verify". A high score says that something is there; this says whether it is the gas. The gases of the library compete
/// for the region's mean spectrum, one after another (Burr et al. 2008), and the winner must leave little unexplained. Where the region
/// has an object's outline, a surface may have the gas's bands, and only its lines count.
/// </summary>
internal sealed class Verifier
{
    private const int Shortlisted = 8, MostGases = 4;

    // A further gas must explain this share of what is left, and have this score.
    private const double LeastShare = 0.3, LeastScore = 5;

    // What a reference fails to fit lies in about this many shapes, any of which another gas may have by chance.
    private const double MisfitShapes = 10;

    private const double LeastProbability = 0.05;

    // Gas that absorbs before a cold sky must be colder still. Plumes mix too quickly to be more than this below the air.
    private const double ColdestGasK = -20;

    private readonly RegionSample sample;
    private readonly SceneConditions conditions;
    private readonly MeanFeature feature;
    private readonly Dictionary<int, double[][]> shapes;

    private Verifier(RegionSample sample, SceneConditions conditions)
    {
        (this.sample, this.conditions, feature) = (sample, conditions, new(sample, conditions));
        double[] outputs = sample.Filters.Filters.Times(feature.White);
        shapes = Enumerable.Range(0, outputs.Length)
            .OrderByDescending(gas => outputs[gas] * outputs[gas] * sample.Filters.Constants[gas][2])
            .Take(Shortlisted).Prepend(sample.Region.Gas).Distinct().ToDictionary(gas => gas, feature.Shapes);
    }

    /// <param name="scores">For each gas.</param>
    /// <param name="expects">See <see cref="Backgrounds.Expects"/>.</param>
    public static Finding Verify(RegionSample sample, SceneConditions conditions, float[][] scores, Func<int, int, bool> expects) =>
        new Verifier(sample, conditions).Verify(scores, expects);

    /// <summary>The score at which a signal that fits perfectly is just significant. A single pixel may have an outline.</summary>
    public static double NeededScore(double[] signal, SceneConditions conditions, bool mayBeObject)
    {
        double inLines = Vectors.Dot(Vectors.Detail(signal, conditions.LineChannels), signal) / (Vectors.Dot(signal, signal) + 1e-30);
        return mayBeObject && inLines > 0 ? conditions.Tuning.ObjectScore / Math.Sqrt(inLines)
            : conditions.Tuning.CloudScore / Math.Sqrt(double.Lerp(conditions.Tuning.BandWeight, 1, inLines));
    }

    private Finding Verify(float[][] scores, Func<int, int, bool> expects)
    {
        // A faint cloud's score draws on more pixels than the sample has.
        var region = sample.Region;
        bool isFaint = Energy([region.Gas]) < feature.Variance * region.Score * region.Score;
        List<int> mixture = Mixture(isFaint ? region.Gas : shapes.Keys.MaxBy(gas => Energy([gas])));
        int gas = mixture.Contains(region.Gas) ? region.Gas : mixture[0];
        int[] companions = [.. mixture.Where(other => other != gas)];
        double explained = Energy(mixture), unexplained = Unexplained(explained), own = explained - Energy(companions);
        double stray = conditions.IsTransmission ? unexplained * ShareInBands(gas, mixture) : unexplained + feature.OthersEnergy;
        double correlation = Math.Sqrt(own / (own + stray));
        bool isExpected = expects(gas, region.Peak), isObject = !isExpected && ObjectShare() > conditions.Tuning.ObjectShare;
        double significance = Significance(gas, companions, isObject, isFaint ? region.Score * region.Score * feature.Variance / own : 1);
        bool isPossible = !feature.IsReversed || sample.Inside.Average(pixel => pixel[region.Gas, Estimate.ContrastK]) > ColdestGasK;
        double needed = isExpected ? conditions.Tuning.CloudScore
            : isObject ? conditions.Tuning.ObjectScore : conditions.Tuning.UnexpectedScore;
        bool isCloud = isPossible && significance >= needed && correlation >= conditions.Options.MinCorrelation;

        double variance = feature.Variance + unexplained / MisfitShapes;
        var odds = Odds(shapes.Keys.Except(companions), other => isFaint
            ? Math.Pow(Math.Clamp(scores[other][region.Peak], 0, region.Score), 2)
            : Energy([other, .. companions]) / variance);
        return new(sample, isCloud, gas, odds, feature.IsReversed)
        {
            Companions = companions,
            Significance = significance,
            Correlation = correlation
        };
    }

    private static (int Gas, double Probability)[] Odds(IEnumerable<int> gases, Func<int, double> squaredScore)
    {
        (int Gas, double Square)[] ranked = [.. gases.Select(gas => (gas, squaredScore(gas))).OrderByDescending(gas => gas.Item2)];
        double Likelihood((int, double Square) gas) => Math.Exp((gas.Square - ranked[0].Square) / 2);
        double total = ranked.Sum(Likelihood);
        return [.. ranked.Select(gas => (gas.Gas, Likelihood(gas) / total)).Where(gas => gas.Item2 >= LeastProbability)];
    }

    private List<int> Mixture(int first)
    {
        List<int> mixture = [first];
        while (mixture.Count < Math.Min(MostGases, shapes.Count) && Energy(mixture) is var before && Unexplained(before) > 0)
        {
            var (gas, gain) = shapes.Keys.Except(mixture).Select(gas => (gas, Energy([.. mixture, gas]) - before))
                .MaxBy(next => next.Item2);
            if (gain < Math.Max(LeastShare * Unexplained(before), LeastScore * LeastScore * feature.Variance))
            {
                break;
            }

            mixture.Add(gas);
        }

        return mixture;
    }

    private double Unexplained(double explained) =>
        Math.Max(0, Vectors.Dot(feature.Spectrum, feature.Spectrum) - explained - feature.NoiseEnergy);

    /// <summary>The part of the spectrum that some gases explain together.</summary>
    private double[] Fitted(IEnumerable<int> gases)
    {
        double[][] rows = [.. gases.SelectMany(gas => shapes[gas])];
        var basis = Matrix.Of(rows.Length, conditions.Channels, row => Vectors.Unit(rows[row])).Orthonormalized();
        return basis.Combine(basis.Times(feature.Spectrum));
    }

    private double Energy(IEnumerable<int> gases) => Vectors.Dot(Fitted(gases), feature.Spectrum);

    /// <summary>The share of what is unexplained that lies in a gas's own bands. Other gases elsewhere do not speak against it.</summary>
    private double ShareInBands(int gas, List<int> mixture)
    {
        double[] rest = [.. feature.Spectrum], shape = shapes[gas][0];
        Vectors.Add(rest, -1, Fitted(mixture));
        double[] bands = Vectors.RunningMean(Vectors.Product(shape, shape), (int)conditions.LineChannels);
        return Vectors.Dot(Vectors.Product(rest, rest), bands) / (bands.Max() * Vectors.Dot(rest, rest) + double.Epsilon);
    }

    private double ObjectShare()
    {
        FittedPixel[] pixels = [.. sample.Inside, .. sample.Around];
        var backgrounds = Matrix.Of(pixels.Length, conditions.Channels, row => pixels[row].White)
            .Times(sample.Filters.Background.Components.Transposed());
        return Outline.ExplainedShare(backgrounds, sample.Inside.Length, feature.SignalEnergy, sample.Variance);
    }

    /// <summary>
    /// The gas's score, if what the region leaves unexplained counts as noise. A surface leaves broad features, which weaken the
    /// evidence of the gas's bands but not that of its lines. On an object any surface may lie, so only the lines count there.
    /// </summary>
    /// <param name="pooled">How many times the energy of the sample the whole region has.</param>
    private double Significance(int gas, int[] companions, bool isObject, double pooled)
    {
        double[] rest = [.. feature.Spectrum], expected = Fitted([gas, .. companions]);
        Vectors.Add(rest, -1, expected);
        Vectors.Add(expected, -1, Fitted(companions));
        rest = sample.Filters.Background.Cancelled(rest);
        double[] lines = Vectors.Detail(expected, conditions.LineChannels), rough = Vectors.Detail(rest, conditions.LineChannels);
        double[] broad = Vectors.Blurred(rest, conditions.LineChannels);
        double inLines = Vectors.Dot(lines, expected), inBands = Vectors.Dot(expected, expected) - inLines;
        double found = Math.Max(0, inLines + Vectors.Dot(lines, rest)), noise = feature.Variance / pooled;
        double Misfit(double[] part, double dimensions) =>
            Math.Max(0, Vectors.Dot(part, part) - feature.Variance * (dimensions + 2 * Math.Sqrt(2 * dimensions)));
        double lineVariance = noise + Misfit(rough, conditions.Channels) / conditions.Channels * MisfitShapes;
        double bandVariance = noise + Misfit(
            broad, conditions.Channels / (2 * Math.Sqrt(Math.PI) * conditions.LineChannels)) / MisfitShapes;
        return isObject ? (found < inLines / 2 ? 0 : found / Math.Sqrt(inLines * lineVariance))
            : Math.Sqrt(Math.Min(found, inLines) / lineVariance + conditions.Tuning.BandWeight * inBands / bandVariance);
    }
}
