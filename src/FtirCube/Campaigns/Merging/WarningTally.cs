using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Campaigns.Merging;

/// <summary>Counts scenes' warnings by kind, so that a rare one is not lost among thousands that every scene has.</summary>
internal sealed class WarningTally
{
    private const int MostKinds = 30;

    private readonly OrderedDictionary<string, (Warning Example, List<string> Folders)> kinds = [];
    private readonly List<string> uncounted = [];

    public void Add(string folder, IEnumerable<Warning> warnings)
    {
        foreach (var warning in warnings)
        {
            string kind = KindOf(warning.Text);
            if (kinds.Count < MostKinds)
            {
                kinds.TryAdd(kind, (warning, []));
            }
            var folders = kinds.TryGetValue(kind, out var known) ? known.Folders : uncounted;
            if (folders.LastOrDefault() != folder)
            {
                folders.Add(folder);
            }
        }
    }

    /// <summary>The rarest first, each in the words of its first scene.</summary>
    public IEnumerable<Warning> Lines()
    {
        foreach (var (example, folders) in kinds.Values.OrderBy(kind => kind.Folders.Count))
        {
            string others = folders.Count > 1 ? Invariant($" and {folders.Count - 1} more") : "";
            yield return example.About($"In {folders[0]}{others}");
        }
        if (uncounted.Count > 0)
        {
            yield return new(WarningCode.FurtherWarnings, $"There are further warnings in the summary.json of {Listing.Of(uncounted)}.");
        }
    }

    /// <summary>The words that are left without numbers and paths.</summary>
    private static string KindOf(string warning) =>
        string.Join(' ', warning.Split(' ').Where(word => word.TrimEnd('.', ',', ':', ';') is [var first, ..] bare
            && char.IsLetter(first) && bare.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-')));
}
