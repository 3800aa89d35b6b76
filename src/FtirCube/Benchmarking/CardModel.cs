namespace FtirCube.Benchmarking;

/// <summary>
/// A model, not a measurement: the time that a card of given rates needs at the least. Each stage takes as long as the slower
/// of its bytes and its operations, the upload overlaps the spectral stages, and the host's own work is as measured.
/// </summary>
/// <param name="OperationsPerSecond">Infinite where arithmetic is taken to be free.</param>
internal sealed record CardModel(double MemoryBytesPerSecond, double LinkBytesPerSecond, double OperationsPerSecond)
{
    public Dictionary<string, double> Stages(BenchmarkRun run)
    {
        var stages = new Dictionary<string, double> { ["transfer"] = (run.CubeBytes + run.MapBytes) / LinkBytesPerSecond };
        foreach (var (name, work) in run.Work)
        {
            stages[name] = Math.Max((work.StoredBytes + work.ScratchBytes) / MemoryBytesPerSecond, work.Operations / OperationsPerSecond);
        }
        (stages["reading"], stages["host"]) = (run.Devices[0].Stages["reading"], run.Devices[0].Stages["host"]);
        return stages;
    }

    public double Seconds(BenchmarkRun run)
    {
        var stages = Stages(run);
        double spectral = stages["corrections"] + stages["transform"] + stages["calibration"] + stages["copies"];
        double overlapped = Math.Max(spectral, Math.Max(stages["reading"], run.CubeBytes / LinkBytesPerSecond));
        return overlapped + stages["detection"] + run.MapBytes / LinkBytesPerSecond + stages["host"];
    }
}
