namespace FtirCube.Text;

/// <summary>Steps through a row's cells. Empty ones at its end do not count; a space as delimiter means any blanks.</summary>
internal ref struct CellReader(ReadOnlySpan<char> row, char delimiter)
{
    private ReadOnlySpan<char> rest = WithoutEmptyEnd(row);

    /// <summary>Without quotes and padding.</summary>
    public ReadOnlySpan<char> Cell { get; private set; }

    public static string[] Split(ReadOnlySpan<char> row, char delimiter)
    {
        List<string> cells = [];
        for (var reader = new CellReader(row, delimiter); reader.Next();)
        {
            cells.Add(reader.Cell.ToString());
        }
        return [.. cells];
    }

    public static bool IsBlank(ReadOnlySpan<char> row) => WithoutEmptyEnd(row).IsEmpty;

    public bool Next()
    {
        if (rest.IsEmpty)
        {
            return false;
        }
        rest = delimiter == '\t' ? rest.TrimStart(' ') : rest.TrimStart();
        // The last cell has lost its closing quote with the empty end.
        int quoted = rest[0] != '"' ? 0 : rest[1..].IndexOf('"') is >= 0 and var close ? close + 1 : rest.Length;
        int end = delimiter == ' ' ? rest[quoted..].IndexOfAny(' ', '\t') : rest[quoted..].IndexOf(delimiter);
        Cell = (end < 0 ? rest : rest[..(quoted + end)]).Trim().Trim('"').Trim();
        rest = end < 0 ? default : rest[(quoted + end + 1)..];
        return true;
    }

    private static ReadOnlySpan<char> WithoutEmptyEnd(ReadOnlySpan<char> row)
    {
        int end = row.Length;
        while (end > 0 && (row[end - 1] is '"' or ',' or ';' or '|' or '\u200B' || char.IsWhiteSpace(row[end - 1])))
        {
            end--;
        }
        return row[..end];
    }
}
