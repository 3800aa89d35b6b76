using System.Text;

namespace FtirCube.Exchange;

/// <summary>Turns names that users chose into parts of file names.</summary>
internal static class FileNames
{
    private const int MaxLength = 48;

    /// <summary>
    /// A stem of letters, digits, '-' and '_' for each name. They differ even where the file system ignores case.
    /// Put a prefix before them: Windows reserves stems such as CON.
    /// </summary>
    public static string[] Distinct(IEnumerable<string> names)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return [.. names.Select(Safe).Select(stem =>
        {
            string candidate = stem;
            for (int number = 2; !taken.Add(candidate); number++)
            {
                candidate = $"{stem}-{number}";
            }
            return candidate;
        })];
    }

    private static string Safe(string name)
    {
        var stem = new StringBuilder();
        foreach (char letter in name.AsSpan(0, Math.Min(name.Length, MaxLength)))
        {
            stem.Append(char.IsLetterOrDigit(letter) || letter == '-' ? letter : '_');
        }
        return stem.Length > 0 ? stem.ToString() : "_";
    }
}
