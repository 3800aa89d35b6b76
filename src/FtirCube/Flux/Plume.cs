using System.Numerics;

namespace FtirCube.Flux;

/// <summary>The gas of one source, through all the scenes that show it.</summary>
public sealed class Plume
{
    /// <summary>A longer interval is a pause in the measurement, if it also lasts over a minute.</summary>
    private const double PauseIntervals = 5, LeastPauseS = 60;

    internal Plume(int number, string substance, IReadOnlyList<PlumeSighting> sightings)
    {
        (Number, Substance, Sightings) = (number, substance, sightings);
        PlumeSighting[] measured = [.. sightings.Where(sighting => sighting.Rate is not null)];
        var best = measured is [] ? sightings : measured;
        float Median(Func<PlumeSighting, float> value) => (float)Statistics.Median(best.Select(sighting => (double)value(sighting)));
        Source = new(Median(sighting => sighting.Source.X), Median(sighting => sighting.Source.Y));
        IsSourceInView = 2 * best.Count(sighting => sighting.IsSourceInView) >= best.Count;
        Heading = best.Aggregate(Vector2.Zero, (sum, sighting) => sum + sighting.Heading);
        if (measured is [])
        {
            var obstacles = sightings.Select(sighting => sighting.Obstacle!).CountBy(obstacle => obstacle);
            Obstacle = obstacles.MaxBy(kind => (kind.Key.NeedsWind, kind.Value)).Key;
            return;
        }
        Rate = MeanOf(measured);
        (ReleasedKg, ObservedS) = Release(Rate.KgPerH);
    }

    /// <summary>From 1, in the order in which plumes first appear.</summary>
    public int Number { get; }

    /// <summary>The name of the gas.</summary>
    public string Substance { get; }

    /// <summary>The mean over the scenes that have a rate. Null if none has; <see cref="NoRateReason"/> then says why.</summary>
    public double? RateKgPerH => Rate?.KgPerH;

    /// <summary>One standard deviation of <see cref="RateKgPerH"/>.</summary>
    public double? RateUncertaintyKgPerH => Rate?.UncertaintyKgPerH;

    /// <summary>The speed of the gas across the view, which the rate rests on.</summary>
    public double? SpeedMPerS => Rate?.SpeedMPerS;

    /// <summary>Why it has no rate, and what to do about it. Null if it has one.</summary>
    public string? NoRateReason => Obstacle?.Reason;

    /// <summary>The y at which it starts or comes into view.</summary>
    public double SourceY => Source.Y;

    /// <summary>The x at which it starts or comes into view.</summary>
    public double SourceX => Source.X;

    /// <summary>False if it blows in over the edge of the frame.</summary>
    public bool IsSourceInView { get; }

    /// <summary>The way it blows, clockwise from the top of the image, so 90 is to the right. Null if it is round.</summary>
    public double? DirectionDegrees => DegreesOf(Heading);

    /// <summary>The rate summed over <see cref="ObservedS"/>. Null unless two scenes in a row show the plume.</summary>
    public double? ReleasedKg { get; }

    /// <summary>The time between scenes in a row that show the plume, without pauses.</summary>
    public double ObservedS { get; }

    /// <summary>Its rate in each scene that shows it, in time order.</summary>
    public IReadOnlyList<SceneRate> Rates => field ??= [.. Sightings.Select(sighting => new SceneRate(sighting))];

    /// <summary>In time order.</summary>
    internal IReadOnlyList<PlumeSighting> Sightings { get; }

    /// <summary>As (x, y) in the image.</summary>
    internal Vector2 Source { get; }

    /// <summary>The way it runs in the image; zero if it is round.</summary>
    internal Vector2 Heading { get; }

    internal LeakRate? Rate { get; }

    internal NoRate? Obstacle { get; }

    /// <summary>Clockwise from the top of the image, so 90 is to the right.</summary>
    internal static double? DegreesOf(Vector2 heading) =>
        heading == Vector2.Zero ? null : (double.RadiansToDegrees(Math.Atan2(heading.X, -heading.Y)) + 360) % 360;

    internal static bool IsPause(double seconds, double usualSeconds) => seconds > Math.Max(LeastPauseS, PauseIntervals * usualSeconds);

    /// <summary>Only the scatter averages out, and only as fast as new gas comes into view.</summary>
    private static LeakRate MeanOf(PlumeSighting[] measured)
    {
        double total = measured.Sum(sighting => sighting.Rate!.KgPerH);
        double Mean(Func<LeakRate, double> share) => measured.Sum(sighting => sighting.Rate!.KgPerH * share(sighting.Rate)) / total;
        double renewals = measured.Zip(measured.Skip(1))
            .Sum(pair => Math.Min(1, Interval(pair.First, pair.Second) / pair.Second.PassageS ?? 0));
        return new(
            total / measured.Length, measured.Average(sighting => sighting.Rate!.SpeedMPerS), Mean(rate => rate.Columns),
            Mean(rate => rate.Speed), Mean(rate => rate.Distance), Mean(rate => rate.Scatter) / Math.Sqrt(1 + renewals));
    }

    private static double? Interval(PlumeSighting earlier, PlumeSighting later) => (later.Scene.Time - earlier.Scene.Time)?.TotalSeconds;

    /// <summary>By the trapezoidal rule. The mean rate stands in where a scene shows the plume but gives no rate.</summary>
    private (double? Kg, double Seconds) Release(double meanKgPerH)
    {
        var spans = Sightings.Zip(Sightings.Skip(1)).Where(pair => pair.Second.FollowsOn && Interval(pair.First, pair.Second) > 0)
            .Select(pair => (Seconds: Interval(pair.First, pair.Second)!.Value,
                KgPerH: ((pair.First.Rate?.KgPerH ?? meanKgPerH) + (pair.Second.Rate?.KgPerH ?? meanKgPerH)) / 2)).ToList();
        double usual = Statistics.Median(spans.Select(span => span.Seconds));
        spans.RemoveAll(span => IsPause(span.Seconds, usual));
        return (spans is [] ? null : spans.Sum(span => span.KgPerH * span.Seconds) / 3600, spans.Sum(span => span.Seconds));
    }
}
