using System.Buffers;
using System.Globalization;
using System.Text;

namespace FtirCube.Text;

/// <summary>Writes CSV (RFC 4180, UTF-8) in which numbers ignore the locale and text can never become a formula.</summary>
internal static class Csv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Writes the file whole or not at all. See <see cref="Cell"/> for what a row may hold.</summary>
    public static void Write(string path, IEnumerable<string> headers, IEnumerable<IEnumerable<object?>> rows) =>
        AtomicFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
                leaveOpen: true);
            foreach (var row in rows.Prepend(headers))
            {
                writer.Write(Row(row));
                writer.Write('\n');
            }
        });

    /// <summary>One row, without its line end.</summary>
    public static string Row(IEnumerable<object?> cells) => string.Join(',', cells.Select(Cell));

    /// <summary>Numbers keep every digit, times are ISO 8601 in UTC, and null, NaN and infinity are empty.</summary>
    public static string Cell(object? value) => value switch
    {
        null => "",
        double number when !double.IsFinite(number) => "",
        float number when !float.IsFinite(number) => "",
        bool truth => truth ? "true" : "false",
        DateTimeOffset time => time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture),
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => TextCell(value.ToString() ?? ""),
    };

    private static string TextCell(string text)
    {
        // Spreadsheets run a cell that starts with one of these, quoted or not, unless an apostrophe comes first.
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..])
        {
            text = $"'{text}";
        }
        return text.AsSpan().ContainsAny(NeedQuotes) || text != text.Trim() ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
