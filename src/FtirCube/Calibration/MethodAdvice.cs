using System.Numerics;
using FtirCube.Corrections;
using FtirCube.Kernels.Calibration;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>What to do about a large imaginary radiance. The real method is advised only where a trial shows that it would help.</summary>
internal static class MethodAdvice
{
    private const double ClearlyLess = 0.7, ClearlyMore = 1.4;

    private const string Causes = "Its phase is not the blackbodies': the instrument has drifted, ZPD has moved by a fraction of a sample, "
        + "or the scene's light takes another way through the optics.";

    public static string For(TransformedCube scene, AlignedScan scan, RadiometricCalibration calibration) =>
        calibration.Description.Method != CalibrationMethod.Complex
            ? $"Radiation of the instrument that is out of phase with the scene does that, and needs {OptionName.ComplexMethod}."
            : RealOverComplex(scene, scan, calibration) switch
            {
                < ClearlyLess => $"{Causes} {OptionName.RealMethod} fits each scan's own phase, and would leave less.",
                > ClearlyMore and var times => $"{Causes} Keep the complex method: the real one would leave {times:0.#} times as much.",
                _ => $"{Causes} Calibrate just before and after the scene, and give both calibrations.",
            };

    /// <summary>The ratio of the imaginary parts that the two methods leave of one scan, in the typical sound pixel.</summary>
    private static double RealOverComplex(TransformedCube scene, AlignedScan scan, RadiometricCalibration calibration)
    {
        using var sample = scene.OverSample();
        int[] pixels = new SceneAligner(scene, sample, calibration).Pixels;
        var phase = new PolynomialPhase(scene.Grid, PolynomialPhase.DefaultDegree);
        using var phases = sample.CreateField(phase.Terms);
        ScanProgram plain = sample.Begin(scan), fitted = sample.Begin(scan);
        Complex[][] spectra = sample.Fetch(plain, plain.Spectrum(), pixels);
        Complex[][] turned = sample.Fetch(fitted, phase.CorrectAsReference(fitted, phases), pixels);

        return Statistics.Median(pixels.Select((pixel, index) =>
        {
            Complex[] coefficients = calibration.Sweeps[scan.Direction].Coefficients.ComplexRows(scene.Corrected.Sample[pixel]);
            double real = 0, complex = 0;
            foreach (var (channel, wavenumber) in scene.Grid.Wavenumbers.Index())
            {
                double housing = calibration.Description.Housing.Radiance(wavenumber, scene.Cube.Attributes.InstrumentTemperatureK);
                Complex responsivity = coefficients[2 * channel + Coefficient.Responsivity];
                Complex signal = spectra[index][channel] + housing * coefficients[2 * channel + Coefficient.Emission];
                complex += Math.Pow((signal / responsivity).Imaginary, 2);
                real += Math.Pow(turned[index][channel].Imaginary, 2) / responsivity.Power();
            }
            return Math.Sqrt(real / complex);
        }));
    }
}
