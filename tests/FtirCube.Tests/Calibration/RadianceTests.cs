using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Simulation;
using FtirCube.Spectra;

namespace FtirCube.Tests.Calibration;

public class RadianceTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly InstrumentModel Exact = new(3, 4) { Noise = 0, PixelPitchMm = 2 };
    private static readonly InstrumentModel Noisy = new(4, 8);

    [Theory]
    [InlineData(2048, Sweep.Forward)]
    [InlineData(2250, Sweep.Backward)]
    [InlineData(1021, Sweep.Alternating)]
    public void A_source_between_the_blackbodies_follows_Planck(int samples, Sweep sweep)
    {
        using var lab = new Lab(Exact with { Samples = samples, Sweep = sweep, Scans = 2 });
        var scene = lab.Measure(Scene.Blackbody(323.15));
        Assert.All(scene.Radiance, pixel => Assert.All(
            pixel.Zip(scene.Wavenumbers), value => Assert.Equal(1, value.First / Planck.Radiance(value.Second, 323.15), 1e-4)));
    }

    [Fact]
    public void A_grey_source_is_allowed_for_its_reflection()
    {
        var views = new[] { 273.15, 330 }.Select(kelvin => Exact.Observe(Scene.Blackbody(kelvin, 0.9))).ToArray();
        using var lab = new Lab(Exact, RadiometricCalibration.FromBlackbodies(views));
        Assert.InRange(lab.Measure(Scene.Blackbody(300)).RelativeError, 0, 0.01);
    }

    [Fact]
    public void Side_pixels_and_a_wavenumber_polynomial_leave_lines_in_place()
    {
        using var lab = new Lab(Exact with { WavenumberPolynomial = [6, 1.004, 2e-6] });
        Assert.InRange(lab.Measure(Lab.AmmoniaCell).RelativeError, 0, 0.02);
    }

    [Fact]
    public void Only_signed_methods_restore_a_sky_colder_than_the_instrument()
    {
        double ErrorOf(CalibrationMethod method)
        {
            using var lab = new Lab(Exact with { EmissionPhaseRadians = 0 }, new CalibrationOptions { Method = method });
            return lab.Measure(Scene.Sky()).RelativeError;
        }
        Assert.InRange(ErrorOf(CalibrationMethod.Complex), 0, 0.05);
        Assert.InRange(ErrorOf(CalibrationMethod.Real), 0, 0.05);
        Assert.InRange(ErrorOf(CalibrationMethod.Magnitude), 20, double.MaxValue);
    }

    [Theory]
    [InlineData(0.37)]
    [InlineData(-1.9)]
    [InlineData(11.5)]
    public void The_real_method_stands_a_ZPD_that_moves_by_fractions(double shift)
    {
        var model = Exact with { EmissionPhaseRadians = 0, Scans = 2, Sweep = Sweep.Alternating, ZpdTilt = (2, 3) };
        using var lab = new Lab(model, Lab.Calibrate(
            model, [(253.15, new() { ZpdShifts = [-0.45, 0.2] }), (333.15, new())], new() { Method = CalibrationMethod.Real }));
        Assert.InRange(lab.Measure(Scene.Sky(), new() { ZpdShifts = [shift] }).RelativeError, 0, 0.1);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(200)]
    [InlineData(64)]
    public void A_wrong_phase_sets_the_warning_bit(int? zpd)
    {
        var model = Noisy with { ZpdIndex = zpd };
        using Lab lab = new(model), slipped = new(model, Lab.Calibrate(model, [(283.15, new() { ZpdShifts = [2] }), (333.15, new())]));
        Assert.All((Scene[])[Scene.Sky(), Lab.AmmoniaCell, new Landscape()],
            sound => Assert.Empty(lab.Measure(sound).With(PixelQuality.LargeImaginary)));
        foreach (var scene in (Observation[])[lab.Measure(Scene.Sky(), new() { ZpdShifts = [0.15] }), slipped.Measure(Scene.Sky())])
        {
            Assert.Equal(32, scene.With(PixelQuality.LargeImaginary).Length);
            Assert.Contains("imaginary radiance", scene.Warnings[0]);
        }
    }

    [Fact]
    public void The_real_method_flags_a_sky_that_self_radiation_out_of_phase_spoils()
    {
        using var lab = new Lab(Noisy with { EmissionPhaseRadians = 0.3 }, new CalibrationOptions { Method = CalibrationMethod.Real });
        var scene = lab.Measure(Scene.Sky());
        Assert.Equal(32, scene.With(PixelQuality.LargeImaginary).Length);
        Assert.Contains(scene.Warnings, text => text.Contains("out of phase"));
    }

    [Theory]
    [InlineData(0.4, 0)]
    [InlineData(0.8, 0)]
    [InlineData(-0.3, 4)]
    public void A_ZPD_that_creeps_between_two_calibrations_costs_no_gain(double creep, int slip)
    {
        var late = new Exposure { Hours = 1, ZpdShifts = [creep + slip] };
        using var lab = new Lab(Exact);
        using var later = Lab.Calibrate(Exact, [(283.15, late), (333.15, late)]);
        Assert.InRange(lab.Measure(Scene.Sky(), new() { Hours = 0.6, ZpdShifts = [0.6 * creep] }, second: later).RelativeError, 0, 0.2);
    }

    [Fact]
    public void A_housing_that_two_constant_offsets_do_not_predict_is_warned_of()
    {
        var late = new Exposure { Hours = 1, HousingK = 299 };
        using var lab = new Lab(Noisy);
        using var later = Lab.Calibrate(Noisy, [(283.15, late), (333.15, late)]);
        Assert.Empty(lab.Measure(Scene.Sky(), new() { Hours = 0.25, HousingK = 296 }, second: later).Warnings);
        Assert.Contains("that of 296.0 K", lab.Measure(Scene.Sky(), new() { Hours = 0.25, HousingK = 299 }, second: later).Warnings[0]);
    }

    [Theory]
    [InlineData(400, CalibrationMethod.Complex, 0)]
    [InlineData(128, CalibrationMethod.Complex, 0)]
    [InlineData(1848, CalibrationMethod.Complex, 0)]
    [InlineData(200, CalibrationMethod.Complex, 3)]
    [InlineData(400, CalibrationMethod.Real, 0)]
    public void Single_sided_scans_give_the_double_sided_result(int zpd, CalibrationMethod method, double tilt)
    {
        var model = Exact
            with
        { ZpdIndex = zpd, ZpdTilt = (tilt, tilt), EmissionPhaseRadians = method == CalibrationMethod.Real ? 0 : 0.2 };
        using Lab single = new(model, new CalibrationOptions { Method = method, Spectral = new() { FftLength = 4096 } });
        using Lab both = new(model with { Samples = 4096, ZpdIndex = null },
            new CalibrationOptions { Spectral = new() { MaxOpdCm = model.UsableOpdCm } });
        var scene = single.Measure(Scene.Sky(), new() { ZpdShifts = [2] });
        double difference = 100 * Statistics.RelativeDifference(
            [.. both.Measure(Scene.Sky()).Radiance.SelectMany(pixel => pixel)], [.. scene.Radiance.SelectMany(pixel => pixel)]);
        output.WriteLine($"{difference:G3} %");
        Assert.InRange(difference, 0, 0.3);
        Assert.True(scene.Corrections["single_sided"].Ran);
    }

    [Theory]
    [InlineData(11, 840, 1280)]
    [InlineData(20, 860, 1120)]
    public void An_undersampled_band_is_unfolded(int fringes, double low, double high)
    {
        using var lab = new Lab(Exact with { OpdStepCm = fringes * InstrumentModel.HeliumNeonCm, Samples = 768, BandPerCm = (low, high) });
        var scene = lab.Measure(Lab.AmmoniaCell, new() { ZpdShifts = [1] });
        Assert.InRange(scene.RelativeError, 0, 0.05);
        Assert.True(scene.Corrections["aliasing"].Ran);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Two_calibrations_are_interpolated_to_the_time_of_the_scene(bool zpdIsStated)
    {
        var model = Exact with { GainDriftPerHour = -0.05, EmittanceDriftPerHour = 0.02 };
        CubeAttributes Edit(CubeAttributes known) => zpdIsStated ? known : known with { ZpdIndex = null };
        Exposure late = new() { Hours = 2, ZpdShifts = [5] }, between = new() { Hours = 1.3 };
        using var lab = new Lab(model, edit: Edit);
        using var later = Lab.Calibrate(model, [(283.15, late), (333.15, late)], edit: Edit);
        Observation one = lab.Measure(Scene.Sky(), between, Edit), two = lab.Measure(Scene.Sky(), between, Edit, later);
        Assert.InRange(one.RelativeError, 1, 100);
        Assert.Contains(one.Warnings, warning => warning.Contains("calibration is old"));
        Assert.InRange(two.RelativeError, 0, 0.2);
        Assert.Empty(two.Warnings);
    }

    [Theory]
    [InlineData(CalibrationMethod.Complex, 1, null)]
    [InlineData(CalibrationMethod.Complex, 4, null)]
    [InlineData(CalibrationMethod.Real, 1, null)]
    [InlineData(CalibrationMethod.Complex, 2, 400)]
    public void The_reported_noise_is_the_actual_error(CalibrationMethod method, int scans, int? zpd)
    {
        var model = Noisy with
        {
            Scans = scans,
            Sweep = Sweep.Alternating,
            ZpdIndex = zpd,
            EmissionPhaseRadians = method == CalibrationMethod.Real ? 0 : 0.2
        };
        using var lab = new Lab(model, new CalibrationOptions { Method = method });
        var scene = lab.Measure(Scene.Blackbody(255));
        Assert.Equal(1, Lab.Rms(scene.Noise.Select(value => (double)value)) / scene.Error(), 0.1);
        foreach (var part in new[] { 0..100, ^100.. })
        {
            double actual = Lab.Rms(
                scene.Radiance.SelectMany(pixel => pixel[part].Zip(scene.Truth(0)[part], (value, truth) => value - truth)));
            Assert.Equal(1, Lab.Rms(scene.NoiseSpectrum[part]) / actual, 0.15);
        }
    }

    [Fact]
    public void Smoothing_the_calibration_takes_most_of_its_noise_away()
    {
        using Lab rough = new(Noisy), smooth = new(Noisy, new CalibrationOptions { SmoothingPerCm = 40 });
        double sceneAlone = smooth.Calibration.Description.Summary.NoiseMap.Average();
        foreach (var scene in (Scene[])[Scene.Blackbody(300), Scene.Sky()])
        {
            double before = rough.Measure(scene).Error(), after = smooth.Measure(scene).Error();
            output.WriteLine($"{scene.Description}: {before:G3} -> {after:G3}; the scene alone has {sceneAlone:G3}");
            Assert.InRange(after * after - sceneAlone * sceneAlone, 0, 0.45 * (before * before - sceneAlone * sceneAlone));
        }
    }
}
