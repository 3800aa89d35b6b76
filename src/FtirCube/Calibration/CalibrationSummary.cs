using System.Numerics;
using FtirCube.Corrections;
using FtirCube.Kernels;
using FtirCube.Kernels.Calibration;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>A calibration as people look at it: maps are means over the band, and spectra are medians over a sample of pixels.</summary>
/// <param name="GainMap">The modulus of the responsivity, in counts per cm-1 for a unit of radiance.</param>
/// <param name="InverseGainMap">The RMS of one over that modulus.</param>
/// <param name="NoiseMap">The radiance that equals one scan's noise, if that is white.</param>
internal sealed record CalibrationSummary(
    float[] GainMap, float[] InverseGainMap, float[] EmittanceMap, float[] NoiseMap,
    double[] Responsivity, double[] Emittance, double[] NoiseSpectrum)
{
    // A pixel with less than this share of the usual gain is dead.
    private const double LeastGain = 0.1;

    /// <param name="spectralNoise">Each pixel's noise in one channel of an uncalibrated spectrum.</param>
    public static CalibrationSummary Of(CoefficientDigest digest, PixelQuality[] quality, float[] spectralNoise)
    {
        Complex[][] sample =
            [.. digest.Sample.Where(own => !quality[own.Pixel].HasFlag(PixelQuality.DoNotUse)).Select(own => own.Coefficients)];
        int channels = digest.Sample[0].Coefficients.Length / 2;
        double[] MedianSpectrum(Func<Complex, Complex, double> quantity) => Cores.Map(channels, channel =>
            Statistics.Median(sample.Select(pixel =>
                quantity(pixel[2 * channel + Coefficient.Responsivity], pixel[2 * channel + Coefficient.Emission]))));
        double[] responsivity = MedianSpectrum((gain, _) => gain.Magnitude);
        float[] inverseGain = digest.Maps[SummarizeCalibration.InverseGain];
        double typicalNoise = Statistics.Typical(spectralNoise);
        return new(
            digest.Maps[SummarizeCalibration.Gain], inverseGain, digest.Maps[SummarizeCalibration.Emittance],
            Cores.MapPixels(quality.Length, pixel => spectralNoise[pixel] * inverseGain[pixel]),
            responsivity, MedianSpectrum((gain, emission) => (emission / gain).Real),
            Array.ConvertAll(responsivity, gain => typicalNoise / gain));
    }

    /// <summary>Flags the pixels whose gain is of no use.</summary>
    public void FlagDead(PixelQuality[] quality, OptionalCorrections wanted)
    {
        double least = wanted.HasFlag(OptionalCorrections.Outliers) ? LeastGain * Statistics.Typical(GainMap) : 0;
        for (int pixel = 0; pixel < quality.Length; pixel++)
        {
            bool responds = GainMap[pixel] > least && float.IsFinite(InverseGainMap[pixel]);
            quality[pixel] |= responds || quality[pixel].HasFlag(PixelQuality.DoNotUse) ? PixelQuality.None : PixelQuality.Dead;
        }
        QualityRules.MarkUnusable(quality);
    }

    public IEnumerable<Warning> Caveats(double[] wavenumbers, Housing housing)
    {
        const double Tolerance = 0.03, WeakShare = 0.03;
        double[] odd = [.. Emittance.Where(emittance => emittance is < -Tolerance or > 1 + Tolerance)];
        if (housing.RangeK is not null && odd.Length > Emittance.Length / 10)
        {
            yield return new(WarningCode.EmittanceImpossible,
                $"The housing's emittance leaves 0 to 1 in {odd.Length} of {Emittance.Length} channels, and reaches "
                + $"{odd.MaxBy(value => Math.Abs(value - 0.5)):0.00}. "
                + "Check the temperatures, the emissivity and the non-linearity. A little below 0 is normal where the entrance "
                + "optics outshine the rest.");
        }
        double strongest = Responsivity.Max();
        double[] weak = [.. wavenumbers.Where((_, channel) => Responsivity[channel] < WeakShare * strongest)];
        if (weak.Length > 0)
        {
            yield return new(WarningCode.WeakChannels,
                $"The instrument barely responds in {weak.Length} channels between {weak[0]:0} and {weak[^1]:0} cm-1, "
                + $"which will be noisy. A narrower {OptionName.Band} leaves them out.");
        }
    }
}
