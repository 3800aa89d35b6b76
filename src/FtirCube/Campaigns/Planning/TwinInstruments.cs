using FtirCube.Text;

namespace FtirCube.Campaigns.Planning;

/// <summary>
/// Tells apart instruments of one model, whose cubes carry the same attributes. Neighbouring folders that each have
/// their own blackbodies and scenes from the same hours cannot well come from one instrument.
/// </summary>
internal static class TwinInstruments
{
    /// <summary>Returns the cubes in the same order, with such a folder's name added to their instrument.</summary>
    public static List<CampaignCube> Separate(IReadOnlyList<CampaignCube> cubes, List<Warning> warnings)
    {
        var selfContained = cubes.Where(cube => cube.Time is not null)
            .SelectMany(cube => cube.Ancestors().Select(folder => (Folder: folder, Cube: cube)))
            .GroupBy(entry => (entry.Folder, entry.Cube.Instrument), entry => entry.Cube)
            .Where(group => group.Any(cube => cube.IsScene) && BlackbodySets.Suffice(group))
            .Select(group => (group.Key, First: group.Min(cube => cube.Time), Last: group.Max(cube => cube.Time)));
        var twins = selfContained.GroupBy(span => (Parent(span.Key.Folder), span.Key.Instrument)).Select(group => group.ToArray())
            .SelectMany(neighbours => neighbours.Where(
                span => neighbours.Count(other => other.First <= span.Last && span.First <= other.Last) > 1))
            .Select(span => span.Key).ToHashSet();
        if (twins.Select(twin => twin.Folder).Distinct().Order(StringComparer.Ordinal).ToList() is [_, ..] folders)
        {
            warnings.Add(new(WarningCode.SeveralInstruments,
                $"The folders {Listing.Of(folders)} overlap in time, so they are taken for different instruments, "
                + "and each is calibrated by its own blackbodies."));
        }
        CampaignCube Marked(CampaignCube cube) =>
            cube.Ancestors().LastOrDefault(folder => twins.Contains((folder, cube.Instrument))) is { } own
                ? cube with { Instrument = $"{cube.Instrument} in {own}" }
                : cube;
        return [.. cubes.Select(Marked)];
    }

    private static string Parent(string folder) => folder[..(folder.LastIndexOf('/', folder.Length - 2) + 1)];
}
