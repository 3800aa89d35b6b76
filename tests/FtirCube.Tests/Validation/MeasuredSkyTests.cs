using Xunit.Abstractions;

namespace FtirCube.Tests.Validation;

/// <summary>What each calibration makes of a measured sky that is colder than the instrument.</summary>
public class MeasuredSkyTests(ITestOutputHelper log)
{
    [FactWith(Needs.MeasuredData)]
    public void Only_the_signed_methods_see_a_cold_sky()
    {
        string[] sets = [.. Directory.GetDirectories(Machine.Data("measured/field")).Order()];
        Assert.NotEmpty(sets);
        foreach (string set in sets)
        {
            double magnitude = WindowKelvin(set, "magnitude"), real = WindowKelvin(set, "real"), complex = WindowKelvin(set, "complex");

            log.WriteLine($"{Path.GetFileName(set)}: magnitude {magnitude:F1} K, real {real:F1} K, complex {complex:F1} K");
            Assert.InRange(complex, 200, 280);
            Assert.InRange(Math.Abs(real - complex), 0, Math.Abs(magnitude - complex) / 3);
        }
    }

    /// <summary>The brightness temperature of the mean radiance from 850 to 950 cm-1, where the air is clearest.</summary>
    private static double WindowKelvin(string set, string method)
    {
        using var lab = new Experiment();
        Tool.Run("calibrate", Path.Combine(set, "cold.h5"), Path.Combine(set, "warm.h5"), "--method", method, "--max-opd", 0.16, "-o", lab["calibration.h5"]);
        Tool.Run("process", Path.Combine(set, "sky.h5"), "--calibration", lab["calibration.h5"], "--substances", "sf6", "--radiance", "-o", lab["sky"]);
        var (wavenumbers, pixels) = lab.Radiance("sky");
        return Planck.BrightnessTemperature(900, pixels[0].Where((_, channel) => wavenumbers[channel] is > 850 and < 950).Average());
    }
}
