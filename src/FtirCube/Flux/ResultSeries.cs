using FtirCube.Kernels;
using FtirCube.Results;

namespace FtirCube.Flux;

/// <summary>Follows the plumes in stored results.</summary>
internal static class ResultSeries
{
    /// <summary>Results are read this many at a time, in parallel.</summary>
    private static readonly int Batch = Math.Max(8, Environment.ProcessorCount);

    /// <param name="results">In any order. Those of different groups, such as a campaign's views, never share a plume.</param>
    public static LeakRates Follow(IEnumerable<(string Path, string Group)> results, FluxOptions options, CancellationToken cancellation)
    {
        var timed = results.DistinctBy(result => RealPath.Of(ResultReader.FileOf(result.Path))).Select(result =>
        {
            cancellation.ThrowIfCancellationRequested();
            using var stored = ResultReader.Open(result.Path);
            return (result.Path, result.Group, stored.Time);
        }).OrderBy(result => (result.Time is null, result.Time));
        var (views, tracker) = (new ViewFinder(), new PlumeTracker(options));
        foreach (var batch in timed.Chunk(Batch))
        {
            cancellation.ThrowIfCancellationRequested();
            var scenes = Cores.Map(batch.Length, index => Read(batch[index].Path, options));
            foreach (var (result, (frame, distanceM, edges, plumes)) in batch.Zip(scenes))
            {
                tracker.Add(new(result.Path, views.Find(result.Group, frame, edges), result.Time, frame, distanceM), plumes);
            }
        }
        var rates = tracker.Finish();
        var several = new Warning(
            WarningCode.SeveralViews, $"The scenes show {views.Count} different views. Plumes are followed only within each.");
        return views.Count <= 1 ? rates : new(rates.Plumes, [several, .. rates.CodedWarnings]);
    }

    private static (Frame, double?, EdgeImage, PlumeSnapshot[]) Read(string path, FluxOptions options)
    {
        using var result = ResultReader.Open(path);
        var frame = result.Frame.SeenWith(options.PixelAngleMrad);
        double? distanceM = options.DistanceM ?? result.DistanceM;
        if (!frame.HasMapScale)
        {
            frame.RequirePerspective(result.Path);
            _ = distanceM ?? throw new BadInputException(
                result.Path, "a rate needs the distance to the plumes.", $"Give {OptionName.FluxDistance}.");
        }
        var edges = new EdgeImage(result.ReadBackgroundLevel(), frame, result.IsTransmission);
        return (frame, distanceM, edges, PlumeFinder.Find(result.ReadRegions(), frame, distanceM));
    }
}
