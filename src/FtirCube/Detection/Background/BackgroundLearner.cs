using FtirCube.Algebra;
using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>
/// The stage "background" for a scene with statistics. Gas that is learnt as background is then missed, and a surface that is left out
/// looks like gas. So no cell is left out: learning and searching take turns, and the gas of each verified cloud is taken out of its
/// cells. At first the filters cancel only the strongest parts of the background, so that they cannot cancel a cloud that is still in it
/// (diagonal loading; Cox, Zeskind and Owen 1987).
/// </summary>
internal sealed class BackgroundLearner
{
    // A background that is this much colder than the air, on average, is sky.
    private const double SkyContrastK = -5;

    // The sky is alike everywhere, so its cells behind gas are not needed, and count next to nothing while it is learnt.
    private const double SkyLeftShare = 20;

    private readonly Cells cells;
    private readonly SceneConditions conditions;
    private readonly CancellationToken cancellation;
    private readonly Matrix white;
    private readonly PixelTraits traits;
    private readonly int[][] members;
    private readonly bool[] isSky;
    private readonly int widths;

    public BackgroundLearner(Cells cells, SceneConditions conditions, CancellationToken cancellation)
    {
        (this.cells, this.conditions, this.cancellation, white) = (cells, conditions, cancellation, cells.Whitened(conditions));
        members = SkyAndGround.Split(cells, conditions);
        isSky = Array.ConvertAll(members, own =>
            conditions.Contrast(cells.Mean(Quantiles.Spread(own, 64))).Sum() < SkyContrastK * conditions.PerKelvin.Sum());
        traits = cells.Traits(members);

        // As wide as the pixels are pooled, and at least once.
        int narrower = Pooling.NoiseShares[1..].ToArray().Count(share => share * 2 > Pooling.NoiseShares[^1] * cells.Side * cells.Side);
        widths = Pooling.Widths(cells.Height, cells.Width, Math.Max(1, narrower));
    }

    private Tuning Tuning => conditions.Tuning;

    public Backgrounds Learn()
    {
        var settled = Settle();
        var wide = new WideClouds(cells, white, members, conditions, cancellation)
            .TakeOut(Array.ConvertAll(settled.Filters, own => own.Background), settled.Free, settled.Widest);
        if (wide is not [])
        {
            settled = Settle();
        }

        bool IsCovered(int background) => wide.Any(cloud => cloud.Background == background);
        return new()
        {
            Method = Enumerable.Range(0, members.Length).All(IsCovered) ? Backgrounds.FromShape : Backgrounds.FromScene,
            Filters = settled.Filters,
            Scales = ForPixels(settled.Scales),
            OfCell = traits.Backgrounds,
            FreeCells = [.. settled.Free.Where((_, background) => !IsCovered(background)).SelectMany(free => free)],
            Clouds = [.. settled.Clouds, .. wide.Select(cloud => new Membership(cloud.Gas, members[cloud.Background], conditions.ExcessK))],
            Cautious = settled.Cautious,
            WideClouds = wide,
        };
    }

    private Settled Settle()
    {
        using var field = cells.ToField();
        using var fit = new PixelFit(Device.Host, field, traits, conditions, cancellation) { KeepsWhite = true };
        var state = new State(white, new double[cells.Count], [], null);
        List<Footprint> widest = [];
        Background[]? cautious = null;
        for (int round = 0; round < Tuning.LearningRounds; round++)
        {
            state = Improved(state, round, fit);
            cautious ??= [.. fit.Filters.Select(own => own.Background)];
            widest.AddRange(state.Footprints.Where(own => own.Cells.Length > Tuning.WideShare * members[own.Background].Length));
        }

        double[] left = Array.ConvertAll(
            state.Removed, signal => Math.Min(1 / Tuning.LeastFinalWeight - 1, Math.Pow(Tuning.FinalLeftShare * signal, 2)));
        MatchedFilters Final(int own) => new(
            Background.Learn(new(cells, state.GasFree, members[own], left), conditions, state.Learnt?[own]),
            conditions);
        fit.Fit(Cores.Map(members.Length, Final), fit.Clouds);
        var search = Search(fit, state, isCautious: false, Scrutiny.Full);
        return new([.. fit.Filters], search.Scales, Free(state), search.Look(fit).Memberships, [.. widest], cautious!);
    }

    /// <summary>One round: learns from the cells as they stand, seeks clouds, and takes those out of the measured cells.</summary>
    private State Improved(State state, int round, PixelFit fit)
    {
        bool isCautious = round < Tuning.CautiousRounds;
        double[] left = [.. state.Removed.Select((signal, cell) => signal == 0 ? 0
            : 1 + Math.Pow((isSky[traits.Backgrounds[cell]] ? SkyLeftShare
                : Tuning.LeftShare * Math.Max(1, signal / Tuning.StrongSignal)) * signal, 2))];
        var learnt = Cores.Map(members.Length, own => Background.Learn(
            new(cells, state.GasFree, members[own], left, isSky[own] ? 0 : Tuning.Sharpness), conditions, state.Learnt?[own]));
        MatchedFilters Filters(int own) => new(isCautious ? Loaded(learnt[own], round, isSky[own]) : learnt[own], conditions);
        fit.Fit(Cores.Map(members.Length, Filters), fit.Clouds);

        bool IsClear(Finding cloud) => !isCautious ? cloud.Significance > Tuning.LateScore
            : !isSky[traits.Backgrounds[cloud.Region.Peak]] || cloud.Correlation > Tuning.SkyCorrelation;
        bool IsAlone(Finding cloud) => state.Removed[cloud.Region.Peak] == 0 && conditions.Gases.Length <= Tuning.FewGases;
        bool IsBelieved(Finding cloud) =>
            state.Footprints.Any(known => known.Gas == cloud.Gas && known.Background == traits.Backgrounds[cloud.Region.Peak])
            || (IsClear(cloud) && (IsAlone(cloud) || cloud.Correlation > Tuning.CompanionCorrelation));
        var search = Search(fit, state, isCautious, Scrutiny.Lenient);
        var footprints = Footprint.Of(state.Footprints, search.Look(fit).Clouds.Where(IsBelieved), fit, members, search.Scales);
        var removal = new GasRemoval(cells, white, footprints, fit, smooths: round < Tuning.LearningRounds - 1);
        return new(removal.White, removal.Signals, footprints, learnt);
    }

    private int[][] Free(State state) => Array.ConvertAll(members, own => Array.FindAll(own, cell => state.Removed[cell] == 0));

    private CloudSearch Search(PixelFit fit, State state, bool isCautious, Scrutiny scrutiny)
    {
        float[] mostSpreads = Array.ConvertAll(isSky, sky => isCautious && !sky ? Tuning.MostCautiousSpread : Tuning.MostSpread);
        return new(Pooling.Measure(fit, widths, Free(state), isCautious, mostSpreads), CellThresholds(fit), scrutiny);
    }

    /// <summary>The loading falls by equal factors.</summary>
    private Background Loaded(Background background, int round, bool ofSky)
    {
        double last = 1 / Tuning.FilteredPixels;
        double first = Math.Max(last, (ofSky ? Tuning.SkyLoading : Tuning.FirstLoading) * background.Variances.ElementAtOrDefault(1));
        return background.Loaded(first * Math.Pow(last / first, (double)round / Tuning.CautiousRounds), 2 * conditions.LineChannels);
    }

    /// <summary>
    /// Taking a gas out of a gas-free cell costs little, so these allow ten times the false alarms of a search in pixels.
    /// </summary>
    private Thresholds CellThresholds(PixelFit fit) =>
        Thresholds.ForRate(10 * Tuning.CandidateRate, widths, fit.Filters.Min(own => own.Background.DegreesOfFreedom), Tuning);

    /// <summary>What scores have beyond noise is the same in pixels as in cells that are pooled about as widely.</summary>
    private ScoreScales ForPixels(ScoreScales ofCells)
    {
        double weight = Statistics.Median(cells.Filled.Select(cell => cells.Weights[cell]));
        return new([.. Enumerable.Range(0, cells.PixelWidths(Tuning)).Select(width =>
        {
            int alike = Enumerable.Range(0, widths)
                .MinBy(own => Math.Abs(Math.Log(Pooling.NoiseShares[own] / Pooling.NoiseShares[width] / (cells.Side * cells.Side))));
            double ratio = Pooling.NoiseShares[alike] / weight / Pooling.NoiseShares[width];
            return ofCells.Widths[alike]
                .Select((value, index) => index % 2 == 0 ? 0 : (float)Math.Sqrt(1 + (value * value - 1) * ratio)).ToArray();
        })]);
    }

    /// <param name="GasFree">The cells' whitened contrasts, without the gas of the footprints.</param>
    /// <param name="Removed">What was taken out of each cell, in units of its noise.</param>
    private sealed record State(Matrix GasFree, double[] Removed, Footprint[] Footprints, Background[]? Learnt);

    /// <param name="Free">For each background, its cells without gas.</param>
    private sealed record Settled(
        MatchedFilters[] Filters, ScoreScales Scales, int[][] Free, Membership[] Clouds, Footprint[] Widest, Background[] Cautious);
}
