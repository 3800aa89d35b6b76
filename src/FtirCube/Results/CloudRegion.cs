using FtirCube.Cubes;
using FtirCube.Detection;

namespace FtirCube.Results;

/// <summary>The pixels of one cloud, in ascending order, and what can be measured from them.</summary>
internal sealed class CloudRegion(SubstanceMap map, Frame frame, int[] pixels)
{
    /// <summary>A millionth of p / RT at 296 K and 1 atm, the state that references and so columns refer to.</summary>
    private const double MolesPerM2PerPpmM = 1e-6 * 101325 / (8.314462618 * 296);

    public SubstanceMap Map => map;

    public int[] Pixels => pixels;

    public double ConfidenceSigma { get; } =
        pixels.Select(pixel => (double)map.Score[pixel]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Max();

    public Cloud Measure(double? distanceM)
    {
        int[] quantified = Array.FindAll(pixels, pixel => float.IsFinite(map.Column[pixel]));
        int top = pixels[0] / frame.Width, bottom = pixels[^1] / frame.Width;
        int left = pixels.Min(pixel => pixel % frame.Width), right = pixels.Max(pixel => pixel % frame.Width);
        double? widthRadians = Angle(left, right, frame.Geometry?.AxisX);
        double? heightRadians = Angle(top, bottom, frame.Geometry?.AxisY);
        var (y, x) = Centroid();
        var cloud = new Cloud
        {
            Substance = map.Substance,
            Pixels = pixels.Length,
            CentroidY = y,
            CentroidX = x,
            WidthMrad = 1000 * widthRadians,
            HeightMrad = 1000 * heightRadians,
            PeakColumnPpmM = quantified.Max(pixel => (double?)map.Column[pixel]),
            MeanColumnPpmM = quantified.Average(pixel => (double?)map.Column[pixel]),
            ConfidenceSigma = ConfidenceSigma,
            WidthM = distanceM * widthRadians,
            HeightM = distanceM * heightRadians,
            TouchesEdge = top == 0 || left == 0 || bottom == frame.Height - 1 || right == frame.Width - 1,
        };
        if (distanceM is not { } distance || frame.Geometry is not { } geometry || quantified.Length == 0)
        {
            return cloud;
        }
        var (amount, uncertainty) = Integrate(quantified, geometry);
        double? kgPerAmount = distance * distance * MolesPerM2PerPpmM * map.MolarMassGramsPerMole / 1000;
        return cloud with { MassKg = amount * kgPerAmount, MassUncertaintyKg = Json.Finite(uncertainty * kgPerAmount) };
    }

    /// <summary>The angle between the outer edges of two rows, or of two columns.</summary>
    private double? Angle(int first, int last, double? axis) =>
        frame.Geometry is { PixelAngleRadians: var step } && axis is { } zero
            ? Math.Atan((last + 0.5 - zero) * step) - Math.Atan((first - 0.5 - zero) * step)
            : null;

    /// <summary>
    /// Weighted by column it is the image of the centre of mass, which is one point from whichever side it is seen.
    /// </summary>
    private (double Y, double X) Centroid()
    {
        double Amount(int pixel) => map.Column[pixel] is > 0 and < float.PositiveInfinity ? map.Column[pixel] : 0;
        bool weighted = Array.Exists(pixels, pixel => Amount(pixel) > 0);
        double total = 0, y = 0, x = 0;
        foreach (int pixel in pixels)
        {
            double weight = weighted ? Amount(pixel) : 1;
            total += weight;
            y += weight * (pixel / frame.Width);
            x += weight * (pixel % frame.Width);
        }
        return (y / total, x / total);
    }

    /// <summary>
    /// The column summed over solid angle, in ppm*m sr. Noise averages out, but the error that pixels share does not.
    /// </summary>
    private (double Amount, double Uncertainty) Integrate(int[] quantified, ArrayGeometry geometry)
    {
        double amount = 0, variance = 0;
        foreach (int pixel in quantified)
        {
            double cos = geometry.CosAngle(pixel / frame.Width, pixel % frame.Width);
            double steradians = geometry.PixelAngleRadians * geometry.PixelAngleRadians * cos * cos * cos;
            double whole = map.ColumnUncertainty[pixel], shared = map.Column[pixel] * map.SharedRelativeUncertainty;
            amount += map.Column[pixel] * steradians;
            variance += Math.Max(0, whole * whole - shared * shared) * steradians * steradians;
        }
        return (amount, double.Hypot(Math.Sqrt(variance), amount * map.SharedRelativeUncertainty));
    }
}
