using System.Text.Json.Nodes;
using FtirCube.Campaigns;
using FtirCube.Campaigns.Merging;
using FtirCube.Campaigns.Planning;
using FtirCube.Campaigns.Records;
using FtirCube.Campaigns.Running;
using FtirCube.Campaigns.Slurm;
using FtirCube.Flux;
using FtirCube.Results;
using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Cli.Printing;

/// <summary>Tells the user how a campaign stands, as text or as JSON. Each method returns the exit code.</summary>
internal sealed class CampaignPrinter(CampaignPlan plan, Terminal terminal, bool json)
{
    public int Plan(Shard shard, IReadOnlyList<SlurmJob> jobs)
    {
        var scenes = shard.Select(plan.Scenes);
        var pending = plan.Pending(scenes, terminal.Cancellation).ToHashSet();
        long needed = Sizes.OnDisk([.. pending], plan.Request);
        long? free = Sizes.FreeOnDisk(plan.Output.Root);
        var numbers = plan.Calibrations.Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        Complain(plan.Warnings, plan.Failures);
        if (json)
        {
            return Document(plan.Failures, new()
            {
                ["calibrations"] = Json.Array(plan.Calibrations, calibration => Describe(calibration, numbers[calibration])),
                ["scenes"] = Json.Array(scenes, scene => Describe(scene, numbers, !pending.Contains(scene))),
                ["jobs"] = Json.Array(jobs, job => Describe(job)),
                ["disk_needed_bytes"] = needed,
                ["disk_free_bytes"] = free,
            });
        }
        terminal.Table(plan.Calibrations.Select(string[] (calibration) =>
        [
            Invariant($"{numbers[calibration]}"), Json.Time(calibration.Time) ?? "-", State(calibration.IsComputed),
            calibration.Title,
        ]).Prepend(["calibration", "time", "state", "from"]));
        terminal.Line();
        terminal.Table(scenes.Select(string[] (scene) =>
        [
            scene.Cube.Name, Json.Time(scene.Cube.Time) ?? "-", State(!pending.Contains(scene)),
            string.Join(" to ", scene.Calibrations.Select(calibration => numbers[calibration])), scene.Folder,
        ]).Prepend(["scene", "time", "state", "calibration", "folder"]));
        terminal.Line();
        terminal.Table(jobs.Select(string[] (job) => [$"{job.Stage}:", $"sbatch {string.Join(' ', job.Options)}"]));
        string toRead = Sizes.Show(pending.Sum(scene => scene.Cube.Bytes));
        terminal.Line(Invariant($"{pending.Count} of {scenes.Count} scenes to do, {toRead} to read."));
        terminal.Line(
            $"Disk space needed: about {Sizes.Show(needed)}{(free is { } bytes ? $", of {Sizes.Show(bytes)} free" : "")}.");
        return ExitCode.Done;
    }

    public int Submitted(IReadOnlyList<QueuedJob> jobs)
    {
        Complain(plan.Warnings, plan.Failures);
        if (json)
        {
            return Document(plan.Failures, new() { ["jobs"] = Json.Array(jobs, job => Describe(job.Job, job.Number, job.Cluster)) });
        }
        terminal.Table(jobs.Select(string[] (job) => [job.Job.Stage, job.Number, Invariant($"{job.Job.Tasks}"), job.Cluster ?? ""])
            .Prepend(["stage", "job", "tasks", jobs[0].Cluster is null ? "" : "cluster"]));
        terminal.Line();
        terminal.Table(["Logs:", plan.Output.SlurmFolder], ["Report, after the merge:", plan.Output[CampaignFolder.ReportName]]);
        return ExitCode.Done;
    }

    /// <summary>After a shard, or the calibrations alone.</summary>
    public int Part(RunOutcome outcome)
    {
        CampaignFailure[] failures = [.. plan.Failures, .. outcome.Failures];
        Complain(plan.Warnings, failures);
        if (json)
        {
            Document(failures, new() { ["processed"] = outcome.Processed, ["up_to_date"] = outcome.Kept });
        }
        else
        {
            terminal.Line(Counts(outcome, failures.Length));
            terminal.Line("When all parts are done, the same command with --merge in place of this part's option sums them up.");
        }
        return failures.Length > 0 ? ExitCode.SomeCubesFailed : ExitCode.Done;
    }

    /// <summary>After a merge, with the outcome of the run before it if there was one.</summary>
    public int Whole(RunOutcome? outcome, CampaignOverview overview)
    {
        Complain(overview.Warnings, overview.Failures);
        foreach (string cube in overview.Missing)
        {
            terminal.Fail($"{cube}: its result is missing. Run the campaign again to complete it.");
        }
        if (json)
        {
            var document = CampaignFiles.ToJson(overview);
            document.Insert(1, "processed", outcome?.Processed ?? 0);
            terminal.Json(document);
        }
        else
        {
            var (done, missing, failures) = (overview.Scenes.Count, overview.Missing.Count, overview.Failures.Count);
            terminal.Line(outcome is null
                ? Invariant($"{done} scenes done, {missing} missing, {failures} failures.")
                : Counts(outcome, failures));
            terminal.Table(Gases(overview));
            terminal.Line();
            if (overview.Plumes.Count > 0)
            {
                PlumePrinter.Print(overview.Plumes, terminal);
                terminal.Line();
            }
            terminal.Table(
                ["Clouds:", plan.Output[CloudTable.Name]], ["Plumes:", plan.Output[PlumeTable.Name]],
                ["Report:", plan.Output[CampaignFolder.ReportName]]);
        }
        return overview.Failures.Count + overview.Missing.Count > 0 ? ExitCode.SomeCubesFailed : ExitCode.Done;
    }

    private static string State(bool done) => done ? "done" : "to do";

    private static string Counts(RunOutcome outcome, int failures) =>
        Invariant($"{outcome.Processed} scene(s) processed in {outcome.Elapsed.TotalSeconds:0.0} s, ")
        + Invariant($"{outcome.Kept} up to date, {failures} failures.");

    private static string[][] Gases(CampaignOverview overview)
    {
        string[][] rows =
        [
            .. overview.Scenes.SelectMany(scene => scene.Clouds, (scene, cloud) => (Scene: scene, Cloud: cloud))
                .GroupBy(found => found.Cloud.Substance).Select(string[] (gas) =>
                [
                    gas.Key, Invariant($"{gas.DistinctBy(found => found.Scene.Folder).Count()}"), Invariant($"{gas.Count()}"),
                    Rounding.Significant(gas.Max(found => found.Cloud.PeakColumnPpmM)),
                ]),
        ];
        return rows.Length > 0 ? [["gas", "scenes", "clouds", "peak ppm*m"], .. rows]
            : overview.Scenes.Count > 0 ? [["No cloud was found."]] : [];
    }

    private static JsonObject Describe(PlannedCalibration calibration, int number) => new()
    {
        ["calibration"] = number,
        ["time"] = Json.Time(calibration.Time),
        ["file"] = calibration.Path,
        ["views"] = Json.Array(calibration.Views.Select(view => view.Name)),
        ["done"] = calibration.IsComputed,
    };

    private static JsonObject Describe(PlannedScene scene, Dictionary<PlannedCalibration, int> numbers, bool done) => new()
    {
        ["cube"] = scene.Cube.Name,
        ["folder"] = scene.Folder,
        ["time"] = Json.Time(scene.Cube.Time),
        ["calibrations"] = Json.Array(scene.Calibrations, calibration => numbers[calibration]),
        ["done"] = done,
    };

    private static JsonObject Describe(SlurmJob job, string? number = null, string? cluster = null) => new()
    {
        ["stage"] = job.Stage,
        ["job"] = number,
        ["cluster"] = cluster,
        ["tasks"] = job.Tasks,
        ["options"] = Json.Array(job.Options),
    };

    private int Document(IEnumerable<CampaignFailure> failures, JsonObject document)
    {
        document.Insert(0, Json.VersionKey, CampaignFolder.Version);
        document["failures"] = CampaignFiles.ToJson(failures);
        terminal.Json(document.WithWarnings(plan.Warnings));
        return ExitCode.Done;
    }

    private void Complain(IEnumerable<Warning> warnings, IEnumerable<CampaignFailure> failures)
    {
        terminal.Warn(warnings);
        foreach (var failure in failures)
        {
            terminal.Fail(failure.Cause);
        }
    }
}
