using System.Globalization;
using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Exchange;

/// <summary>Writes chosen spectra as text.</summary>
internal static class SpectrumExport
{
    private const int JcampLineLength = 80;

    /// <summary>With these many, the longest possible line still fits.</summary>
    private const int JcampValuesPerLine = 5;

    /// <summary>One table: a row for each channel, a column for each spectrum.</summary>
    public static void WriteCsv(ChosenSpectra chosen, OutputSet outputs)
    {
        string header = Csv.Row(["wavenumber (cm-1)", .. chosen.Spectra.Select(spectrum => $"{spectrum.Name} ({chosen.Units})")]);
        var rows = chosen.Source.Wavenumbers.Select((wavenumber, channel) =>
            Csv.Row([wavenumber, .. chosen.Spectra.Select(spectrum => (object)spectrum.Values[channel])]));
        outputs.AddLines("spectra.csv", rows.Prepend(header));
    }

    /// <summary>A file for each spectrum, as many readers take only the first block of a file.</summary>
    public static void WriteJcamp(ChosenSpectra chosen, OutputSet outputs)
    {
        var stems = FileNames.Distinct(chosen.Spectra.Select(spectrum => spectrum.Name.Replace(' ', '-')));
        foreach (var (spectrum, stem) in chosen.Spectra.Zip(stems))
        {
            outputs.AddLines($"{stem}.jdx", JcampLines(chosen, spectrum));
        }
    }

    private static IEnumerable<string> JcampLines(ChosenSpectra chosen, NamedSpectrum spectrum)
    {
        double[] wavenumbers = chosen.Source.Wavenumbers;
        float[] values = spectrum.Values, finite = [.. values.Where(float.IsFinite).DefaultIfEmpty()];

        // Ordinates are integers of up to nine digits, which every reader takes and which keep all of a float's precision.
        double largest = finite.Max(value => Math.Abs((double)value));
        double factor = largest > 0 ? Math.Pow(10, Math.Floor(Math.Log10(largest)) - 8) : 1;
        string Ordinate(float value) => float.IsFinite(value) ? Invariant($"{(long)Math.Round(value / factor)}") : "?";

        (string Label, object Value)[] records =
        [
            ("TITLE", spectrum.Name),
            ("JCAMP-DX", "4.24"),
            ("DATA TYPE", "INFRARED SPECTRUM"),
            ("ORIGIN", $"FtirCube {Provenance.ProgramVersion}"),
            ("OWNER", ""),
            ("$SOURCE", Path.GetFileName(chosen.Source.Path)),
            ("$PIXELS", spectrum.Pixels),
            ("XUNITS", "1/CM"),
            ("YUNITS", $"{chosen.Quantity.ToUpperInvariant()} {chosen.Units}"),
            ("XFACTOR", 1),
            ("YFACTOR", Invariant($"{factor:0E+0}")),
            ("FIRSTX", wavenumbers[0]),
            ("LASTX", wavenumbers[^1]),
            ("DELTAX", (wavenumbers[^1] - wavenumbers[0]) / Math.Max(1, wavenumbers.Length - 1)),
            ("MINY", finite.Min()),
            ("MAXY", finite.Max()),
            ("NPOINTS", values.Length),
            ("FIRSTY", float.IsFinite(values[0]) ? values[0] : "?"),
            ("XYDATA", "(X++(Y..Y))"),
        ];
        var table = values.Chunk(JcampValuesPerLine).Select((line, index) =>
            Invariant($"{wavenumbers[index * JcampValuesPerLine]:0.0#####} {string.Join(' ', line.Select(Ordinate))}"));
        return [.. records.Select(record => JcampRecord(record.Label, record.Value)), .. table, "##END="];
    }

    /// <summary>One line of printable ASCII in which nothing starts a comment or another record.</summary>
    private static string JcampRecord(string label, object value)
    {
        string text = Convert.ToString(value, CultureInfo.InvariantCulture)!;
        string line = $"##{label}={string.Concat(text.Select(letter => letter is < ' ' or > '~' or '$' or '#' ? '_' : letter))}";
        return line[..Math.Min(line.Length, JcampLineLength)];
    }
}
