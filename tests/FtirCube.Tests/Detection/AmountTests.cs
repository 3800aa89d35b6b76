using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Detection;
using FtirCube.Kernels;
using FtirCube.Processing;
using FtirCube.Simulation;
using FtirCube.Substances;

namespace FtirCube.Tests.Detection;

public class AmountTests
{
    private static readonly View Leak = new(16, 20, Wall.Warm.Behind(View.Puff("sf6", 0.5, 0.5, 0.5, 0.07)));

    [Theory]
    [InlineData("ammonia")]
    [InlineData("sf6")]
    [InlineData("methanol")]
    [InlineData("cfc12")]
    public void A_cloud_with_an_optical_depth_of_two_is_measured_within_a_tenth(string gas)
    {
        var cloud = View.Puff(gas, 2, 0.5, 0.5, 0.08);
        var view = new View(24, 30, Wall.Warm.Behind(cloud));
        var (maps, truth) = (view.Detect(), view.Columns(gas));
        Assert.Equal([gas], maps.Found());
        Assert.Equal(1, maps.Of(gas).Recovery(
            truth, Enumerable.Range(0, truth.Length).Where(pixel => truth[pixel] > 0.85 * cloud.PeakPpmM)), 0.1);
    }

    [Theory]
    [InlineData("acetone", 0.06)]
    [InlineData("methanol", 0.04)]
    public void The_skirt_of_a_faint_cloud_is_not_learnt_as_background_so_the_columns_add_up(string gas, double depth)
    {
        var view = new View(44, 44, Wall.Warm.Behind(View.Puff(gas, depth, 0.5, 0.5, 0.12))) { BandPerCm = (900, 1280) };
        Assert.Equal(1, view.Detect([View.Gas(gas)]).Of(gas).Column.Sum() / view.Columns(gas).Sum(), 0.07);
    }

    [Fact]
    public void The_uncertainty_of_a_faint_column_is_its_scatter()
    {
        var view = new View(40, 40, Wall.Warm.Behind(View.Sheet("sf6", 0.02, (y, x) => x < 0.3 && y < 0.7)));
        var (map, truth) = (view.Detect().Of("sf6"), view.Columns("sf6"));
        double spread = Math.Sqrt(
            truth.Select((column, pixel) => Math.Pow((map.Column[pixel] - column) / map.ColumnUncertainty[pixel], 2)).Average());
        Assert.Equal(1, spread, 0.1);
    }

    [Theory]
    [InlineData(0.4, false)]
    [InlineData(1.6, true)]
    public void The_detection_limit_is_what_a_cloud_of_one_pixel_needs(double multiple, bool found)
    {
        const int Middle = 10 * 21 + 10;
        var clean = new View(21, 21, Wall.Warm);
        var speck = View.Sheet("sf6", 1, (y, x) => double.Hypot(y - 0.5, x - 0.5) < 0.01);
        speck = speck with { PeakPpmM = multiple * clean.Detect().Of("sf6").DetectionLimit[Middle] };
        Assert.Equal(found, (clean with { Scene = clean.Scene.Behind(speck) }).Detect().Of("sf6").Detected[Middle]);
    }

    [Fact]
    public void The_background_temperature_is_that_behind_the_gas()
    {
        var cloudy = new View(24, 30, Wall.Warm.Behind(View.Puff("methanol", 1.5, 0.5, 0.5, 0.08)));
        var (behind, bare) = (cloudy.Detect(), (cloudy with { Scene = Wall.Warm }).Detect());
        Assert.All(
            behind.BackgroundTemperature.Zip(bare.BackgroundTemperature), pair => Assert.Equal(pair.Second, pair.First, 0.2));
        var fit = behind.Fits[0];
        Assert.InRange(
            Math.Sqrt(fit.Measured.Zip(fit.Fitted).Average(pair => Math.Pow(pair.First - pair.Second, 2))), 0.15, 0.25);
        Assert.True(fit.Background.Zip(fit.Fitted).Max(pair => pair.First - pair.Second) > 8);
    }

    [Fact]
    public void The_air_temperature_comes_from_the_option_before_the_cube()
    {
        Assert.Equal((View.AirK, "cube"), Air(Leak.Detect()));
        Assert.Equal((290, "option"), Air(Leak.Detect(options: new() { AirTemperatureK = 290 })));
    }

    [Fact]
    public void An_opaque_band_gives_the_air_temperature_but_a_blackbody_does_not()
    {
        var sky = new View(1, 1, Scene.Sky()) { BandPerCm = (660, 1000), AmbientK = null };
        var (kelvin, source) = Air(sky.Detect());
        Assert.Equal("opaque band", source);
        Assert.Equal(View.AirK, kelvin, 1.5);
        Assert.Equal("assumed", (sky with { Scene = Scene.Blackbody(310) }).Detect().AirTemperatureSource);
    }

    [Fact]
    public void Without_an_air_temperature_gas_is_found_but_not_measured_and_a_warning_says_why()
    {
        var maps = (Leak with { AmbientK = null }).Detect();
        Assert.Equal(["sf6"], maps.Found());
        Assert.True(maps.Of("sf6").Column.All(float.IsNaN));
        Assert.Contains(maps.Warnings.Texts(), warning => warning.Contains(OptionName.AirTemperature));
    }

    [Theory]
    [InlineData(nameof(Amount.Measured), null)]
    [InlineData(nameof(Amount.Modelled), "modelled")]
    [InlineData(nameof(Amount.Approximate), "not quantitative")]
    [InlineData(nameof(Amount.Unknown), "no amount")]
    public void A_reference_of_doubtful_strength_is_named_in_a_warning(string amount, string? words)
    {
        var curve = View.Gas("sf6").Spectrum();
        var gas = new TabulatedSubstance(
            [new(curve, FtirCube.Substances.Air.Standard)])
        { Name = "sf6", Source = "", Amount = Enum.Parse<Amount>(amount) };
        var maps = Leak.Detect([gas]);
        Assert.Equal(["sf6"], maps.Found());
        Assert.Equal(
            words is null ? [] : [true], maps.Warnings.Texts().Select(warning => warning.Contains(words!) && warning.Contains("sf6")));
        Assert.Equal(gas.Amount == Amount.Unknown, maps.Of("sf6").Column.All(float.IsNaN));
    }

    [Fact]
    public void A_gas_without_a_band_in_the_cube_cannot_be_seen()
    {
        var maps = (Leak with { BandPerCm = (2500, 2700), Noise = 0.002 }).Detect([View.Gas("sf6")]);
        Assert.DoesNotContain(false, maps.Of("sf6").CannotSee!);
        Assert.Contains("cannot be seen", Assert.Single(maps.Warnings.Texts()));
    }

    [Fact]
    public void Pixels_that_span_wide_angles_get_wider_references()
    {
        var model = InstrumentModel.Morozov with { PixelPitchMm = 0.35, Noise = 0 };
        using Cube cold = model.Observe(Scene.Blackbody(283)), hot = model.Observe(Scene.Blackbody(343));
        using var cell = model.Observe(Scene.GasCell(View.Gas("ammonia"), 60));
        using var calibration = RadiometricCalibration.FromBlackbodies(
            [cold, hot], new() { Spectral = new() { MaxOpdCm = model.UsableOpdCm } });
        using var radiance = new SceneStages(new(), Device.Host).Radiance(cell, calibration).Spectra;
        var map = new GasDetector([View.Gas("ammonia")], new(), Device.Host).Detect(radiance).Of("ammonia");
        Assert.True(map.Correlation.Min() > 0.99, $"{map.Correlation.Min()}");
        Assert.All(map.Column, column => Assert.Equal(1, column / 60, 0.05));
    }

    [Fact]
    public void Impossible_options_are_refused()
    {
        DetectionOptions[] mistakes =
        [
            new() { FalseAlarmRate = 0 }, new() { FalseAlarmRate = double.NaN }, new() { MinCorrelation = 1 },
            new() { AirTemperatureK = 20 }, new() { AirPressureAtm = 1013 },
        ];
        string[] words = ["false-alarm", "false-alarm", "correlation", "kelvin", "atmospheres"];
        Assert.All(mistakes, (options, index) =>
            Assert.Contains(
                words[index], Assert.Throws<BadInputException>(() => new GasDetector([], options, Device.Host)).Message));
    }

    private static (double, string) Air(GasMaps maps) => (maps.AirTemperatureK, maps.AirTemperatureSource);
}
