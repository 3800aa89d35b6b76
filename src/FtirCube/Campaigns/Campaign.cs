using FtirCube.Campaigns.Merging;
using FtirCube.Campaigns.Planning;
using FtirCube.Campaigns.Running;
using FtirCube.Devices;
using FtirCube.Substances;

namespace FtirCube.Campaigns;

/// <summary>
/// Calibrates and processes a folder of cubes. Each call looks at the folder afresh and does only what is missing or out of date, so
/// a run that was stopped is resumed. Several processes may work in one output folder at once.
/// </summary>
public sealed class Campaign
{
    private readonly CampaignRequest request;

    /// <summary>Reads and writes nothing yet.</summary>
    /// <param name="inputFolder">Scenes and blackbody views, in subfolders too.</param>
    /// <param name="outputFolder">Gets a folder for each scene, and the files that sum them up.</param>
    /// <param name="library">The gases to look for.</param>
    /// <param name="options">Null: the defaults.</param>
    public Campaign(string inputFolder, string outputFolder, SubstanceLibrary library, CampaignOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(inputFolder);
        ArgumentException.ThrowIfNullOrEmpty(outputFolder);
        ArgumentNullException.ThrowIfNull(library);
        request = new(inputFolder, outputFolder, library, options ?? new());
    }

    /// <summary>Processes every scene, and merges the results.</summary>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread.</param>
    /// <param name="cancellation">Stops the work. Finished scenes are kept.</param>
    /// <exception cref="BadInputException">A folder or an option cannot be used, or the disk is full.</exception>
    public CampaignResult Run(IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Process(Shard.Whole, (plan, _) => Merge(plan, cancellation), progress, cancellation);

    /// <summary>Processes one of several parts, so that machines can share the work. Merge them when all are done.</summary>
    /// <param name="index">From 0 to <paramref name="count"/> - 1.</param>
    /// <param name="count">The number of parts.</param>
    /// <inheritdoc cref="Run"/>
    /// <returns>The cubes that failed.</returns>
    public IReadOnlyList<CampaignFailure> RunShard(
        int index, int count, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, count);
        return Process(new(index, count), (plan, outcome) => plan.Failures.Concat(outcome.Failures).ToArray(), progress, cancellation);
    }

    /// <summary>Sums up the results that there are, and names what is missing. It processes no cube.</summary>
    /// <exception cref="BadInputException">A folder or an option cannot be used.</exception>
    public CampaignResult Merge(CancellationToken cancellation = default)
    {
        var plan = new CampaignPlan(request, cancellation);
        return plan.Join(() => Merge(plan, cancellation), cancellation);
    }

    private static CampaignResult Merge(CampaignPlan plan, CancellationToken cancellation) =>
        new(CampaignMerge.Run(plan, cancellation), plan.Output.Root);

    private T Process<T>(Shard shard, Func<CampaignPlan, RunOutcome, T> conclude, IProgress<double>? progress, CancellationToken stop)
    {
        var plan = new CampaignPlan(request, stop);
        var pipeline = new CampaignPipeline(request, DeviceChoice.Open(request.Processing.Compute));
        RunOutcome Work()
        {
            using var runner = new CampaignRunner(plan, pipeline) { Progress = progress };
            var outcome = runner.Process(shard, stop);
            progress?.Report(1);
            return outcome;
        }
        return plan.Join(() => conclude(plan, Work()), stop);
    }
}
