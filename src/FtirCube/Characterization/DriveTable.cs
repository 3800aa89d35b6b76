using FtirCube.Text;
using MathNet.Numerics;

namespace FtirCube.Characterization;

/// <summary>The tilt and shear of the wavefronts, and the sampling error, as measured along a mirror drive.</summary>
internal sealed record DriveTable(string Name, double[] OpdCm, double[] TiltRadians, double[] ShearCm, double[] SamplingErrorCm)
{
    private const int LeastRows = 4;

    private static readonly (string Unit, double Factor)[] Lengths =
        [("m", 100), ("cm", 1), ("mm", 0.1), ("um", 1e-4), ("\u00b5m", 1e-4), ("\u03bcm", 1e-4), ("nm", 1e-7)];

    private static readonly (string Unit, double Factor)[] Angles =
        [("rad", 1), ("mrad", 1e-3), ("urad", 1e-6), ("\u00b5rad", 1e-6), ("\u03bcrad", 1e-6), ("arcsec", Math.PI / 648000)];

    /// <summary>Each header is a quantity and its unit. Quantities that are left out are zero.</summary>
    public static DriveTable Read(string path)
    {
        var table = NumberTable.Read(path);
        var unread = Enumerable.Range(0, table.ColumnCount).ToHashSet();
        double[]? Column((string Unit, double Factor)[] units, params string[] names)
        {
            var (column, factor) = units.Select(unit => (table.Find([.. names.Select(name => name + unit.Unit)]), unit.Factor))
                .FirstOrDefault(found => found.Item1 >= 0, (-1, 0));
            return unread.Remove(column) ? Array.ConvertAll(table.Column(column), value => value * factor) : null;
        }

        double[]? opd = Column(Lengths, "opd", "path difference"), tilt = Column(Angles, "tilt");
        double[]? shear = Column(Lengths, "shear"), sampling = Column(Lengths, "sampling error");
        if (opd is null || unread.Count > 0 || table.ColumnCount < 2)
        {
            throw new BadInputException(
                path,
                table.Headers.Count == 0 ? "the columns have no headers."
                    : unread.Count > 0 ? $"the header '{table.Headers[unread.Min()]}' is unknown, repeated or without a unit."
                    : "the table needs the path difference and one more column.",
                "Head them opd_cm and any of tilt_urad, shear_um and sampling_error_nm, or the same with other units.");
        }
        int[] order = [.. Enumerable.Range(0, opd.Length).OrderBy(row => opd[row])];
        double[] Sorted(double[]? column) => Array.ConvertAll(order, row => column?[row] ?? 0);
        return new DriveTable(path, Sorted(opd), Sorted(tilt), Sorted(shear), Sorted(sampling)).Checked();
    }

    /// <summary>The same drive at other path differences, by cubic splines.</summary>
    public DriveTable At(double[] opdCm)
    {
        double[] Resampled(double[] values) => Array.ConvertAll(opdCm, Interpolate.CubicSpline(OpdCm, values).Interpolate);
        return new(Name, opdCm, Resampled(TiltRadians), Resampled(ShearCm), Resampled(SamplingErrorCm));
    }

    private DriveTable Checked()
    {
        string? fault = OpdCm.Length < LeastRows ? $"it has fewer than {LeastRows} rows."
            : OpdCm.Distinct().Count() < OpdCm.Length ? "a path difference is repeated."
            : OpdCm[0] > 0 || OpdCm[^1] < 0 ? "the path differences do not include zero."
            : null;
        return fault is null ? this
            : throw new BadInputException(Name, fault, "Give one row for each path difference, counted from ZPD.");
    }
}
