using FtirCube.Cubes;
using FtirCube.Detection;
using FtirCube.Substances;

namespace FtirCube.Characterization;

/// <summary>
/// The share of light that a gas takes, with the instrument's line shape, to be read at any stretch of the scale.
/// </summary>
internal sealed record ShiftedReference(double FirstPerCm, double StepPerCm, double[] Absorptance)
{
    /// <summary>Points in a resolution element. So many can be interpolated linearly to well under a ppm.</summary>
    private const int Fineness = 24;

    /// <summary>The gas from thin to thick, since narrow lines saturate. None if it does not absorb in the band.</summary>
    public static ShiftedReference[] Series(Substance gas, Air air, Window window, double lowPerCm, double highPerCm)
    {
        double first = 0.97 * lowPerCm, step = 0.5 / window.MaxOpdCm / Fineness;
        double[] wavenumbers = Curve.Axis(first, step, (int)((1.03 * highPerCm - first) / step));
        var lineShape = new LineShape(new(wavenumbers, new(window)), relativeWidth: 0);
        double[] absorption = lineShape.Resolve(gas, air);
        double peak = absorption.Max();
        double[] peakDepths = peak > 0 ? [0.1, 1, 2, 4, 8, 16, 40] : [];
        return Array.ConvertAll(peakDepths, depth => new ShiftedReference(
            first, step, lineShape.Apply(lineShape.Average(Array.ConvertAll(absorption, k => 1 - Math.Exp(-depth * k / peak))))));
    }

    /// <summary>At each wavenumber times the scale.</summary>
    public double[] At(double[] wavenumbers, double scale) => Array.ConvertAll(wavenumbers, wavenumber =>
    {
        double position = Math.Clamp((wavenumber * scale - FirstPerCm) / StepPerCm, 0, Absorptance.Length - 2);
        return double.Lerp(Absorptance[(int)position], Absorptance[(int)position + 1], position - (int)position);
    });
}
