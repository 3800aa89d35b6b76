using System.Numerics;
using FtirCube.Corrections;
using FtirCube.Kernels.Calibration;
using FtirCube.Kernels.Fourier;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>
/// How far ZPD moved between two complex calibrations. Responsivities of different phase would partly cancel when they
/// are interpolated, so the later one is first turned to the ZPD of the earlier.
/// </summary>
/// <param name="Samples">By how much ZPD comes later in the later calibration.</param>
/// <param name="Gradual">The part of that which is taken to have come gradually, and not as a slip by whole samples.</param>
internal readonly record struct ZpdDrift(double Samples, double Gradual)
{
    private const int StepsPerSample = 8;
    private const int Reach = 32;

    /// <param name="pixels">Sound pixels of the cube.</param>
    /// <param name="sameOrigin">Whether both took ZPD from a stated index. If each found its own, whole samples mean nothing.</param>
    public static ZpdDrift Between(CalibrationPair pair, Direction direction, int[] pixels, double[] cyclesPerSample, bool sameOrigin)
    {
        if (pair.Later is null || pair.Earlier.Description.Method != CalibrationMethod.Complex)
        {
            return default;
        }
        var products = new Complex[cyclesPerSample.Length];
        foreach (int pixel in pixels.Where(pixel => !pair.Later.Description.Quality[pixel].HasFlag(PixelQuality.DoNotUse)))
        {
            Complex[] earlier = pair.Earlier.Sweeps[direction].Coefficients.ComplexRows(pixel);
            Complex[] later = pair.Later.Sweeps[direction].Coefficients.ComplexRows(pixel);
            for (int channel = 0, row = Coefficient.Responsivity; channel < products.Length; channel++, row += Coefficient.Rows / 2)
            {
                products[channel] += later[row] * Complex.Conjugate(earlier[row]);
            }
        }

        var likeness = new Complex[2 * Reach * StepsPerSample + 1];
        for (int channel = 0; channel < products.Length; channel++)
        {
            Complex term = products[channel] * ComplexFft.Phasor(-Reach * cyclesPerSample[channel]);
            Complex step = ComplexFft.Phasor(cyclesPerSample[channel] / StepsPerSample);
            for (int shift = 0; shift < likeness.Length; shift++, term *= step)
            {
                likeness[shift] += term;
            }
        }
        int best = Enumerable.Range(0, likeness.Length).MaxBy(shift => likeness[shift].Real);
        double samples = (double)best / StepsPerSample - Reach - likeness[best].Phase / (Math.Tau * cyclesPerSample.Average());
        return likeness[best] == 0 ? default
            : new(samples, sameOrigin && Math.Abs(samples) < 0.9 ? samples : samples - Math.Round(samples));
    }
}
