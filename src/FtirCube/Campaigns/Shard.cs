using System.Globalization;

namespace FtirCube.Campaigns;

/// <summary>One of several parts of a campaign, counted from 0. Which scenes it gets follows from the plan alone.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public static Shard Whole => new(0, 1);

    public static Shard Parse(string text) =>
        text.Split('/') is [var first, var second] && Number(first) is { } index && Number(second) is { } count && index < count
            ? new(index, count)
            : throw new BadInputException(
                $"--shard {text}: this is not I/N with I from 0 to N - 1. The first of four shards is 0/4.");

    /// <summary>
    /// Deals out short runs. Neighbours in time share calibrations, and dealing spreads cubes that were added later
    /// over all shards.
    /// </summary>
    public IReadOnlyList<T> Select<T>(IReadOnlyList<T> items)
    {
        var (index, count) = this;
        int run = Math.Clamp(items.Count / count / 16, 1, 32);
        return [.. items.Where((_, position) => position / run % count == index)];
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Index}/{Count}");

    private static int? Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
