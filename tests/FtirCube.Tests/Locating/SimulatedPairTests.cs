using FtirCube.Simulation;
using FtirCube.Substances;
using Xunit.Abstractions;

namespace FtirCube.Tests.Locating;

/// <summary>From raw interferograms of one Gaussian puff, seen over two different landscapes, to its place and mass.</summary>
public class SimulatedPairTests(ITestOutputHelper output)
{
    private const int Side = 48;
    private const double PixelAngle = 0.002, SigmaM = 4, PeakPpmM = 150;

    // On the equator, the second station 300 m east of the first. The puff is 500 m north of the first, and 20 m below both.
    private const string First = "0,0,50", Second = "0,0.002694946,50";
    private const double BaselineM = 300, NorthM = 500, BelowM = 20;

    [Fact]
    public void Range_is_within_five_percent_and_mass_within_its_uncertainty()
    {
        using var scratch = new Scratch();
        var instrument = new InstrumentModel(Side, Side) { Samples = 1024, FocalLengthMm = 100, PixelPitchMm = 100 * PixelAngle };
        string cold = instrument.Write(scratch["cold.h5"], Scene.Blackbody(283));
        string hot = instrument.Write(scratch["hot.h5"], Scene.Blackbody(333));
        Tool.Run("calibrate", cold, hot, "-o", scratch["calibration.h5"]);

        // The puff lies x pixels to the right of the image's centre, and y below it.
        (double RangeM, string Pointing) Observe(int seed, double eastM, double y, double x)
        {
            double level = double.Hypot(eastM, NorthM), range = double.Hypot(level, BelowM);
            var ammonia = SubstanceLibrary.BuiltIn.Select("ammonia").Substances[0];
            var puff = new Puff(ammonia, PeakPpmM, 0.5 + y / Side, 0.5 + x / Side, SigmaM / range / PixelAngle / Side);
            string cube =
                instrument.Write(scratch[$"{seed}.h5"], new Landscape { Seed = seed }.Behind(puff), new() { Take = seed });
            Tool.Run(
                "process", cube, "--calibration", scratch["calibration.h5"], "--substances", "ammonia", "-o", scratch[$"{seed}"]);
            double azimuth = Math.Atan2(eastM, NorthM) - x * PixelAngle, elevation = -Math.Atan2(BelowM, level) + y * PixelAngle;
            return (range, $"{Names.Of(double.RadiansToDegrees(azimuth))},{Names.Of(double.RadiansToDegrees(elevation))}");
        }
        var (first, second) = (Observe(seed: 1, eastM: 0, y: 10, x: -6), Observe(seed: 2, eastM: -BaselineM, y: 11, x: 8));
        var answer = Tool.Ask(
            "locate", scratch["1"], scratch["2"],
            "--station", First, "--pointing", first.Pointing, "--station", Second, "--pointing", second.Pointing);
        var cloud = answer["clouds"].AsArray().Single();

        // The simulator cuts the puff off at three sigma, and lowers it to 0 there.
        double kg = 2 * Math.PI * SigmaM * SigmaM * PeakPpmM * (1 - 5.5 * Math.Exp(-4.5)) * 41.17e-6 * 0.017031;
        output.WriteLine($"True ranges {first.RangeM} and {second.RangeM} m, mass {kg} kg. Found: {cloud}");
        Assert.Equal(1, (double)cloud["range_m"][0] / first.RangeM, 0.05);
        Assert.Equal(1, (double)cloud["range_m"][1] / second.RangeM, 0.05);
        Assert.Equal(kg, (double)cloud["mass_kg"], (double)cloud["mass_uncertainty_kg"]);
    }
}
