namespace FtirCube.Text;

/// <summary>Works out how a table separates its cells and writes its decimals.</summary>
internal static class TableDialect
{
    /// <summary>The delimiter under which the row holds numbers and nothing else, or null.</summary>
    public static char? DelimiterOf(ReadOnlySpan<char> row)
    {
        foreach (char delimiter in ";\t|,")
        {
            if (row.Contains(delimiter) && HoldsOnlyNumbers(row, delimiter))
            {
                return delimiter;
            }
        }
        return HoldsOnlyNumbers(row, ' ') ? ' ' : null;
    }

    public static bool IsNumber(ReadOnlySpan<char> cell) => NumberText.TryParse(cell, out _) || NumberText.TryParse(cell, out _, ',');

    public static bool IsComment(ReadOnlySpan<char> row) => row.TrimStart() is ['#' or '!', ..] or ['%', ' ', ..] or ['/', '/', ..];

    /// <summary>Looks through the rows, from the current one, until a number proves the mark.</summary>
    public static char DecimalMarkOf(LineReader rows, char delimiter, string name)
    {
        string? ambiguous = null;
        do
        {
            for (var cells = new CellReader(rows.Line, delimiter); !IsComment(rows.Line) && cells.Next();)
            {
                if (NumberText.ProvenDecimalMark(cells.Cell) is { } mark)
                {
                    return mark;
                }
                if (ambiguous is null && cells.Cell.Contains(','))
                {
                    ambiguous = $"line {rows.Number}: {TextFile.Quote(cells.Cell)} is ambiguous: the comma may mark decimals or thousands.";
                }
            }
        }
        while (rows.Next());
        return ambiguous is null ? '.' : throw new BadInputException(name, ambiguous, "Write decimal points, and no thousands separators.");
    }

    private static bool HoldsOnlyNumbers(ReadOnlySpan<char> row, char delimiter)
    {
        bool any = false;
        for (var cells = new CellReader(row, delimiter); cells.Next();)
        {
            // Between commas, "5 100" is two cells of a row with decimal commas, not a grouped number.
            if (!cells.Cell.IsEmpty && (!IsNumber(cells.Cell) || (delimiter == ',' && cells.Cell.Contains(' '))))
            {
                return false;
            }
            any |= !cells.Cell.IsEmpty;
        }
        return any;
    }
}
