namespace FtirCube.Text;

/// <summary>Steps through a row's cells. Empty ones at its end do not count; a space as delimiter means any blanks.</summary>
internal ref struct CellReader(ReadOnlySpan<char> row, char delimiter)
{
    private ReadOnlySpan<char> rest = row;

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

    public static bool IsBlank(ReadOnlySpan<char> row) => row.TrimEnd(" \t\u00A0\u200B\",;|").IsEmpty;

    public bool Next()
    {
        if (IsBlank(rest))
        {
            return false;
        }
        rest = delimiter == '\t' ? rest.TrimStart(' ') : rest.TrimStart();
        int quoted = rest[0] == '"' ? rest[1..].IndexOf('"') + 1 : 0;
        int end = delimiter == ' ' ? rest[quoted..].IndexOfAny(' ', '\t') : rest[quoted..].IndexOf(delimiter);
        Cell = (end < 0 ? rest : rest[..(quoted + end)]).Trim().Trim('"').Trim();
        rest = end < 0 ? default : rest[(quoted + end + 1)..];
        return true;
    }
}
