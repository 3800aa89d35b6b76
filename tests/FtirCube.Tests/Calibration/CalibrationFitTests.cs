using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Simulation;
using FtirCube.Spectra;

namespace FtirCube.Tests.Calibration;

public class CalibrationFitTests
{
    private static readonly InstrumentModel Model = new(3, 4) { Noise = 0, Samples = 1024, PixelPitchMm = 1, EmissionPhaseRadians = 0 };

    private static readonly (double, Exposure)[] WarmingUp =
        [(273.15, new() { HousingK = 289 }), (273.15, new() { HousingK = 305 }), (303.15, new() { HousingK = 297 }),
            (312.15, new() { HousingK = 292 })];

    [Theory]
    [InlineData(CalibrationMethod.Complex)]
    [InlineData(CalibrationMethod.Real)]
    public void The_offset_follows_the_housing(CalibrationMethod method)
    {
        using var lab = new Lab(Model, Lab.Calibrate(Model, WarmingUp, new() { Method = method }));
        var summary = lab.Calibration.Description.Summary;
        Assert.Empty(lab.Calibration.Warnings);
        Assert.All(summary.Emittance, emittance => Assert.Equal(Model.Emittance, emittance, 0.02));
        Assert.Equal(Model.Responsivity, summary.Responsivity[summary.Responsivity.Length / 2], 0.008);

        Observation inside = lab.Measure(Scene.Sky(), new() { HousingK = 301 }),
            outside = lab.Measure(Scene.Sky(), new() { HousingK = 312 });
        Assert.InRange(Math.Max(inside.RelativeError, outside.RelativeError), 0, 0.05);
        Assert.Empty(inside.Warnings);
        Assert.Contains("outside the calibrated range", Assert.Single(outside.Warnings));
    }

    [Fact]
    public void Too_narrow_a_range_of_housing_temperatures_falls_back_to_a_constant_offset()
    {
        using var calibration = Lab.Calibrate(
            Model, [(280, new() { HousingK = 295 }), (300, new() { HousingK = 295.2 }), (320, new() { HousingK = 295.1 })]);
        Assert.False(calibration.Description.Housing.Follows);
        Assert.Contains("ill-conditioned", Assert.Single(calibration.Warnings));
    }

    [Fact]
    public void An_emittance_above_one_is_warned_of()
    {
        using var lab = new Lab(Model, edit: known => known with { InstrumentTemperatureK = 265 });
        Assert.Contains("emittance leaves 0 to 1", Assert.Single(lab.Calibration.Warnings));
    }

    [Fact]
    public void A_view_with_a_wrong_thermometer_shows_when_left_out()
    {
        using var calibration = Lab.Calibrate(
            Model, [(303.15, new()), (323.15, new()), (343.15, new())],
            edit: known => known.BlackbodyTemperatureK == 323.15 ? known with { BlackbodyTemperatureK = 321.15 } : known);
        var middle = calibration.Description.Views[1];
        double percent = 100 * calibration.Wavenumbers.Average(
            wavenumber => Planck.Radiance(wavenumber, 323.15) / Planck.Radiance(wavenumber, 321.15) - 1);
        Assert.Equal(2, middle.LeftOut.Kelvin, 0.03);
        Assert.Equal(percent, middle.LeftOut.Percent, 0.01);
        Assert.Contains(calibration.Warnings, warning => warning.Contains("from its thermometer"));
    }

    [Theory]
    [InlineData(CalibrationMethod.Complex, null)]
    [InlineData(CalibrationMethod.Real, 200)]
    public void A_saved_calibration_gives_the_same_radiance(CalibrationMethod method, int? zpd)
    {
        using var folder = new Scratch();
        var model = Model with
        {
            Scans = 2,
            Sweep = Sweep.Alternating,
            ZpdIndex = zpd,
            WavenumberPolynomial = [1, 1.001],
            DeadPixels = [2],
            Noise = 0.1
        };
        var distortion = new DistortionFunction([-0.3, 0, 0.3], [0.9, 1, 0.8], [1e-5, 0, 2e-5]);
        using var fresh = new Lab(model, Lab.Calibrate(model, WarmingUp,
            new() { Method = method, Spectral = new() { Apodization = Apodization.Hann, Distortion = distortion } }));
        fresh.Calibration.Save(folder["calibration.h5"]);
        using var opened = new Lab(model, RadiometricCalibration.Open(folder["calibration.h5"]));

        Observation before = fresh.Measure(Scene.Sky()), after = opened.Measure(Scene.Sky());
        Assert.Equal(before.Radiance, after.Radiance);
        Assert.Equal(before.Noise, after.Noise);
        Assert.Equal(before.Quality, after.Quality);
        Assert.Equal(fresh.Calibration.Description.Views, opened.Calibration.Description.Views);
        Assert.Equal(fresh.Calibration.Description.Time, opened.Calibration.Description.Time);
    }

    [Fact]
    public void A_scene_of_another_instrument_is_refused_with_the_difference_named()
    {
        using var lab = new Lab(Model);
        (InstrumentModel Other, string Cause)[] mismatches =
        [
            (Model with { Width = 5 }, "the array is 3 x 5, but 3 x 4"),
            (Model with { Samples = 1000 }, "number of samples"),
            (Model with { OpdStepCm = 2.5e-4 }, "opd_step_cm"),
            (Model with { PixelPitchMm = null }, "focal_length_mm"),
            (Model with { OpticalAxis = (0, 0) }, "optical_axis_yx"),
            (Model with { WavenumberPolynomial = [0, 1.01] }, "wavenumber_polynomial"),
            (Model with { Sweep = Sweep.Backward }, "backward"),
        ];
        Assert.All(mismatches, mismatch =>
            Assert.Contains(mismatch.Cause,
                Assert.Throws<BadInputException>(() => lab.Measure(mismatch.Other.Observe(Scene.Sky()), Scene.Sky())).Message));
    }

    [Fact]
    public void Views_that_cannot_calibrate_are_refused()
    {
        string Refusal(params Cube[] views) =>
            Assert.Throws<BadInputException>(() => RadiometricCalibration.FromBlackbodies(views)).Message;
        Cube cold = Model.Observe(Scene.Blackbody(280)), hot = Model.Observe(Scene.Blackbody(330));
        Assert.Contains("two temperatures", Refusal(cold, cold));
        Assert.Contains("two temperatures", Refusal(cold));
        Assert.Contains("two temperatures", Refusal());
        Assert.Contains("blackbody_temperature_k is missing", Refusal(cold, Model.Observe(Scene.Sky())));
        Assert.Contains("ambient_temperature_k",
            Refusal(cold, hot.With(hot.Attributes with { BlackbodyEmissivity = 0.9, AmbientTemperatureK = null })));
        Assert.Contains("sweep direction", Refusal(cold, hot.With(hot.Attributes with { Sweep = Sweep.Backward })));
    }

    [FactWith(Needs.MeasuredData)]
    public void A_field_calibration_predicts_the_next_blackbodies_within_half_a_kelvin()
    {
        string[] sets = [.. Directory.GetDirectories(Machine.Data("measured/field"), "2013_06_20*").Order()];
        Assert.Equal(3, sets.Length);
        foreach (var (set, next) in sets.Zip(sets.Skip(1)))
        {
            using Cube cold = Cube.Open(Path.Combine(set, "cold.h5")), warm = Cube.Open(Path.Combine(set, "warm.h5"));
            using var lab = new Lab(
                Model, RadiometricCalibration.FromBlackbodies([cold, warm], new() { Spectral = new() { MaxOpdCm = 0.16 } }));
            foreach (string name in (string[])["cold.h5", "warm.h5"])
            {
                using var view = Cube.Open(Path.Combine(next, name));
                var scene = lab.Measure(view, Scene.Sky());
                double kelvin = scene.Wavenumbers.Zip(scene.Radiance[0]).Where(value => value.First is > 800 and < 1200)
                    .Average(value => Planck.BrightnessTemperature(value.First, value.Second));
                Assert.Equal(view.Attributes.BlackbodyTemperatureK.Value, kelvin, 0.5);
                Assert.Equal(0, scene.Corrections["frames"].Scans + scene.Corrections["spikes"].Scans);
            }
        }
    }
}
