using FtirCube.Results;
using static System.FormattableString;

namespace FtirCube.Locating;

/// <summary>The clouds that two stations both see, the most confident first.</summary>
internal sealed record Locations(IReadOnlyList<LocatedCloud> Clouds, IReadOnlyList<Warning> Warnings);

/// <summary>Pairs the clouds in the results of two stations, and triangulates each pair.</summary>
internal static class CloudLocator
{
    private static readonly TimeSpan Simultaneous = TimeSpan.FromSeconds(30);

    /// <summary>Locates the clouds of one gas, or of all if <paramref name="substance"/> is null.</summary>
    public static Locations Locate(
        ResultReader first, Station firstStation, ResultReader second, Station secondStation, string? substance = null)
    {
        if ((firstStation.Position.ToVector() - secondStation.Position.ToVector()).Length < 1)
        {
            throw new BadInputException(
                "Both stations are in one place, so their views are parallel. Give each its own --station.");
        }
        List<Sighting> firsts = Sightings(first, firstStation, substance), seconds = Sightings(second, secondStation, substance);
        List<Warning> warnings = [];
        if ((first.Time - second.Time)?.Duration() is { } apart && apart > Simultaneous)
        {
            warnings.Add(new(WarningCode.ScenesNotSimultaneous,
                Invariant($"The scenes are {apart.TotalSeconds:0} s apart. A cloud that drifted meanwhile is misplaced.")));
        }
        var crossings = Pair(firsts, seconds, warnings);
        if (crossings.Count == 0)
        {
            var likeliest = firsts.SelectMany(sighting => Candidates(sighting, seconds)).FirstOrDefault();
            throw new BadInputException($"{first.Path} and {second.Path}: " + (likeliest?.Objection()
                ?? $"no {substance ?? "gas"} is detected in both. Choose two scenes that show the same cloud."));
        }
        warnings.AddRange(crossings.SelectMany(Caveats));
        if (firsts.Count + seconds.Count - 2 * crossings.Count is > 0 and int alone)
        {
            warnings.Add(new(WarningCode.CloudWithoutPartner,
                Invariant($"Clouds without a partner at the other station are left out: {alone}.")));
        }
        return new([.. crossings.Select(crossing => new LocatedCloud(crossing))], warnings);
    }

    private static List<Sighting> Sightings(ResultReader result, Station station, string? substance)
    {
        if (substance is not null && !result.Substances.Contains(substance))
        {
            throw new BadInputException(
                result.Path, $"it has no map of {substance}.", $"Did you mean {Spelling.Nearest(substance, result.Substances)}?");
        }
        var frame = result.Frame.SeenWith(station.PixelAngleMrad) with { Georeference = null };
        frame.RequirePerspective(result.Path);
        return [.. CloudFinder.Regions(result.ReadDetectedMaps(), frame)
            .Select((region, index) => new Sighting(station, frame, region, index + 1))
            .Where(sighting => substance is null || sighting.Cloud.Substance == substance)];
    }

    private static IEnumerable<Crossing> Candidates(Sighting first, List<Sighting> seconds) =>
        seconds.Where(second => second.Cloud.Substance == first.Cloud.Substance).Select(second => new Crossing(first, second));

    /// <summary>Best matches first, so that a cloud which only one station sees cannot take another's partner.</summary>
    private static List<Crossing> Pair(List<Sighting> firsts, List<Sighting> seconds, List<Warning> warnings)
    {
        var open = firsts.SelectMany(first => Candidates(first, seconds)).Where(crossing => crossing.Objection() is null)
            .OrderBy(crossing => crossing.Mismatch).ToList();
        List<Crossing> chosen = [];
        while (open is [var best, ..])
        {
            bool Competes(Crossing other) => other.First == best.First || other.Second == best.Second;
            if (open.Skip(1).Any(other => Competes(other) && other.Mismatch < best.Mismatch + 9))
            {
                warnings.Add(new(WarningCode.PairingDoubtful,
                    $"{Title(best)} is ambiguous: another pairing fits almost as well, and gives another place."));
            }
            chosen.Add(best);
            open.RemoveAll(Competes);
        }
        return [.. chosen.OrderBy(crossing => crossing.First.Number)];
    }

    private static IEnumerable<Warning> Caveats(Crossing crossing)
    {
        if (crossing.First.Cloud.TouchesEdge || crossing.Second.Cloud.TouchesEdge)
        {
            yield return new(WarningCode.CloudAtEdge,
                $"{Title(crossing)} reaches the edge of a frame, so its place is biased and its size is too small.");
        }
        if (crossing.AmountRatio > 2)
        {
            yield return new(WarningCode.PairingDoubtful,
                Invariant($"{Title(crossing)} holds {crossing.AmountRatio:0.0} times more gas from one side than from")
                + " the other. The stations may see different clouds, or different parts of one.");
        }
    }

    private static string Title(Crossing crossing) =>
        Invariant($"The {crossing.First.Cloud.Substance} cloud (numbers {crossing.First.Number} and {crossing.Second.Number})");
}
