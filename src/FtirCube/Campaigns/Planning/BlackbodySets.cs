using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Campaigns.Planning;

/// <summary>Groups the blackbody views of one instrument into the sets that each make a calibration.</summary>
internal static class BlackbodySets
{
    /// <summary>Readings of one source differ by less.</summary>
    private const double LeastSpreadK = 2;

    /// <summary>A longer pause between views starts a new set, as between an evening's and the next morning's.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMinutes(30);

    /// <summary>How long a view waits for a partner, as when a single source must be heated in between.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(3);

    /// <summary>Takes the instrument's cubes in order, scenes included.</summary>
    public static List<CampaignCube[]> Group(IReadOnlyList<CampaignCube> cubes, List<Warning> warnings)
    {
        CampaignCube[] views = [.. cubes.Where(cube => !cube.IsScene)];
        var untimed = views.Where(view => view.Time is null).GroupBy(view => view.Folder).Select(folder => folder.ToArray());
        List<CampaignCube[]> sets =
            [.. JoinLoneRuns(Runs(cubes.Where(cube => cube.Time is not null))), .. untimed.Where(Suffice)];
        if (sets.Count == 0 && Suffice(views))
        {
            sets.Add(views);
        }
        if (views.Except(sets.SelectMany(set => set)).Select(view => view.Name).ToList() is [_, ..] unused)
        {
            warnings.Add(new(WarningCode.BlackbodyUnused,
                $"Blackbody views with no partner at another temperature are not used: {Listing.Of(unused)}."));
        }
        return sets;
    }

    public static bool Suffice(IEnumerable<CampaignCube> cubes) =>
        cubes.Max(cube => cube.BlackbodyTemperatureK) - cubes.Min(cube => cube.BlackbodyTemperatureK) >= LeastSpreadK;

    /// <summary>A warning for the scenes of a set whose views lie far apart, or null.</summary>
    public static Warning? Caveat(IReadOnlyList<CampaignCube> views) =>
        views.Zip(views.Skip(1), (earlier, later) => later.Time - earlier.Time).Max() is { } gap && gap > Pause
            ? new(WarningCode.BlackbodiesFarApart,
                Invariant($"The blackbody views {Listing.Of(views.Select(view => view.Name))} are {gap.TotalMinutes:0} minutes")
                + " apart, so drift between them biases the radiance.")
            : null;

    /// <summary>Views that follow each other without a scene or a pause.</summary>
    private static IEnumerable<CampaignCube[]> Runs(IEnumerable<CampaignCube> cubes)
    {
        List<CampaignCube> run = [];
        foreach (var cube in cubes)
        {
            if (run.Count > 0 && (cube.IsScene || cube.Time - run[^1].Time > Pause))
            {
                yield return [.. run];
                run.Clear();
            }
            if (!cube.IsScene)
            {
                run.Add(cube);
            }
        }
        if (run.Count > 0)
        {
            yield return [.. run];
        }
    }

    private static IEnumerable<CampaignCube[]> JoinLoneRuns(IEnumerable<CampaignCube[]> runs)
    {
        CampaignCube[] waiting = [];
        foreach (var run in runs)
        {
            bool joins = !Suffice(run) && waiting is [.., var last] && run[0].Time - last.Time <= LongestWait
                && Suffice([.. waiting, .. run]);
            waiting = joins ? [.. waiting, .. run] : run;
            if (Suffice(waiting))
            {
                yield return waiting;
                waiting = [];
            }
        }
    }
}
