using System.Text.RegularExpressions;
using FtirCube.Text;

namespace FtirCube.Substances.Formats;

/// <summary>Says each kind of warning once, however many files of a library have it.</summary>
internal static partial class FileWarnings
{
    /// <summary>Takes warnings whose texts may begin with their file's path.</summary>
    public static IEnumerable<Warning> Summarize(IEnumerable<(string Path, Warning Warning)> warnings)
    {
        var bare = warnings.Distinct().Select(own => (own.Path, own.Warning.Code, Text: WithoutPath(own.Path, own.Warning.Text)));
        foreach (var kind in bare.GroupBy(warning => (warning.Code, Words: Particulars().Replace(warning.Text, ""))))
        {
            string[] paths = [.. kind.Select(warning => warning.Path).Distinct()];
            string[] texts = [.. kind.Select(warning => warning.Text).Distinct()];
            string names = TextFile.Printable(Listing.Of(paths.Select(Path.GetFileName)!));
            string[] lines = paths.Length == 1 ? [.. texts.Select(text => $"{paths[0]}: {text}")]
                : texts.Length == 1 ? [$"Each of {paths.Length} references ({names}): {texts[0]}"]
                : [$"{paths.Length} references ({names}) have a warning like the first's: {texts[0]}"];
            foreach (string line in lines)
            {
                yield return new(kind.Key.Code, line);
            }
        }
    }

    public static string WithoutPath(string path, string message) =>
        message.StartsWith($"{path}: ", StringComparison.Ordinal) ? message[(path.Length + 2)..] : message;

    /// <summary>Quotations and numbers.</summary>
    [GeneratedRegex("\"[^\"]*\"|-?[0-9][0-9.e+-]*")]
    private static partial Regex Particulars();
}
