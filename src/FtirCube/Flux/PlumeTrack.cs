using System.Numerics;
using static System.FormattableString;

namespace FtirCube.Flux;

/// <summary>
/// One plume while it is followed. Its scenes are measured a dozen at a time, which lets the speed change with the weather, and keeps
/// only a few numbers for each.
/// </summary>
internal sealed class PlumeTrack(int number, string substance, FluxOptions options)
{
    private const int ScenesPerSpeed = 12;

    /// <summary>Upwind ends that move further, and half as fast as the gas, belong to a cloud without a source.</summary>
    private const double SourceSlackSteps = 6;

    private readonly List<Entry> waiting = [];
    private readonly List<PlumeSighting> sightings = [];

    public int Number => number;

    public string Substance => substance;

    /// <summary>Set if the gas was seen to move at another speed than the wind that was given.</summary>
    public Warning? Warning { get; private set; }

    private double WindShare => options.WindUncertaintyMPerS / options.WindMPerS ?? FluxOptions.UsualWindShare;

    public void Add(PlumeScene scene, PlumeSnapshot snapshot, bool followsOn)
    {
        waiting.Add(new(scene, snapshot.Clouds, followsOn, snapshot.Shape, snapshot.Scale));
        if (waiting.Count == 2 * ScenesPerSpeed)
        {
            // At the longest interval near the middle, so that a burst of scenes stays together.
            Settle(Enumerable.Range(2 * ScenesPerSpeed / 3, 2 * ScenesPerSpeed / 3 + 1)
                .MaxBy(index => (Math.Round(waiting[index].Seconds - waiting[index - 1].Seconds ?? 0), -Math.Abs(index - ScenesPerSpeed))));
        }
    }

    /// <summary>Measures the scenes that are still waiting.</summary>
    public void Settle() => Settle(waiting.Count);

    public Plume Finish()
    {
        Settle();
        return new(number, substance, sightings);
    }

    private static NoRate? ObstacleIn(Entry entry) => entry switch
    {
        { Scale.HasColumns: false } => new("it has no columns, because its temperature or the air's is unknown, or its reference gives no "
            + "amount. The scene's warnings say which, and what to give"),
        { Scale.KgPerM2PerPpmM: null } => new("its reference gives no molar mass"),
        { Shape.Axis.StepM: null } =>
            new($"the size of a pixel is unknown. That needs {OptionName.Distance}, and pixel_angle_mrad in the cube"),
        { Shape.IsPlume: false } => new("it is round, so it shows no direction. It may be a puff, or blow along the line of sight"),
        { Shape.Steady.Length: < PlumeShape.LeastSections } => new("it is too short for cross-sections"),
        _ when entry.Shape.Density() is null => new("too many of its cross-sections are cut by the frame, or by pixels that cannot see"),
        _ => null,
    };

    private static bool HasNoSource(Entry[] timed, double speedMPerS)
    {
        if (timed is not [var first, .., var last])
        {
            return false;
        }
        var axis = first.Shape.Axis;
        Entry[] early = timed[..(timed.Length / 2)], late = timed[(timed.Length / 2)..];
        double Change(Func<Entry, double> value) => Statistics.Median(late.Select(value)) - Statistics.Median(early.Select(value));
        double downwind =
            Math.Sign(axis.FromImage(axis.Centre + last.Shape.Course).X) * Change(entry => axis.FromImage(entry.Shape.Source).X);
        return downwind > Math.Max(SourceSlackSteps, 0.5 * speedMPerS * Change(entry => entry.Seconds!.Value) / axis.StepM!.Value);
    }

    private void Settle(int count)
    {
        var entries = waiting[..count];
        waiting.RemoveRange(0, count);
        double usual = Drift.UsualInterval(entries.Select(entry => entry.Seconds).OfType<double>()) ?? 0;
        for (int first = 0, end = 1; first < count; end++)
        {
            if (end == count || Plume.IsPause(entries[end].Seconds - entries[end - 1].Seconds ?? 0, usual))
            {
                Measure([.. entries[first..end]]);
                first = end;
            }
        }
    }

    /// <summary>Of scenes that share one speed.</summary>
    private void Measure(Entry[] entries)
    {
        Entry[] Timed() => Array.FindAll(entries, entry => entry.Seconds is not null && ObstacleIn(entry) is null);
        var (motion, why) = Drift.Measure(Array.ConvertAll(Timed(), entry => (entry.Seconds!.Value, entry.Shape)));
        why = entries.Length > 1 && Array.TrueForAll(entries, entry => entry.Seconds is null) ? "its scenes have no time" : why;
        if (motion is not null)
        {
            // The motion tells which end is the source more surely than the shape does.
            entries = Array.ConvertAll(entries, entry =>
                Vector2.Dot(entry.Shape.Course, motion.Course) < 0 ? entry with { Shape = entry.Shape.Reversed() } : entry);
            CompareWithWind(motion);
        }
        NoRate? common = (options.WindMPerS ?? motion?.SpeedMPerS) switch
        {
            null => new($"{why}. Give {OptionName.Wind}", NeedsWind: true),
            double speed when HasNoSource(Timed(), speed) => new("it drifts away as a whole, so no source feeds it. See its clouds' mass"),
            _ => null,
        };
        sightings.AddRange(entries.Select(entry => Sighting(entry, motion, ObstacleIn(entry) ?? common)));
    }

    private void CompareWithWind(GasMotion motion)
    {
        if (Math.Abs(Math.Log(options.WindMPerS / motion.SpeedMPerS ?? 1)) > 2 * double.Hypot(WindShare, motion.Share))
        {
            Warning ??= new(WarningCode.WindDisagrees,
                Invariant($"Plume {number} ({substance}) moves at {motion.SpeedMPerS:0.0#} m/s across the view, but its rate ")
                + Invariant($"rests on {OptionName.Wind} {options.WindMPerS}. Check that and the distance, or leave the wind out."));
        }
    }

    private PlumeSighting Sighting(Entry entry, GasMotion? motion, NoRate? obstacle)
    {
        var (shape, scale, density) = (entry.Shape, entry.Scale, entry.Shape.Density());
        var heading = shape.IsPlume ? Vector2.Normalize(density?.Heading ?? shape.Course) : Vector2.Zero;
        var sighting = new PlumeSighting(entry.Scene, entry.Clouds, entry.FollowsOn, shape.Source, shape.IsSourceInView, heading);
        if (obstacle is not null)
        {
            return sighting with { Obstacle = obstacle };
        }

        // The distance gives a cross-section's length and, if the speed comes from the scenes, that too.
        bool isGiven = options.WindMPerS is not null;
        double stepM = shape.Axis.StepM!.Value, speed = options.WindMPerS ?? motion!.SpeedMPerS * density!.Stretch;
        double distanceShare = entry.Scene.Frame.HasMapScale ? 0
            : options.DistanceUncertaintyM / entry.Scene.DistanceM ?? FluxOptions.UsualDistanceShare;
        return sighting with
        {
            Rate = new(
                3600 * scale.KgPerM2PerPpmM!.Value * density!.Amount * stepM * speed, speed, double.Hypot(scale.ColumnShare, density.Noise),
                isGiven ? WindShare : motion!.Share, isGiven ? distanceShare : 2 * distanceShare, density.Scatter),
            Sections = density.Sections,
            SectionsLeftOut = density.LeftOut,
            PassageS = shape.Steady.Length * stepM / speed,
        };
    }

    private sealed record Entry(PlumeScene Scene, int[] Clouds, bool FollowsOn, PlumeShape Shape, PlumeScale Scale)
    {
        public double? Seconds => (Scene.Time - DateTimeOffset.UnixEpoch)?.TotalSeconds;
    }
}
