using FtirCube.Campaigns.Planning;
using FtirCube.Campaigns.Records;
using FtirCube.Flux;
using FtirCube.Kernels;
using FtirCube.Results;
using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Campaigns.Merging;

/// <summary>Sums up whatever the output folder holds for a plan, whichever runs put it there.</summary>
internal sealed class CampaignMerge
{
    /// <summary>Results are read this many at a time, in parallel, and added in time order.</summary>
    private static readonly int Batch = Math.Max(8, Environment.ProcessorCount);

    private readonly CampaignPlan plan;
    private readonly List<PlannedCalibration> failedCalibrations = [];
    private readonly List<FinishedScene> finished = [];
    private readonly List<CampaignFailure> failures;
    private readonly List<string> missing = [], outdated = [];
    private readonly ViewSorter views = new();
    private readonly WarningTally warnings = new();
    private readonly PlumeTracker plumes;

    private CampaignMerge(CampaignPlan plan)
    {
        (this.plan, plumes) = (plan, new(plan.Request.Options.Flux));
        failures = [.. plan.Failures];
        foreach (var calibration in plan.Calibrations)
        {
            if (plan.Records.FailureOf(calibration.Key) is { } cause)
            {
                failedCalibrations.Add(calibration);
                failures.Add(new(calibration.Title, cause));
            }
        }
    }

    /// <summary>Writes the campaign's files.</summary>
    public static CampaignOverview Run(CampaignPlan plan, CancellationToken cancellation)
    {
        using var turn = FileLock.Take(plan.Output.LockPath("/merge"), cancellation);
        var merge = new CampaignMerge(plan);
        var entries = Cores.Map(plan.Scenes.Count, index =>
        {
            cancellation.ThrowIfCancellationRequested();
            return plan.Records.Read(plan.Scenes[index].Folder);
        });
        var found = entries.SelectMany(entry => entry?.Clouds ?? []).Select(cloud => cloud.Substance).ToHashSet();
        foreach (var batch in plan.Scenes.Zip(entries).Chunk(Batch))
        {
            cancellation.ThrowIfCancellationRequested();
            Array.ForEach(Cores.Map(batch.Length, index => merge.Examine(batch[index].First, batch[index].Second, found)), merge.Add);
        }
        var overview = merge.Finish(merge.plumes.Finish(), merge.views.Finish());
        PartialFiles.RemoveAbandoned(plan.Output.Root);
        CrashDamage.Clear(plan.Output.MapsFolder);
        CampaignFiles.Write(overview, plan.Output);
        plan.Request.Writers.BesideSummary(overview, plan.Output.Root);
        return overview;
    }

    private Finding Examine(PlannedScene scene, SceneRecord? entry, HashSet<string> found)
    {
        if (entry?.Key != plan.KeyOf(scene) && entry?.Key != plan.KeyOf(scene, scene.Calibrations.Except(failedCalibrations)))
        {
            return new(scene, entry, null, plan.Records.FailureOf(plan.KeyOf(scene)));
        }
        try
        {
            return new(scene, entry, new(plan.Records.ResultPath(scene.Folder), found), null);
        }
        catch (BadInputException error)
        {
            // Damage that shows only when the maps are read. A scene whose key has a failure does not count as done.
            string cause = $"{error.Message} The next run of the campaign makes it again.";
            plan.Records.RecordFailure(entry!.Key, cause);
            return new(scene, null, null, cause);
        }
    }

    private void Add(Finding finding)
    {
        var (scene, entry, layers, failure) = finding;
        if (entry is not null && layers is not null)
        {
            int view = views.Add(scene.Cube.Instrument, layers);
            finished.Add(new(scene.Cube.Name, scene.Folder, scene.Cube.Time, ViewSorter.NameOf(view), entry.Clouds, entry.Warnings.Count));
            plumes.Add(new(scene.Folder, view, scene.Cube.Time, layers.Frame, plan.Request.Processing.DistanceM), layers.Plumes);
            warnings.Add(scene.Folder, entry.Warnings);
            return;
        }
        if (failure is null)
        {
            missing.Add(scene.Cube.Name);
        }
        else
        {
            failures.Add(new(scene.Cube.Name, failure));
        }
        if (entry is not null)
        {
            outdated.Add(scene.Folder);
        }
    }

    private CampaignOverview Finish(LeakRates rates, IReadOnlyList<CampaignView> maps) => new()
    {
        Scenes = finished,
        Failures = failures,
        Missing = missing,
        Substances = plan.Request.Library.Names,
        Views = maps,
        Plumes = rates.Plumes,
        IsTransmission = plan.Request.Processing.Transmission,
        Warnings = [.. plan.Warnings, .. Caveats(maps), .. rates.CodedWarnings, .. warnings.Lines()],
        Provenance = plan.Request.Provenance(),
        ReadFootprints = scene =>
        {
            using var result = ResultReader.Open(plan.Records.ResultPath(scene.Folder));
            return Array.ConvertAll(result.ReadDetectedMaps(), SceneLayers.FootprintOf);
        },
    };

    private IEnumerable<Warning> Caveats(IReadOnlyList<CampaignView> maps)
    {
        foreach (var caveat in maps.MaxBy(view => view.Scenes) is { } main ? plan.Request.Writers.Caveats(main) : [])
        {
            yield return caveat;
        }
        if (outdated.Count > 0)
        {
            yield return new(WarningCode.OutdatedResults,
                $"These folders hold results of other inputs or settings, which are left out: {Listing.Of(outdated)}.");
        }
        if (views.LeftOut > 0)
        {
            yield return new(WarningCode.TooManyViews,
                Invariant($"The limit is {ViewFinder.MostViews} views, so {views.LeftOut} scenes are in no view's maps."));
        }
    }

    /// <summary>Layers are there only if the result is up to date.</summary>
    private sealed record Finding(PlannedScene Scene, SceneRecord? Entry, SceneLayers? Layers, string? Failure);
}
