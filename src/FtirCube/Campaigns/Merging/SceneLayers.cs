using FtirCube.Detection;
using FtirCube.Flux;
using FtirCube.Results;
using FtirCube.Spectra;

namespace FtirCube.Campaigns.Merging;

/// <summary>The part of a stored result that goes into the maps and rates of a whole campaign.</summary>
internal sealed class SceneLayers
{
    /// <param name="found">The gases that any scene of the campaign shows. Of a large library, these are few.</param>
    public SceneLayers(string resultPath, IReadOnlySet<string> found)
    {
        using var result = ResultReader.Open(resultPath);
        var maps = result.ReadDetectedMaps();
        Frame = result.Frame;
        BackgroundLevel = result.ReadBackgroundLevel();
        Quality = result.ReadQuality();
        CannotSee = [.. result.Substances.Index().Where(gas => found.Contains(gas.Item) || maps.Any(map => map.Substance == gas.Item))
            .Select(gas => (gas.Item, result.ReadCannotSee(gas.Index)))];
        Footprints = Array.ConvertAll(maps, FootprintOf);
        Edges = new(BackgroundLevel, Frame, result.IsTransmission);
        Plumes = PlumeFinder.Find(CloudFinder.Regions(maps, Frame), Frame, result.DistanceM);
    }

    public Frame Frame { get; }

    public float[] BackgroundLevel { get; }

    public PixelQuality[] Quality { get; }

    public IReadOnlyList<(string Substance, bool[] Pixels)> CannotSee { get; }

    public IReadOnlyList<Footprint> Footprints { get; }

    public EdgeImage Edges { get; }

    public IReadOnlyList<PlumeSnapshot> Plumes { get; }

    public static Footprint FootprintOf(SubstanceMap map)
    {
        int[] pixels = map.DetectedPixels();
        return new(map.Substance, pixels, Array.ConvertAll(pixels, pixel => map.Column[pixel]));
    }
}
