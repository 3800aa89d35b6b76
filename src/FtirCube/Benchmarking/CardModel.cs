namespace FtirCube.Benchmarking;

/// <summary>
/// A model, not a measurement: the time that a card of given rates needs at the least. Each stage takes as long as the slowest of its
/// bytes, its operations and its longest threads, and its launches besides. The upload overlaps the spectral stages, and the host's own
/// work is as measured.
/// </summary>
/// <param name="OperationsPerSecond">Infinite where arithmetic is taken to be free.</param>
internal sealed record CardModel(double MemoryBytesPerSecond, double LinkBytesPerSecond, double OperationsPerSecond)
{
    /// <summary>Assumed, for any card. The first is four cycles at 1.6 GHz, since a thread's instructions wait for each other.</summary>
    public const double InstructionSeconds = 2.5e-9, LaunchSeconds = 5e-6, WaitSeconds = 20e-6;

    public Dictionary<string, double> Stages(BenchmarkRun run)
    {
        var stages = new Dictionary<string, double> { ["transfer"] = run.CubeBytes / LinkBytesPerSecond + Return(run) };
        foreach (var (name, work) in run.Work)
        {
            double throughput = Math.Max(
                (work.StoredBytes + work.ScratchBytes) / MemoryBytesPerSecond, work.Operations / OperationsPerSecond);
            stages[name] = Math.Max(throughput, work.LongestThreads * InstructionSeconds) + work.Launches * LaunchSeconds;
        }
        (stages["reading"], stages["host"]) = (run.Devices[0].Stages["reading"], run.Devices[0].Stages["host"]);
        return stages;
    }

    public double Seconds(BenchmarkRun run)
    {
        var stages = Stages(run);
        double spectral = stages["corrections"] + stages["transform"] + stages["calibration"] + stages["copies"];
        double overlapped = Math.Max(spectral, Math.Max(stages["reading"], run.CubeBytes / LinkBytesPerSecond));
        return overlapped + stages["detection"] + Return(run) + stages["host"];
    }

    private double Return(BenchmarkRun run) => run.MapBytes / LinkBytesPerSecond + run.Waits * WaitSeconds;
}
