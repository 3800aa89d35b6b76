using FtirCube.Text;

namespace FtirCube.Substances.Formats;

/// <summary>Reads HITRAN's line lists (.par), with 160 columns or the earlier 100. Each molecule becomes a substance.</summary>
internal static class HitranLineReader
{
    /// <summary>The columns that we use end here.</summary>
    private const int UsedColumns = 67;

    /// <summary>HITRAN's numbers of the molecules that rotate about two axes only.</summary>
    private static ReadOnlySpan<int> LinearMolecules =>
        [2, 4, 5, 7, 8, 13, 14, 15, 16, 17, 18, 19, 22, 23, 26, 36, 43, 44, 45, 46, 48, 50, 53];

    public static bool Recognizes(ReadOnlySpan<char> text)
    {
        var lines = new LineReader(text);
        while (lines.Next() && IsNoRecord(lines.Line))
        {
        }
        return TryParse(lines.Line, out _, out _);
    }

    public static List<Substance> Read(ReadOnlySpan<char> text, ReferenceFile file)
    {
        SortedDictionary<int, List<SpectralLine>> molecules = [];
        for (var lines = new LineReader(text); lines.Next();)
        {
            if (IsNoRecord(lines.Line))
            {
                continue;
            }
            if (!TryParse(lines.Line, out int molecule, out var line))
            {
                throw file.Fault(
                    $"damaged or truncated at line {lines.Number}: {TextFile.Quote(lines.Line)} is not a HITRAN record.");
            }
            // A transition between levels of one energy absorbs nothing.
            if (line.Wavenumber > 0)
            {
                (molecules.TryGetValue(molecule, out var list) ? list : molecules[molecule] = []).Add(line);
            }
        }
        var infrared = molecules.Where(entry => IsInfrared(entry.Value)).ToList();
        var others = molecules.Except(infrared);
        if (infrared.Count == 0)
        {
            throw file.NotInfrared("none of its lines lies in the infrared");
        }
        if (infrared.Count < molecules.Count)
        {
            file.Warn(WarningCode.ReferencePartsPassedOver,
                $"passed over the molecules that have no infrared line: {Listing.Of(others.Select(entry => NameOf(entry.Key)))}.");
        }
        return file.ListMolecules([.. infrared.Select(entry => Build(entry.Key, [.. entry.Value], molecules.Count > 1, file))]);
    }

    private static bool IsInfrared(List<SpectralLine> lines) =>
        lines.Exists(line => StoredSpectrum.IsInfrared(line.Wavenumber, line.Wavenumber));

    private static string NameOf(int molecule) => GasCatalog.FindHitranMolecule(molecule)?.FormulaText ?? $"molecule{molecule}";

    private static LineListSubstance Build(int molecule, SpectralLine[] lines, bool oneOfSeveral, ReferenceFile file)
    {
        var gas = GasCatalog.FindHitranMolecule(molecule);
        var (low, high) = ReferenceFacts.RangeOf(Array.ConvertAll(lines, line => line.Wavenumber));
        return new(lines, LinearMolecules.Contains(molecule))
        {
            Name = oneOfSeveral ? $"{file.Stem}-{NameOf(molecule)}" : file.Stem,
            Source = file.Path,
            Amount = Amount.Measured,
            Formula = gas?.Formula,
            MolarMassGramsPerMole = gas?.Formula.MolarMassGramsPerMole,
            Facts = new("HITRAN lines", gas?.Name ?? $"molecule {molecule}", lines.Length, "cm/molecule",
                ReferenceFacts.RangeOf(Array.ConvertAll(lines, line => line.Intensity)), (Math.Max(0, low - 1), high + 1)),
            ContentId = file.ContentId,
            Warnings = file.Warnings,
        };
    }

    private static bool IsNoRecord(ReadOnlySpan<char> line) => line.IsWhiteSpace() || TableDialect.IsComment(line);

    private static bool TryParse(ReadOnlySpan<char> record, out int molecule, out SpectralLine line)
    {
        (molecule, line) = (0, default);
        if (record.Length < UsedColumns)
        {
            return false;
        }
        double number = Field(record[..2]);
        // A lower energy of -1 means that it is not known.
        line = new(Field(record[3..15]), Field(record[15..25]), Field(record[35..40]), Math.Max(0, Field(record[45..55])),
            Field(record[55..59]), record[59..67].IsWhiteSpace() ? 0 : Field(record[59..67]));
        molecule = number >= 1 ? (int)number : 0;
        return molecule > 0 && line is
        {
            Wavenumber: >= 0 and < 1e6, Intensity: >= 0 and < 1e-10, AirHalfWidth: >= 0 and < 10, LowerEnergy: < 1e5,
            WidthExponent: > -10 and < 10, AirShift: > -10 and < 10,
        };
    }

    private static double Field(ReadOnlySpan<char> text) => NumberText.TryParse(text, out double value) ? value : double.NaN;
}
