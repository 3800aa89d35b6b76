using FtirCube.Text;

namespace FtirCube.Substances.Formats;

/// <summary>Reads a spectrum from columns of text. The header gives the units; titles such as "Path length: 5 cm" give the amount.</summary>
internal static class TableReader
{
    public static StoredSpectrum Read(NumberTable table, ReferenceFile file)
    {
        if (table.ColumnCount < 2 || table.RowCount < 2)
        {
            throw file.Fault("a spectrum needs at least two rows and two columns.", "Give wavenumbers, and the absorption beside them.");
        }
        file.Admit(table.RowCount);
        var (axis, values) = table.ColumnCount == 2 ? OrderOfTwo(table) : ChooseColumns(table, file);
        var labels = Labels.FromLines(table.Titles);
        string axisText = $"{Header(table, axis)} {labels["xunits"]}".Trim(), valueText = $"{Header(table, values)} {labels["yunits"]}".Trim();
        var (axisUnit, valueUnit) = (Units.OfAxis(axisText), Units.OfValues(valueText));
        if (axisUnit == AxisUnit.Foreign || valueUnit == ValueUnit.Foreign)
        {
            throw file.NotInfrared($"it holds {TextFile.Quote(valueText)} against {TextFile.Quote(axisText)}");
        }
        double[] positions = table.Column(axis);
        if (axisUnit == AxisUnit.Unstated && Words.HasPart(axisText, "wavelength", "lambda") && Math.Max(positions[0], positions[^1]) >= 100)
        {
            throw file.Fault($"the header {TextFile.Quote(axisText)} is ambiguous.", "Add its unit: um, nm or cm-1.");
        }
        if (valueUnit is ValueUnit.Unstated or ValueUnit.Absorbance && labels.ColumnPpmM is null && IsFromPnnl(table, file))
        {
            (axisUnit, valueUnit) = (axisUnit == AxisUnit.Unstated ? AxisUnit.PerCm : axisUnit, file.AssumePnnlUnit());
        }
        return new("table", positions, axisUnit, table.Column(values), valueUnit, labels);
    }

    private static string Header(NumberTable table, int column) => table.Headers.Count > 0 ? table.Headers[column] : "";

    private static (int Axis, int Values) OrderOfTwo(NumberTable table) =>
        Units.OfValues(Header(table, 0)) != ValueUnit.Unstated && Units.OfValues(Header(table, 1)) == ValueUnit.Unstated ? (1, 0) : (0, 1);

    private static (int Axis, int Values) ChooseColumns(NumberTable table, ReferenceFile file)
    {
        var columns = Enumerable.Range(0, table.ColumnCount)
            .Where(column => !Words.HasPart(Header(table, column), "uncert", "error", "std", "noise"))
            .Select(column => (Index: column, Axis: Units.OfAxis(Header(table, column)), Unit: Units.OfValues(Header(table, column)))).ToList();
        var axes = columns.FindAll(column => column is { Unit: ValueUnit.Unstated, Axis: not (AxisUnit.Unstated or AxisUnit.Foreign) });
        var values = columns.FindAll(column => column.Unit is not (ValueUnit.Unstated or ValueUnit.Foreign));
        if (values.Exists(column => column.Unit.GivesAmount()))
        {
            values.RemoveAll(column => !column.Unit.GivesAmount());
        }
        return axes.Count > 0 && values.Count == 1 ? (axes[0].Index, values[0].Index)
            : throw file.Fault($"line {table.LineOf(0)} has {table.ColumnCount} columns, and it is ambiguous which two hold the spectrum.",
                "Keep two, or head them \"wavenumber\" and \"absorbance\". With decimal commas, separate columns by semicolons.");
    }

    private static bool IsFromPnnl(NumberTable table, ReferenceFile file) =>
        file.HasPnnlName || table.Titles.Any(title => Words.Has(title, "pnnl"));
}
