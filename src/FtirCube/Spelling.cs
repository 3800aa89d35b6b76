namespace FtirCube;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>The known name that the fewest edits turn <paramref name="typed"/> into, or null if none is known.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known) =>
        known.MinBy(name => EditDistance(typed.ToLowerInvariant(), name.ToLowerInvariant()));

    private static int EditDistance(string from, string to)
    {
        int[] distances = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = distances[0]++;
            for (int i = 1; i <= to.Length; i++)
            {
                int replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
                diagonal = distances[i];
                distances[i] = Math.Min(replaced, 1 + Math.Min(distances[i], distances[i - 1]));
            }
        }
        return distances[^1];
    }
}
