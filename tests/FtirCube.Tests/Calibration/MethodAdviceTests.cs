using FtirCube.Calibration;
using FtirCube.Simulation;

namespace FtirCube.Tests.Calibration;

public class MethodAdviceTests
{
    [Theory]
    [InlineData(0, 0.2, true)]
    [InlineData(0.6, 0.01, false)]
    public void The_real_method_is_advised_where_it_gives_the_better_radiance(double emissionPhase, double zpdShift, bool isAdvised)
    {
        var model = new InstrumentModel(2, 3) { Samples = 1024, Noise = 0.02, EmissionPhaseRadians = emissionPhase };
        using Lab complex = new(model), real = new(model, new CalibrationOptions { Method = CalibrationMethod.Real });
        var exposure = new Exposure { ZpdShifts = [zpdShift] };
        var scene = complex.Measure(Scene.Sky(), exposure);

        string advice = Assert.Single(scene.Warnings, text => text.Contains("large imaginary radiance"));
        Assert.Contains(isAdvised ? "CalibrationMethod.Real" : "Keep the complex method", advice);
        Assert.Equal(isAdvised, real.Measure(Scene.Sky(), exposure).RelativeError < scene.RelativeError);
    }

    [FactWith(Needs.MeasuredData)]
    public void On_a_field_spectrometer_both_methods_advise_the_complex_one()
    {
        using var folder = new Support.Scratch();
        string set = Directory.GetDirectories(Machine.Data("measured/field")).Order().First();
        foreach (var (method, advice) in new[] { ("complex", "Keep the complex method"), ("real", "needs --method complex") })
        {
            Tool.Run("calibrate", Path.Combine(set, "cold.h5"), Path.Combine(set, "warm.h5"), "--method", method, "-o", folder["c.h5"]);
            string warnings = Tool.Attempt(
                "process", Path.Combine(set, "sky.h5"), "--calibration", folder["c.h5"], "--substances", "sf6", "-o", folder["sky"]).Error;
            Assert.Contains(advice, warnings);
            Assert.DoesNotContain("CalibrationMethod.Real", warnings);
        }
    }
}
