using FtirCube.Corrections;
using FtirCube.Kernels;
using FtirCube.Kernels.Calibration;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>
/// Measures a scene's noise in its imaginary radiance, which has the same noise as the real part, from the scene and from
/// the calibration alike. Single-sided scans and magnitudes have no such part; their noise is predicted from the samples'.
/// </summary>
internal sealed class SceneNoise(TransformedCube scene, CalibrationDescription calibration, int scans, Device device) : IDisposable
{
    // An imaginary part is large if it is more than noise explains, and more than a share of the radiance that nobody minds.
    private const double SmoothShare = 0.005;
    private const double RoughShare = 0.002;

    // Noise that is not white can exceed the prediction from the samples, but not by this factor.
    private const double ExcessFactor = 3;

    // The lines of a single-sided scan have an imaginary part by right, and up to this share of its power passes for smooth.
    private const double LeakOfLines = 0.1;

    private const int Terms = MeasureImaginary.SmoothTerms;

    private readonly PixelField powers = device.CreateField(scene.Cube.Shape.Pixels, MeasureImaginary.Rows);
    private readonly double[] basis = Legendre.OrthonormalBasis(scene.Grid.Channels, Terms);
    private readonly double correlatedChannels = scene.Grid.CorrelatedChannels;

    private int Channels => scene.Grid.Channels;

    private bool HasImaginaryPart => calibration.HasImaginaryPart;

    public void AddTo(KernelProgram program, Scratch radiance) =>
        program.Add(new MeasureImaginary(radiance, program.Table(basis), program.Writes(powers)));

    /// <summary>Each pixel's RMS noise. Flags those whose imaginary part is large, or whose radiance is not finite.</summary>
    /// <param name="advice">Is asked only if many are flagged.</param>
    /// <param name="keptShare">
    /// Of the variance, by interpolation between pixels. The rest has only moved to the neighbours, and a sum over a cloud has it all.
    /// </param>
    public float[] Map(
        QualityAssessment assessment, PixelQuality[] quality, List<Warning> warnings, Func<string> advice, double keptShare)
    {
        float[] noise = scene.SpectralNoise(assessment);
        var runs = Cores.OverPixels(noise.Length, (first, end) =>
        {
            Predict(noise, first, end);
            return Measure(noise, quality, keptShare, first, end);
        });
        warnings.AddRange(Caveats(runs.Sum(run => run.Usable), runs.Sum(run => run.Offset), runs.Sum(run => run.Distorted), advice));
        return noise;
    }

    /// <summary>The shape from the imaginary power of a few pixels, and the size from all.</summary>
    public double[] Spectrum(double[] samplePower, float[] map)
    {
        // In counts, noise varies slowly with wavenumber, so it is smoothed there and then divided by the responsivity.
        double[] gain = calibration.Summary.Responsivity,
            counts = [.. samplePower.Select((power, channel) => power * gain[channel] * gain[channel])];
        const int WantedValues = 1000;
        int reach = Math.Clamp(WantedValues / 2 / Math.Max(1, scene.Corrected.SoundPixels.Length), 1, Channels / 8);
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

    private IEnumerable<Warning> Caveats(int usable, int offset, int distorted, Func<string> advice)
    {
        string name = scene.Cube.Name;
        if (10 * offset > usable)
        {
            yield return new(WarningCode.LargeImaginary,
                $"{offset} of {usable} pixels have a large imaginary radiance, so the calibration fits {name} poorly. "
                + advice());
        }
        if (10 * distorted > usable)
        {
            yield return new(WarningCode.DistortedLines,
                $"In {distorted} of {usable} pixels of {name} the imaginary radiance has lines far above the detector's "
                + "noise, and `noise` includes them. A lost frame, a changing scene, an uneven mirror drive or a wrong phase does that"
                + (calibration.Method == CalibrationMethod.Real ? ", and so does radiation of the instrument that is out of phase." : "."));
        }
    }

    /// <summary>Turns the noise of a run's uncalibrated spectra into that of their radiance.</summary>
    private void Predict(float[] noise, int first, int end)
    {
        var realPower = new FieldRow(powers, MeasureImaginary.Real);
        double[] covariance = calibration.Covariance;
        double housing = calibration.Housing.Radiance(
            scene.Grid.Wavenumbers[Channels / 2], scene.Cube.Attributes.InstrumentTemperatureK);
        for (int pixel = first; pixel < end; pixel++)
        {
            double radiance = Math.Sqrt(realPower[pixel] / Channels);
            double fromCalibration = covariance[0] * radiance * radiance - 2 * covariance[1] * radiance * housing
                + covariance[2] * housing * housing;
            noise[pixel] *= (float)(calibration.Summary.InverseGainMap[pixel] * Math.Sqrt(1.0 / scans + fromCalibration));
        }
    }

    /// <summary>Puts the measured noise in place of the predicted one where there is any, and counts the run's pixels.</summary>
    private (int Usable, int Offset, int Distorted) Measure(float[] noise, PixelQuality[] quality, double keptShare, int first, int end)
    {
        FieldRow rough = new(powers, MeasureImaginary.Rough), smooth = new(powers, MeasureImaginary.Smooth);
        FieldRow real = new(powers, MeasureImaginary.Real);

        // The window ties neighbouring channels together, so each smooth term takes up several channels' worth of noise.
        int channels = Channels, usable = 0, offset = 0, distorted = 0;
        double taken = Math.Min(channels / 2.0, Terms * correlatedChannels);
        for (int pixel = first; pixel < end; pixel++)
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

            double measured = rough[pixel] / (channels - taken) / keptShare;
            double most = ExcessFactor * ExcessFactor * noise[pixel] * noise[pixel];
            double byRight = Math.Max(
                Math.Min(measured, most) * Math.Max(channels, 10 * taken), HasImaginaryPart ? 0 : LeakOfLines * rough[pixel]);
            bool isOffset = smooth[pixel] > Math.Max(byRight, SmoothShare * SmoothShare * real[pixel]);
            bool isDistorted = HasImaginaryPart && measured > Math.Max(most, RoughShare * RoughShare * real[pixel] / channels);
            quality[pixel] |= isOffset || isDistorted ? PixelQuality.LargeImaginary : PixelQuality.None;
            noise[pixel] = HasImaginaryPart ? (float)Math.Sqrt(measured) : noise[pixel];
            (usable, offset, distorted) = (usable + 1, offset + (isOffset ? 1 : 0), distorted + (isDistorted ? 1 : 0));
        }
        return (usable, offset, distorted);
    }
}
