using System.Diagnostics;
using FtirCube.Campaigns.Planning;
using static System.FormattableString;

namespace FtirCube.Campaigns.Running;

/// <summary>Counts a run's scenes, and tells how fast they go. Safe on many threads.</summary>
internal sealed class CampaignProgress(IReadOnlyList<PlannedScene> pending, Action<string> show, IProgress<double>? share)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly long totalBytes = pending.Sum(scene => scene.Cube.Bytes);
    private long processedBytes, settledBytes;
    private int settled;

    public int Processed { get; private set; }

    public TimeSpan Elapsed => clock.Elapsed;

    /// <summary>A scene that failed, or that another run did, shortens the wait but says nothing of the speed.</summary>
    public void Settle(PlannedScene scene, bool processed, int failures)
    {
        lock (gate)
        {
            settled++;
            settledBytes += scene.Cube.Bytes;
            Processed += processed ? 1 : 0;
            processedBytes += processed ? scene.Cube.Bytes : 0;
            share?.Report((double)settledBytes / Math.Max(1, totalBytes));
            show(Invariant($"{settled} of {pending.Count} scenes, {failures} failed")
                + (Processed == 0 ? "" : Rates(clock.Elapsed.TotalSeconds)));
        }
    }

    private string Rates(double seconds)
    {
        long left = (long)(seconds * (totalBytes - settledBytes) / processedBytes);
        return Invariant($", {Processed / seconds:0.00} cubes/s, {processedBytes / seconds / 1e6:0} MB/s")
            + Invariant($", {left / 3600}:{left / 60 % 60:00}:{left % 60:00} left");
    }
}
