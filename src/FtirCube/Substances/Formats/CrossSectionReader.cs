using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Substances.Formats;

/// <summary>
/// Reads cross-sections in cm2/molecule as HITRAN (.xsc) and LBLRTM store them: a header with the molecule, range, number of
/// points, temperature and pressure, then the values. One file may hold several bands, temperatures and molecules.
/// </summary>
internal static class CrossSectionReader
{
    public static bool Recognizes(ReadOnlySpan<char> text)
    {
        var lines = new LineReader(text);
        while (lines.Next() && lines.Line.IsWhiteSpace())
        {
        }
        return ParseHeader(lines.Line) is not null;
    }

    public static List<Substance> Read(ReadOnlySpan<char> text, ReferenceFile file)
    {
        List<Band> bands = [];
        for (var lines = new LineReader(text); lines.Next();)
        {
            if (lines.Line.IsWhiteSpace())
            {
                continue;
            }
            var header = ParseHeader(lines.Line)
                ?? throw file.Fault($"damaged at line {lines.Number}: it holds more values than its header says.");
            double[] values = ReadValues(ref lines, file.Admit(header.Points), file);
            var range = ReferenceFacts.RangeOf(values);
            double[] axis = Curve.Axis(header.First, (header.Last - header.First) / (values.Length - 1), values.Length);
            var stored = new StoredSpectrum("", axis, AxisUnit.PerCm, values, ValueUnit.CrossSection, new());
            bands.Add(new(header.Molecule, new(stored.ToCurve(ValueUnit.CrossSection, null, file), header.Air), range));
        }
        var molecules = bands.GroupBy(band => band.Molecule, StringComparer.OrdinalIgnoreCase).ToList();
        return file.ListMolecules([.. molecules.Select(molecule => Build(molecule.Key, [.. molecule], molecules.Count > 1, file))]);
    }

    private static TabulatedSubstance Build(string molecule, Band[] bands, bool oneOfSeveral, ReferenceFile file)
    {
        var measurements = Array.ConvertAll(bands, band => band.Measurement);
        double warmest = measurements.Max(measurement => measurement.Air.TemperatureK);
        if (warmest < 260)
        {
            file.Warn(WarningCode.ReferenceOtherState,
                Invariant($"measured at {warmest:0} K, so its bands are narrower than in air near the ground."));
        }
        var formula = ChemicalFormula.Parse(molecule) ?? GasCatalog.FormulaOf(molecule)
            ?? (oneOfSeveral ? null : GasCatalog.FormulaOf(file.Stem));
        return new TabulatedSubstance(measurements)
        {
            Name = oneOfSeveral ? $"{file.Stem}-{TextFile.Printable(molecule)}" : file.Stem,
            Source = file.Path,
            Amount = Amount.Measured,
            Formula = formula,
            MolarMassGramsPerMole = formula?.MolarMassGramsPerMole,
            Facts = new("cross-sections", molecule, measurements.Sum(measurement => measurement.Curve.Count),
                ValueUnit.CrossSection.Describe(), (bands.Min(band => band.Stored.Low), bands.Max(band => band.Stored.High)),
                (measurements.Min(measurement => measurement.Curve.First),
                    measurements.Max(measurement => measurement.Curve.Last))),
            ContentId = file.ContentId,
            Warnings = file.Warnings,
        };
    }

    /// <summary>The two forms differ in their columns' widths. Edited files may have only blanks between fields.</summary>
    private static Header? ParseHeader(ReadOnlySpan<char> line)
    {
        if (line.Length is < 20 or > 200 || line.TrimStart() is ['#', ..])
        {
            return null;
        }
        string text = line.ToString();
        return ParseHeader(Cut(text, 20, 10, 10, 7, 7, 6)) ?? ParseHeader(Cut(text, 10, 10, 10, 10, 10, 10))
            ?? ParseHeader(CellReader.Split(text, ' '));
    }

    private static string[] Cut(string line, params int[] widths) =>
        line.Length < widths.Sum() ? []
            : [.. widths.Select((width, field) => line.Substring(widths[..field].Sum(), width).Trim())];

    private static Header? ParseHeader(string[] fields)
    {
        if (fields.Length < 6 || TableDialect.IsNumber(fields[0]) || !fields[0].Any(char.IsLetter) || fields[0].Contains("  "))
        {
            return null;
        }
        double[] numbers = Array.ConvertAll(fields[1..6], field => Labels.Number(field) ?? double.NaN);
        var (first, last, points, kelvin, torr) = (numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]);
        bool sound = first >= 0 && last > first && points >= 2 && double.IsInteger(points) && kelvin > 0 && torr >= 0;
        return sound ? new(fields[0], first, last, points, new(kelvin, torr / Quantity.TorrPerAtm)) : null;
    }

    /// <summary>The last line may be filled up with zeros.</summary>
    private static double[] ReadValues(ref LineReader lines, int count, ReferenceFile file)
    {
        double[] values = count <= lines.Rest.Length ? new double[count] : throw Truncated(count, file);
        for (int found = 0; found < count;)
        {
            for (var rest = lines.Next() ? lines.Line.Trim() : throw Truncated(count, file); !rest.IsEmpty; found++)
            {
                int length = NumberLength(rest);
                if (!NumberText.TryParse(rest[..length], out double value) || !(Math.Abs(value) < 1e-10)
                    || (found >= count && value != 0))
                {
                    throw file.Fault($"damaged or truncated at line {lines.Number}: {TextFile.Quote(rest[..length])} "
                        + $"is not one of its {count} cross-sections.");
                }
                if (found < count)
                {
                    values[found] = value;
                }
                rest = rest[length..].TrimStart();
            }
        }
        return values;
    }

    /// <summary>A negative number fills its field, and so touches the one before.</summary>
    private static int NumberLength(ReadOnlySpan<char> text)
    {
        int length = 1;
        while (length < text.Length && text[length] is not (' ' or '\t')
            && !(text[length..] is ['-', _, '.', ..] && char.IsAsciiDigit(text[length - 1])))
        {
            length++;
        }
        return length;
    }

    private static BadInputException Truncated(int count, ReferenceFile file) =>
        file.Fault($"truncated: it ends before its {count} values.");

    private sealed record Band(string Molecule, Measurement Measurement, (double Low, double High) Stored);

    private sealed record Header(string Molecule, double First, double Last, double Points, Air Air);
}
