using FtirCube.Corrections;
using FtirCube.Kernels;
using FtirCube.Kernels.Calibration;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>
/// Measures a scene's noise in its imaginary radiance, which has the same noise as the real part, from the scene and from
/// the calibration alike. Single-sided scans and magnitudes have no such part; their noise is predicted from the samples'.
/// </summary>
internal sealed class SceneNoise(CubeTransformer whole, CalibrationDescription calibration, int scans) : IDisposable
{
    // A smooth imaginary part is large if it exceeds the noise and this share of the radiance.
    private const double LargeShare = 0.005;

    // Noise that is not white can exceed the prediction from the samples, but not by this factor. Below the share, nobody minds.
    private const double ExcessFactor = 3;
    private const double ExcessShare = 0.002;
    private const int Terms = MeasureImaginary.SmoothTerms;

    private readonly PixelField powers = whole.CreateField(MeasureImaginary.Rows);
    private readonly double[] basis = Legendre.OrthonormalBasis(whole.Grid.Channels, Terms);

    private int Channels => whole.Grid.Channels;

    private bool HasImaginaryPart => calibration.HasImaginaryPart;

    public void AddTo(KernelProgram program, Scratch radiance) => program.Add(new MeasureImaginary(radiance, program.Table(basis), program.Writes(powers)));

    /// <summary>Each pixel's RMS noise. Flags those whose imaginary part is large, or whose radiance is not finite.</summary>
    public float[] Map(PixelQuality[] quality, List<string> warnings)
    {
        float[] rough = powers.Row(MeasureImaginary.Rough), smooth = powers.Row(MeasureImaginary.Smooth), real = powers.Row(MeasureImaginary.Real);
        float[] noise = Predicted(real);

        // The window ties neighbouring channels together, so each smooth term takes up several channels' worth of noise.
        double taken = Math.Min(Channels / 2.0, Terms * whole.Grid.CorrelatedChannels);
        int usable = 0, large = 0, distorted = 0;
        for (int pixel = 0; pixel < noise.Length; pixel++)
        {
            if (!float.IsFinite(real[pixel]) && (quality[pixel] & PixelQuality.DoNotUse) == 0)
            {
                quality[pixel] |= PixelQuality.NotFinite | PixelQuality.DoNotUse;
            }
            if ((quality[pixel] & PixelQuality.DoNotUse) != 0)
            {
                noise[pixel] = float.NaN;
                continue;
            }
            usable++;
            if (HasImaginaryPart)
            {
                double variance = rough[pixel] / (Channels - taken);
                distorted += variance > Math.Max(ExcessFactor * ExcessFactor * noise[pixel] * noise[pixel], ExcessShare * ExcessShare * real[pixel] / Channels) ? 1 : 0;
                noise[pixel] = (float)Math.Sqrt(variance);
                if (smooth[pixel] > Math.Max(variance * Math.Max(Channels, 10 * taken), LargeShare * LargeShare * real[pixel]))
                {
                    quality[pixel] |= PixelQuality.LargeImaginary;
                    large++;
                }
            }
        }
        if (10 * large > usable)
        {
            warnings.Add($"{large} of {usable} pixels have a large imaginary radiance, so the calibration fits {whole.Survey.Cube.Name} poorly. "
                + "Calibrate nearer in time; if ZPD moves by fractions of a sample, use --method real.");
        }
        if (10 * distorted > usable)
        {
            warnings.Add($"In {distorted} of {usable} pixels of {whole.Survey.Cube.Name} the imaginary radiance has lines far above the detector's "
                + "noise, and `noise` includes them. A lost frame, a changing scene or an uneven mirror drive does that.");
        }
        return noise;
    }

    /// <summary>The shape from the imaginary power of a few pixels, and the size from all.</summary>
    public double[] Spectrum(double[] samplePower, float[] map)
    {
        // In counts, noise varies slowly with wavenumber, so it is smoothed there and then divided by the responsivity.
        double[] gain = calibration.Summary.Responsivity, counts = [.. samplePower.Select((power, channel) => power * gain[channel] * gain[channel])];
        const int WantedValues = 1000;
        int reach = Math.Clamp(WantedValues / 2 / Math.Max(1, whole.Survey.SoundPixels.Length), 1, Channels / 8);
        var variance = new double[Channels];
        for (int channel = 0; channel < Channels; channel++)
        {
            double smoothed = counts[Math.Max(0, channel - reach)..Math.Min(Channels, channel + reach + 1)].Average();
            variance[channel] = Math.Max(smoothed, 1e-100) / (gain[channel] * gain[channel]);
        }
        double scale = MeanSquare(map) / variance.Average();
        return Array.ConvertAll(variance, value => Math.Sqrt(value * scale));
    }

    public void Dispose() => powers.Dispose();

    private static double MeanSquare(float[] map)
    {
        var (sum, count) = (0.0, 0);
        foreach (float value in map)
        {
            (sum, count) = float.IsFinite(value) ? (sum + value * value, count + 1) : (sum, count);
        }
        return sum / count;
    }

    private float[] Predicted(float[] realPower)
    {
        float[] noise = whole.SpectralNoise();
        double[] covariance = calibration.Covariance;
        double housing = calibration.Housing.Radiance(whole.Grid.Wavenumbers[Channels / 2], whole.Survey.Cube.Attributes.InstrumentTemperatureK);
        for (int pixel = 0; pixel < noise.Length; pixel++)
        {
            double radiance = Math.Sqrt(realPower[pixel] / Channels);
            double fromCalibration = covariance[0] * radiance * radiance - 2 * covariance[1] * radiance * housing + covariance[2] * housing * housing;
            noise[pixel] *= (float)(calibration.Summary.InverseGainMap[pixel] * Math.Sqrt(1.0 / scans + fromCalibration));
        }
        return noise;
    }
}
