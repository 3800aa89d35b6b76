using Xunit.Abstractions;

namespace FtirCube.Tests.Validation;

/// <summary>What each calibration makes of a measured sky that is colder than the instrument.</summary>
public class MeasuredSkyTests(ITestOutputHelper log)
{
    [FactWith(Needs.MeasuredData)]
    public void Only_the_complex_method_removes_self_radiation_of_another_phase()
    {
        string[] sets = [.. Directory.GetDirectories(Machine.Data("measured/field")).Order()];
        Assert.NotEmpty(sets);
        foreach (string set in sets)
        {
            Sky magnitude = Calibrate(set, "magnitude"), real = Calibrate(set, "real"), complex = Calibrate(set, "complex");

            Assert.InRange(complex.ImaginaryPercent, 0, real.ImaginaryPercent / 2);
            Assert.InRange(real.OutOfPhaseK, complex.OutOfPhaseK, magnitude.OutOfPhaseK);
            Assert.All([magnitude, real], sky => Assert.Equal(complex.InPhaseK, sky.InPhaseK, 1.0));
        }
    }

    private Sky Calibrate(string set, string method)
    {
        using var lab = new Experiment();
        Tool.Run("calibrate", Path.Combine(set, "cold.h5"), Path.Combine(set, "warm.h5"), "--method", method, "--max-opd", 0.16,
            "-o", lab["calibration.h5"]);
        Tool.Run("process", Path.Combine(set, "sky.h5"), "--calibration", lab["calibration.h5"], "--substances", "sf6",
            "--radiance", "-o", lab["sky"]);
        var (wavenumbers, pixels) = lab.Radiance("sky");
        double[] imaginary = lab.Read("sky/result.h5", "radiance_imaginary");
        IEnumerable<double> Band(double[] values, double low, double high) =>
            values.Where((_, i) => wavenumbers[i] > low && wavenumbers[i] < high);
        double Kelvin(double low, double high) =>
            Planck.BrightnessTemperature((low + high) / 2, Band(pixels[0], low, high).Average());
        var sky = new Sky(Kelvin(810, 870), Kelvin(1080, 1200),
            100 * Experiment.Rms(Band(imaginary, 800, 1200)) / Experiment.Rms(Band(pixels[0], 800, 1200)));
        log.WriteLine(
            $"{Path.GetFileName(set)}, {method}: {sky.OutOfPhaseK:F1} K, {sky.InPhaseK:F1} K, {sky.ImaginaryPercent:F1} %");
        return sky;
    }

    /// <summary>
    /// Brightness temperatures in a band where this instrument radiates out of phase, and in one where it does not.
    /// </summary>
    private sealed record Sky(double OutOfPhaseK, double InPhaseK, double ImaginaryPercent);
}
