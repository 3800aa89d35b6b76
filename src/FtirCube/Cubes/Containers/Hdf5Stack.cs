using System.Text.RegularExpressions;
using FtirCube.Cubes.Metadata;
using FtirCube.Hdf5;
using FtirCube.Storage;

namespace FtirCube.Cubes.Containers;

/// <summary>Joins the numbered datasets in which some recorders keep each frame or each scan.</summary>
internal static partial class Hdf5Stack
{
    /// <summary>
    /// The dataset at a path; or the numbered ones in the group there; or those that match it, if it has a * in place of the number.
    /// </summary>
    public static Hdf5Array? Find(Hdf5Tree file, string path, Action<WarningCode, string> warn)
    {
        var exact = file.Root.Find(path);
        if (exact?.Array is { } single)
        {
            return single;
        }
        if ((exact is null ? path : path.TrimEnd('/') + "/*").Split('*') is not [var before, var after])
        {
            return null;
        }
        int start = before.LastIndexOf('/') + 1, end = after.Contains('/') ? after.IndexOf('/') : after.Length;
        var group = file.Root.Find(before[..start]);
        List<(string Name, Hdf5Array Array)> members =
        [
            .. from name in @group?.MemberNames ?? []
               where Number().IsMatch(name) && name.StartsWith(before[start..], StringComparison.OrdinalIgnoreCase)
                   && name.EndsWith(after[..end], StringComparison.OrdinalIgnoreCase)
               let array = file.Root.Find(before[..start] + name + after[end..])?.Array
               where array is not null
               select (name, array),
        ];
        static string Padded(string name) => Number().Replace(name, digits => digits.Value.PadLeft(24, '0'));
        members = [.. members.OrderBy(member => Padded(member.Name), StringComparer.Ordinal)];
        return members.Count == 0 ? null : Join(file.Path, members, warn);
    }

    /// <summary>A path with a * for the number in its last part that has one; null if it has no number.</summary>
    public static string? PatternOf(string path) => LastNumber().Match(path) is { Success: true } number
        ? $"{path[..number.Index]}*{path[(number.Index + number.Length)..]}"
        : null;

    /// <summary>An attribute that each dataset of a stack has. Where they differ, their values are a log.</summary>
    public static StoredValue? Attribute(IEnumerable<Hdf5Node> layers, string key, string path)
    {
        StoredValue?[] each = [.. layers.Select(layer => layer.Attribute(key))];
        string[] texts = Array.ConvertAll(each, value => value?.Label ?? value?.ToString().Trim() ?? "");
        bool IsInTurn((int Index, string Item) text) =>
            text.Item.Equals(text.Index % 2 == 0 ? "forward" : "backward", StringComparison.OrdinalIgnoreCase);
        return key switch
        {
            _ when texts.Where(text => text.Length > 0).Distinct().Count() <= 1 => Array.Find(each, value => value is not null),
            Keys.ZpdIndex => null,
            _ when Keys.OfSamples.Contains(key) => throw new BadInputException(
                path, $"{key} differs among the datasets of its frames or scans.", "Unpack them into one dataset."),
            _ when texts.Index().All(IsInTurn) => StoredValue.Of("alternating"),
            _ when Array.Exists(each, value => value?.Numbers is [_]) =>
                StoredValue.Of(Array.ConvertAll(each, value => value?.Numbers is [var number] ? number : double.NaN)),
            _ => new([texts.Length], Texts: texts),
        };
    }

    private static Hdf5Array Join(string path, List<(string Name, Hdf5Array Array)> members, Action<WarningCode, string> warn)
    {
        var (firstName, first) = members[0];
        if (members.Find(member => Number().Replace(member.Name, "") != Number().Replace(firstName, "")) is ({ }, var stranger))
        {
            throw CubeSettings.NeedsProfile(
                path, $"{first.Node.Path} and {stranger.Node.Path} seem to belong to different series.",
                $"Name one series in an instrument profile, such as dataset = \"{PatternOf(first.Node.Path)}\".");
        }
        if (members is [_, .., var (_, last)] && last.Length < first.Length)
        {
            warn(WarningCode.IncompleteRecording,
                $"{last.Node.Path} is shorter than the others, and is left out. Was recording cut short?");
            members.RemoveAt(members.Count - 1);
        }
        if (members.Find(member => !member.Array.IsStoredLike(first)) is ({ }, var odd))
        {
            throw new BadInputException(
                path, $"{odd.Node.Path} ({Shapes.Show(odd.Shape)} {odd.TypeName}) differs from {first.Node.Path} "
                    + $"({Shapes.Show(first.Shape)} {first.TypeName}) in shape, type, chunks or filters.",
                "Copy them into one dataset.");
        }
        static long NumberIn(string name) => long.TryParse(Number().Matches(name)[^1].ValueSpan, out long number) ? number : 0;
        long[] numbers = [.. members.Select(member => NumberIn(member.Name))];
        long[] steps = [.. numbers.Skip(1).Zip(numbers, (next, previous) => next - previous)];
        if (steps.Contains(1) && Array.FindIndex(steps, step => step > 1) is >= 0 and var gap)
        {
            warn(WarningCode.IncompleteRecording,
                $"the numbers of its datasets jump after {members[gap].Name}. Frames or scans may be missing.");
        }
        return Hdf5Array.Stack([.. members.Select(member => member.Array)]);
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();

    [GeneratedRegex("[0-9]([^/]*[0-9])?", RegexOptions.RightToLeft)]
    private static partial Regex LastNumber();
}
