using FtirCube.Text;

namespace FtirCube.Substances.Formats;

/// <summary>
/// Reads a spectrum from columns of text. Its header, the labels above and the notes below give the units and the amount. Shimadzu,
/// JASCO and PerkinElmer software export such tables.
/// </summary>
internal static class TableReader
{
    /// <summary>Null if the text has no row of numbers.</summary>
    public static StoredSpectrum? TryRead(ReadOnlySpan<char> text, ReferenceFile file)
    {
        var (preambleLines, preambleLabels) = PerkinElmerPreamble(text);
        return NumberTable.TryParse(text, file.Path, new(Labels.IsLabel, preambleLines)) is { } table
            ? Read(table, Labels.FromLines([.. preambleLabels, .. table.Titles, .. table.Notes]), file)
            : null;
    }

    private static StoredSpectrum Read(NumberTable table, Labels labels, ReferenceFile file)
    {
        CheckSize(table, labels, file);
        var (axis, values) = table.ColumnCount == 2 ? OrderOfTwo(table) : ChooseColumns(table, file);

        // PerkinElmer writes a title in two cells above "cm-1,A".
        bool unitsAlone = table.Units.Count == table.ColumnCount && Units.OfValues(table.Units[values]) != ValueUnit.Unstated
            && !Words.HasPart(table.Headers[axis], "wave", "freq", "lambda", "shift", "x (");
        string Describe(int column, Topic topic) =>
            string.Join(' ', labels.On(topic).Select(label => label.Text).Prepend(unitsAlone ? table.Units[column] : Header(table, column))
                .Distinct(StringComparer.OrdinalIgnoreCase)).Trim();
        string axisText = Describe(axis, Topic.AxisUnit), valueText = Describe(values, Topic.ValueUnit);
        var (axisUnit, valueUnit) = (Units.OfAxis(axisText), Units.OfValues(valueText));
        if (axisUnit == AxisUnit.Foreign || valueUnit == ValueUnit.Foreign)
        {
            throw file.NotInfrared($"it holds {TextFile.Quote(valueText)} against {TextFile.Quote(axisText)}");
        }
        if (Words.Has(labels["datatype"], "raman", "nmr", "mass", "fluorescence", "interferogram"))
        {
            throw file.NotInfrared($"its data type is {TextFile.Quote(labels["datatype"])}");
        }
        double[] positions = Scaled(table.Column(axis), labels.Number("xfactor", file));
        if (axisUnit == AxisUnit.Unstated && Words.HasPart(axisText, "wavelength", "lambda")
            && Math.Max(positions[0], positions[^1]) >= 100)
        {
            throw file.Fault($"the header {TextFile.Quote(axisText)} is ambiguous.", "Add its unit: um, nm or cm-1.");
        }
        if (valueUnit is ValueUnit.Unstated or ValueUnit.Absorbance && IsFromPnnl(table, file) && new GasCell(labels).ColumnPpmM is null)
        {
            (axisUnit, valueUnit) = (axisUnit == AxisUnit.Unstated ? AxisUnit.PerCm : axisUnit, file.AssumePnnlUnit());
        }
        return new("table", positions, axisUnit, Scaled(table.Column(values), labels.Number("yfactor", file)), valueUnit, labels)
        {
            ValueText = valueText,
            Origin = Words.HasPart(valueText, "modelled", "modeled") ? Amount.Modelled
                : Words.HasPart(valueText, "approximate") ? Amount.Approximate : Amount.Measured,
        };
    }

    /// <summary>Its .asc files list bare values, one to a line, down to #DATA. The two after #GR are the units.</summary>
    private static (int Lines, string[] Labels) PerkinElmerPreamble(ReadOnlySpan<char> text)
    {
        const int mostLines = 500;
        var lines = new LineReader(text.StartsWith("PE ") ? text : []);
        List<string> preamble = [];
        while (lines.Next() && lines.Number < mostLines)
        {
            preamble.Add(lines.Line.Trim(" \t,;").ToString());
            if (preamble[^1] == "#DATA" && preamble.IndexOf("#GR") is > 0 and var units && units + 3 < preamble.Count)
            {
                return (lines.Number, [$"XUNITS={preamble[units + 1]}", $"YUNITS={preamble[units + 2]}"]);
            }
        }
        return (0, []);
    }

    private static void CheckSize(NumberTable table, Labels labels, ReferenceFile file)
    {
        if (table.ColumnCount < 2 || table.RowCount < 2)
        {
            throw file.Fault("a spectrum needs at least two rows and two columns.", "Give wavenumbers, and the absorption beside them.");
        }
        if (Labels.Number(labels["npoints"]) > file.Admit(table.RowCount) + 1)
        {
            file.Warn(WarningCode.ReferenceInconsistent,
                $"NPOINTS is {TextFile.Quote(labels["npoints"])}, but it holds {table.RowCount} rows. It may be truncated.");
        }
    }

    private static double[] Scaled(double[] values, double? factor) =>
        factor is { } stated ? Array.ConvertAll(values, value => value * stated) : values;

    private static string Header(NumberTable table, int column) => table.Headers.Count > 0 ? table.Headers[column] : "";

    private static (int Axis, int Values) OrderOfTwo(NumberTable table) =>
        Units.OfValues(Header(table, 0)) != ValueUnit.Unstated && Units.OfValues(Header(table, 1)) == ValueUnit.Unstated ? (1, 0)
            : (0, 1);

    private static (int Axis, int Values) ChooseColumns(NumberTable table, ReferenceFile file)
    {
        AxisUnit AxisOf(int column) => Units.OfAxis(Header(table, column));
        ValueUnit UnitOf(int column) => Units.OfValues(Header(table, column));
        var columns = Enumerable.Range(0, table.ColumnCount)
            .Where(column => !Words.HasPart(Header(table, column), "uncert", "error", "std", "noise")).ToList();
        var axes = columns.FindAll(column =>
            UnitOf(column) == ValueUnit.Unstated && AxisOf(column) is not (AxisUnit.Unstated or AxisUnit.Foreign));
        var values = columns.FindAll(column => UnitOf(column).GivesAmount()) is { Count: > 0 } quantitative ? quantitative
            : columns.FindAll(column => UnitOf(column) is not (ValueUnit.Unstated or ValueUnit.Foreign));
        if (axes.Count == 0 || values.Count != 1)
        {
            throw file.Fault($"line {table.LineOf(0)} has {table.ColumnCount} columns, and which two to use is ambiguous.",
                "Keep two, or head them \"wavenumber\" and \"absorbance\". With decimal commas, separate columns by semicolons.");
        }
        return (axes[0], values[0]);
    }

    private static bool IsFromPnnl(NumberTable table, ReferenceFile file) =>
        file.HasPnnlName || table.Titles.Concat(table.Headers).Any(title => Words.Has(title, "pnnl"));
}
