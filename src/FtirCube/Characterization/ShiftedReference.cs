using System.Numerics;
using FtirCube.Spectra;
using FtirCube.Substances;
using MathNet.Numerics.IntegralTransforms;

namespace FtirCube.Characterization;

/// <summary>The share of light that a gas takes, with the instrument's line shape, to be read at any stretch of the scale.</summary>
internal sealed class ShiftedReference
{
    private readonly double first, step;
    private readonly double[] absorptance;

    private ShiftedReference(double first, double step, double[] absorptance) => (this.first, this.step, this.absorptance) = (first, step, absorptance);

    /// <summary>The gas from thin to thick, since narrow lines saturate. None if it does not absorb in the band.</summary>
    public static ShiftedReference[] Series(Substance gas, Air air, Window window, double lowPerCm, double highPerCm)
    {
        double first = 0.95 * lowPerCm, step = Math.Min(0.05, 1 / (40 * window.MaxOpdCm));
        double[] absorption = gas.Absorption(first, step, (int)((1.05 * highPerCm - first) / step), air);
        double peak = absorption.Max();
        double[] peakDepths = peak > 0 ? [0.1, 1, 2, 4, 8, 16, 40] : [];
        return Array.ConvertAll(peakDepths, depth =>
            new ShiftedReference(first, step, Convolve(Array.ConvertAll(absorption, k => 1 - Math.Exp(-depth * k / peak)), step, window)));
    }

    /// <summary>At each wavenumber times the scale.</summary>
    public double[] At(double[] wavenumbers, double scale) => Array.ConvertAll(wavenumbers, wavenumber =>
    {
        double position = Math.Clamp((wavenumber * scale - first) / step, 0, absorptance.Length - 2);
        return double.Lerp(absorptance[(int)position], absorptance[(int)position + 1], position - (int)position);
    });

    private static double[] Convolve(double[] values, double step, Window window)
    {
        var padded = new Complex[BitOperations.RoundUpToPowerOf2((uint)(1.5 * values.Length))];
        for (int i = 0; i < values.Length; i++)
        {
            padded[i] = values[i];
        }
        Fourier.Forward(padded);
        for (int i = 0; i < padded.Length; i++)
        {
            padded[i] *= window.Weight(Math.Min(i, padded.Length - i) / (padded.Length * step));
        }
        Fourier.Inverse(padded);
        return [.. padded.Take(values.Length).Select(value => value.Real)];
    }
}
