using FtirCube.Text;

namespace FtirCube.Substances.Formats;

/// <summary>Reads a spectrum from columns of text. Headers give the units, and titles may give the amount.</summary>
internal static class TableReader
{
    public static StoredSpectrum Read(NumberTable table, ReferenceFile file)
    {
        if (table.ColumnCount < 2 || table.RowCount < 2)
        {
            throw file.Fault("a spectrum needs at least two rows and two columns.",
                "Give wavenumbers, and the absorption beside them.");
        }
        file.Admit(table.RowCount);
        var (axis, values) = table.ColumnCount == 2 ? OrderOfTwo(table) : ChooseColumns(table, file);
        var labels = Labels.FromLines(table.Titles);
        string axisText = $"{Header(table, axis)} {labels["xunits"]}".Trim();
        string valueText = $"{Header(table, values)} {labels["yunits"]}".Trim();
        var (axisUnit, valueUnit) = (Units.OfAxis(axisText), Units.OfValues(valueText));
        if (axisUnit == AxisUnit.Foreign || valueUnit == ValueUnit.Foreign)
        {
            throw file.NotInfrared($"it holds {TextFile.Quote(valueText)} against {TextFile.Quote(axisText)}");
        }
        double[] positions = table.Column(axis);
        if (axisUnit == AxisUnit.Unstated && Words.HasPart(axisText, "wavelength", "lambda")
            && Math.Max(positions[0], positions[^1]) >= 100)
        {
            throw file.Fault($"the header {TextFile.Quote(axisText)} is ambiguous.", "Add its unit: um, nm or cm-1.");
        }
        if (valueUnit is ValueUnit.Unstated or ValueUnit.Absorbance && labels.ColumnPpmM is null && IsFromPnnl(table, file))
        {
            (axisUnit, valueUnit) = (axisUnit == AxisUnit.Unstated ? AxisUnit.PerCm : axisUnit, file.AssumePnnlUnit());
        }
        return new("table", positions, axisUnit, table.Column(values), valueUnit, labels)
        {
            Origin = Words.HasPart(valueText, "modelled", "modeled") ? Amount.Modelled
                : Words.HasPart(valueText, "approximate") ? Amount.Approximate : Amount.Measured,
        };
    }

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
