namespace FtirCube.Detection;

/// <summary>What the stage "background" hands on: all that is needed to score a scene's pixels.</summary>
internal sealed record Backgrounds
{
    public const string FromScene = "scene statistics", FromView = "background view", FromShape = "per-pixel correlation";

    /// <summary>One of the three names above.</summary>
    public required string Method { get; init; }

    /// <summary>For one background or two.</summary>
    public required MatchedFilters[] Filters { get; init; }

    /// <summary>Those that measure the clouds once they are found, if they are others.</summary>
    public MatchedFilters[]? ForAmounts { get; init; }

    /// <summary>Of the pixels' scores.</summary>
    public required ScoreScales Scales { get; init; }

    /// <summary>The background of each cell. Null: the first.</summary>
    public sbyte[]? OfCell { get; init; }

    /// <summary>Cells that are believed free of gas. There may be none.</summary>
    public int[] FreeCells { get; init; } = [];

    /// <summary>The clouds that the cells showed, by cells.</summary>
    public Membership[] Clouds { get; init; } = [];

    /// <summary>The plumes that were parted from the backgrounds.</summary>
    public Footprint[] Plumes { get; init; } = [];

    /// <summary>Whether, for a gas and a pixel, nothing that was learnt speaks against a cloud.</summary>
    public Func<int, int, bool> Expects { get; init; } = (_, _) => true;

    /// <summary>Gases that cover nearly all of a background.</summary>
    public WideCloud[] WideClouds { get; init; } = [];

    public double DegreesOfFreedom => Filters.Min(filters => filters.Background.DegreesOfFreedom);

    /// <summary>From a gas-free view if there is one, from the scene's own cells if there are enough, and else by assumption.</summary>
    public static Backgrounds Of(Cells cells, Cells? view, SceneConditions conditions, CancellationToken cancellation)
    {
        if (view is null && cells.UsablePixels >= conditions.Tuning.LeastPixels)
        {
            return new BackgroundLearner(cells, conditions, cancellation).Learn();
        }

        var first = view is not null ? OfView(cells, view, conditions)
            : Assumed(AssumedBackground.Of(cells.TypicalContrast(cells.Filled, conditions), conditions), conditions);
        if (!conditions.IsTransmission || cells.Filled is [])
        {
            return first;
        }

        var start = first.Filters[0].Background;
        using var misfit = new MeasuredMisfit(cells, conditions, cancellation);
        var background = misfit.ForSearch(start, behind => view is null ? AssumedBackground.Of(behind, conditions) : start);
        return first with
        {
            Filters = [new(background, conditions)],
            Clouds = [.. misfit.Gases.Select(gas => new Membership(gas, cells.Filled, 0))],
            ForAmounts = misfit.ForAmounts(view is null ? null : start) is { } stiffer ? [new(stiffer, conditions)] : null,
        };
    }

    public static Backgrounds Assumed(Background background, SceneConditions conditions) =>
        new() { Method = FromShape, Filters = [new(background, conditions)], Scales = ScoreScales.Of(conditions.Gases.Length, [1]) };

    /// <summary>The thresholds at which noise marks a share of the pixels.</summary>
    /// <param name="isLenient">Whether a pixel needs only half of the least correlation. A mixture reaches it only together.</param>
    public Thresholds Thresholds(double rate, SceneConditions conditions, bool isLenient) => Method == FromShape && OfCell is null
        ? Detection.Thresholds.ForCorrelation(
            (isLenient ? 0.5 : 1) * conditions.Options.MinCorrelation, rate, DegreesOfFreedom, conditions.Tuning)
        : Detection.Thresholds.ForRate(rate, Scales.Widths.Length, DegreesOfFreedom, conditions.Tuning);

    public CloudSearch Search(SceneConditions conditions) => new(
        Scales, Thresholds(Math.Min(conditions.Options.FalseAlarmRate, conditions.Tuning.CandidateRate), conditions, isLenient: true),
        Expects);

    /// <summary>The statistics of a gas-free view, with room for what may have drifted since: temperatures, and the air.</summary>
    private static Backgrounds OfView(Cells cells, Cells view, SceneConditions conditions)
    {
        const double LeastSharedVariance = 0.02;
        var learnt = Background.Learn(new(view, view.Whitened(conditions), view.Filled), conditions);
        var drift = AssumedBackground.Variations(view.TypicalContrast(view.Filled, conditions), conditions.Noise, conditions);

        // The view's own noise is in the model, and does not average out over the scene's pixels.
        double shared = Math.Clamp((1.0 + 2 * learnt.Rank) / view.Weights.Sum(), LeastSharedVariance, 1);
        return new()
        {
            Method = FromView,
            Filters = [new(learnt.With(drift, 1), conditions)],
            Scales = ScoreScales.Of(
                conditions.Gases.Length,
                Pooling.NoiseShares[..cells.PixelWidths(conditions.Tuning)].ToArray().Select(share => Math.Sqrt(1 + shared / share))),
        };
    }
}
