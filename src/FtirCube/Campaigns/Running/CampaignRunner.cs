using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using FtirCube.Campaigns.Planning;
using FtirCube.Campaigns.Records;
using FtirCube.Results;

namespace FtirCube.Campaigns.Running;

/// <summary>How a run ended. Scenes that were up to date, or that another run did meanwhile, count as kept.</summary>
internal sealed record RunOutcome(int Processed, int Kept, IReadOnlyList<CampaignFailure> Failures, TimeSpan Elapsed);

/// <summary>
/// Works through a plan with several scenes in flight, so that one is read or written while another is computed.
/// </summary>
internal sealed class CampaignRunner(CampaignPlan plan, CampaignPipeline pipeline) : IDisposable
{
    private readonly CalibrationShelf shelf = new(plan, pipeline, plan.Request.Writers.BesideCalibration);
    private readonly ConcurrentDictionary<PlannedScene, string> failures = [];

    /// <summary>Takes a line on how far the run has come.</summary>
    public Action<string> ShowProgress { get; init; } = _ => { };

    /// <summary>Told the share of the scenes' bytes that is done.</summary>
    public IProgress<double>? Progress { get; init; }

    public Action<string> Warn { get; init; } = _ => { };

    public RunOutcome Calibrate(Shard shard, CancellationToken cancellation)
    {
        Compute(shard.Select(plan.Calibrations), cancellation);
        return new(0, 0, [.. shelf.Failures], TimeSpan.Zero);
    }

    public RunOutcome Process(Shard shard, CancellationToken cancellation)
    {
        var scenes = shard.Select(plan.Scenes);
        var pending = plan.Pending(scenes, cancellation);
        WarnOfSpace(pending);
        long largest = pending.Select(scene => Sizes.InMemory(scene, plan.Request)).DefaultIfEmpty().Max();
        var progress = new CampaignProgress(pending, ShowProgress, Progress);
        int Workers(int cards) => Math.Min(pending.Length, pipeline.Workers(largest, cards));
        int lead = ReadAhead.Lead(Workers(cards: 0), pending.Select(scene => scene.Cube.Bytes).DefaultIfEmpty().Max());
        using var ahead = new ReadAhead(pending.Select(scene => scene.Cube.Files), lead, ReadAhead.IntoCache);
        ConcurrentQueue<PlannedScene> queue = new(pending), busy = [];
        var cards = pipeline.Expect(pending.Select(scene => scene.Cube.Shape));
        RunWorkers(Workers, cards, stop => Drain(queue, busy, ahead, progress, stop), cancellation);

        // A calibration serves `process` too, so a damaged one is mended even if no scene still needs it.
        Compute(shard.Select(plan.Calibrations).Where(calibration => File.Exists(calibration.Path)), cancellation);
        var failed = pending.Where(failures.ContainsKey).Select(scene => new CampaignFailure(scene.Cube.Name, failures[scene]));
        int kept = scenes.Count - progress.Processed - failures.Count;
        return new(progress.Processed, kept, [.. shelf.Failures, .. failed], progress.Elapsed);
    }

    public void Dispose() => shelf.Dispose();

    /// <summary>The first error stops the others. Each has its own thread, which leaves the pool to the kernels.</summary>
    /// <param name="count">For a number of cards. The CPU's workers do not wait until that is known.</param>
    private static void RunWorkers(Func<int, int> count, Task<int> cards, Action<CancellationToken> work, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Exception? first = null;
        void Guarded()
        {
            try
            {
                work(stop.Token);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref first, error, null);
                stop.Cancel();
            }
        }
        Task Hire(int workers) => Task.WhenAll(Enumerable.Range(0, workers).Select(
            _ => Task.Factory.StartNew(Guarded, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        var early = Hire(count(0));
        Task.WaitAny([early, cards], CancellationToken.None);
        Task.WaitAll([early, Hire(early.IsCompleted ? 0 : count(cards.Result) - count(0))], CancellationToken.None);
        if (FailurePolicy.IsDiskFull(first))
        {
            throw new BadInputException($"{first!.Message} Finished scenes are kept, and the same command resumes.", first);
        }
        if (first is not null)
        {
            ExceptionDispatchInfo.Throw(first);
        }
    }

    private void Compute(IEnumerable<PlannedCalibration> calibrations, CancellationToken cancellation)
    {
        foreach (var calibration in calibrations.Where(calibration => !calibration.IsComputed))
        {
            ShowProgress($"Calibrating with {calibration.Title}");
            shelf.Borrow([calibration], cancellation).Dispose();
        }
    }

    private void WarnOfSpace(PlannedScene[] pending)
    {
        long needed = Sizes.OnDisk(pending, plan.Request);
        if (Sizes.FreeOnDisk(plan.Output.Root) is { } free && free < needed)
        {
            Warn($"About {Sizes.Show(needed)} are needed, but the disk has {Sizes.Show(free)} free."
                + " The run stops when it is full, and can resume.");
        }
    }

    /// <summary>A scene that another run holds waits until last: by then it is done, or that run has died.</summary>
    private void Drain(
        ConcurrentQueue<PlannedScene> queue, ConcurrentQueue<PlannedScene> busy, ReadAhead ahead, CampaignProgress progress,
        CancellationToken stop)
    {
        using var publisher = new ScenePublisher();
        void Do(PlannedScene scene, IDisposable held) => publisher.Run(
            plan.Output[scene.Folder], held,
            write: () => Attempt(scene, () => !plan.IsDone(scene) && Process(scene, stop)),
            finish: (written, files) => progress.Settle(scene, Conclude(scene, written, files), failures.Count));

        while (!stop.IsCancellationRequested && queue.TryDequeue(out var scene))
        {
            ahead.Advance();
            if (FileLock.TryTake(plan.Output.LockPath(scene.Folder)) is { } held)
            {
                Do(scene, held);
            }
            else
            {
                busy.Enqueue(scene);
            }
        }
        while (!stop.IsCancellationRequested && busy.TryDequeue(out var scene))
        {
            Do(scene, FileLock.Take(plan.Output.LockPath(scene.Folder), stop));
        }
        publisher.Wait();
        stop.ThrowIfCancellationRequested();
    }

    /// <summary>Returns whether the scene has got a new result.</summary>
    private bool Conclude(PlannedScene scene, bool written, FileBatch files) => !failures.ContainsKey(scene) && Attempt(scene, () =>
    {
        files.Publish();
        plan.Records.ClearFailure(plan.KeyOf(scene));
        return written;
    });

    /// <summary>A step that fails is recorded as the scene's failure, and gives false. The caller holds the scene's lock.</summary>
    private bool Attempt(PlannedScene scene, Func<bool> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (!FailurePolicy.EndsRun(error))
        {
            failures[scene] = FailurePolicy.Explain(error, plan.PathOf(scene.Cube));
            plan.Records.RecordFailure(plan.KeyOf(scene), failures[scene]);
            return false;
        }
    }

    private bool Process(PlannedScene scene, CancellationToken stop)
    {
        using var loan = shelf.Borrow(scene.Calibrations, stop);
        if (loan.Working.Count == 0 && loan.Causes.Count > 0)
        {
            throw new BadInputException($"its calibration failed: {loan.Causes[0]}");
        }
        if (loan.Causes.Count > 0 && plan.IsDone(scene, loan.Working))
        {
            return false;
        }
        pipeline.Process(plan.PathOf(scene.Cube), loan.Calibrations, result => Write(scene, loan, result), stop);
        plan.Records.ClearFailure(plan.KeyOf(scene, loan.Working));
        return true;
    }

    private void Write(PlannedScene scene, CalibrationLoan loan, SceneResult result)
    {
        var record = result.Record with
        {
            Provenance = WorkRecords.Sign(
                result.Record.Provenance, scene.Cube.Name, plan.KeyOf(scene, loan.Working), plan.Request.Writers.WritesReports),
            Warnings =
            [
                .. loan.Causes.Select(cause => new Warning(WarningCode.DriftNotInterpolated,
                    $"Drift is not interpolated, because one of the scene's two calibrations failed: {cause}")),
                .. loan.Working.Select(calibration => BlackbodySets.Caveat(calibration.Views)).OfType<Warning>(),
                .. result.CodedWarnings,
            ],
        };
        string folder = plan.Output[scene.Folder];
        CrashDamage.Clear(folder);
        plan.Request.Writers.Scene(result.With(record), folder);
    }
}
