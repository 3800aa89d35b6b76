using System.Numerics;
using FtirCube.Detection;

namespace FtirCube.Results;

/// <summary>The pixels of one cloud, in ascending order, and what can be measured from them.</summary>
internal sealed class CloudRegion(SubstanceMap map, Frame frame, int[] pixels)
{
    public SubstanceMap Map => map;

    public int[] Pixels => pixels;

    public double ConfidenceSigma { get; } =
        pixels.Select(pixel => (double)map.Score[pixel]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Max();

    /// <param name="airK">Null in transmission, where temperatures do not matter.</param>
    public Cloud Measure(double? distanceM, double? airK = null)
    {
        var note = map.Notes.FirstOrDefault(note => Regions.Overlap(note.Pixels, pixels) > 0);
        var (source, excessK, _) = note?.Temperature ?? new(GasTemperatureSource.Air, 0, 0);
        int[] quantified = Array.FindAll(pixels, pixel => float.IsFinite(map.Column[pixel]));
        int top = pixels[0] / frame.Width, bottom = pixels[^1] / frame.Width;
        int left = pixels.Min(pixel => pixel % frame.Width), right = pixels.Max(pixel => pixel % frame.Width);
        var sight = frame.Perspective;
        double? widthRadians = sight?.Between(left, right, sight.AxisX), heightRadians = sight?.Between(top, bottom, sight.AxisY);
        var (y, x) = Centroid();
        var onMap = frame.HasMapScale ? frame.StepsAt(y, x, null) : null;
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
            WidthM = LengthOf(new(right - left + 1, 0), onMap) ?? distanceM * widthRadians,
            HeightM = LengthOf(new(0, bottom - top + 1), onMap) ?? distanceM * heightRadians,
            TouchesEdge = top == 0 || left == 0 || bottom == frame.Height - 1 || right == frame.Width - 1,
            WarmerThanAir = excessK > 0,
            GasTemperatureK = source == GasTemperatureSource.Unknown ? null : airK + excessK,
            GasTemperatureSource = source,
            Candidates = note?.Odds is [_, _, ..] odds ? odds : [],
        };
        if (frame.StepsAt(y, x, distanceM) is null || quantified.Length == 0)
        {
            return cloud;
        }
        var (amount, uncertainty) = Integrate(quantified, distanceM);
        return cloud with { MassKg = amount * map.KgPerM2PerPpmM(), MassUncertaintyKg = Json.Finite(uncertainty * map.KgPerM2PerPpmM()) };
    }

    private static double? LengthOf(Vector2 step, Matrix3x2? toMetres) =>
        toMetres is { } scale ? Vector2.TransformNormal(step, scale).Length() : null;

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

    /// <summary>The column summed over the area, in ppm*m3. Noise averages out, but the error that pixels share does not.</summary>
    private (double Amount, double Uncertainty) Integrate(int[] quantified, double? distanceM)
    {
        double amount = 0, variance = 0;
        foreach (int pixel in quantified)
        {
            double areaM2 = Math.Abs(frame.StepsAt(pixel / frame.Width, pixel % frame.Width, distanceM)!.Value.GetDeterminant());
            amount += map.Column[pixel] * areaM2;
            variance += Math.Pow(map.NoiseAt(pixel) * areaM2, 2);
        }
        return (amount, double.Hypot(Math.Sqrt(variance), amount * map.SharedRelativeUncertainty));
    }
}
