using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Detection;
using FtirCube.Kernels;
using FtirCube.Processing;
using FtirCube.Simulation;
using FtirCube.Substances;

namespace FtirCube.Tests.Detection;

/// <summary>Detection where a scene has no statistics: by correlation in each pixel, or against a gas-free view.</summary>
public class FewPixelTests
{
    private static Scene Cell(params string[] gases) =>
        Scene.Uniform(wavenumber => Planck.Radiance(wavenumber, 333))
            .Behind(gases.Select(gas => View.Sheet(gas, 0.3, (_, _) => true)));

    [Theory]
    [InlineData(1, 1, 0.2)]
    [InlineData(2, 16, 0)]
    [InlineData(20, 20, 0.2)]
    public void A_mixture_that_fills_the_view_is_named_and_measured_in_every_pixel(int height, int width, double noise)
    {
        string[] gases = ["ammonia", "methanol", "sf6"];
        var view = new View(height, width, Cell(gases)) { Noise = noise };
        var maps = view.Detect();
        Assert.Equal("per-pixel correlation", maps.Method);
        Assert.Equal(gases, maps.Found());
        Assert.Equal(height * width >= Tuning.Default.LeastPixels, maps.Warnings.Texts().Any(
            warning => warning.Contains(OptionName.Background)));
        foreach (string gas in gases)
        {
            Assert.DoesNotContain(false, maps.Of(gas).Detected);
            Assert.True(maps.Of(gas).Correlation.Min() > 0.85);
            Assert.Equal(1, maps.Of(gas).Recovery(view.Columns(gas), Enumerable.Range(0, height * width)), 0.05);
        }
    }

    [Fact]
    public void The_least_correlation_decides_in_a_single_pixel()
    {
        var view = new View(1, 1, Scene.Blackbody(333).Behind(View.Sheet("ammonia", 0.02, (_, _) => true)));
        double correlation = view.Detect().Of("ammonia").Correlation[0];
        Assert.InRange(correlation, 0.4, 0.85);
        Assert.Equal(["ammonia"], view.Detect(options: new() { MinCorrelation = correlation - 0.05 }).Found());
        Assert.Empty(view.Detect(options: new() { MinCorrelation = correlation + 0.05 }).Found());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(6, 9)]
    [InlineData(12, 12)]
    public void A_blackbody_without_noise_has_its_temperature_and_no_gas(int height, int width)
    {
        var maps = new View(height, width, Scene.Blackbody(323.15)) { Noise = 0 }.Detect();
        Assert.Empty(maps.Found());
        Assert.Empty(maps.Unidentified);
        Assert.All(maps.BackgroundTemperature, kelvin => Assert.Equal(323.15, kelvin, 0.05));
        Assert.All(maps.ThermalContrast, kelvin => Assert.Equal(323.15 - View.AirK, kelvin, 0.05));
    }

    [Fact]
    public void Bare_surfaces_and_sky_on_a_small_array_are_no_gas()
    {
        var maps = new View(8, 10, new Landscape()) { Noise = 0.05 }.Detect(
            SubstanceLibrary.BuiltIn.Substances.Where(gas => !gas.IsAirsOwn).ToList());
        Assert.Equal("per-pixel correlation", maps.Method);
        Assert.Empty(maps.Found());
    }

    [TheoryWith(Needs.MeasuredData)]
    [InlineData("2013_06_04_1402")]
    [InlineData("2013_06_20_1229")]
    [InlineData("2013_06_20_1238")]
    [InlineData("2013_06_20_1247")]
    public void A_measured_sky_shows_no_gas_but_the_air_s_own(string set)
    {
        Cube Open(string name) => Cube.Open(Machine.Data($"measured/field/{set}/{name}.h5"));
        using Cube cold = Open("cold"), warm = Open("warm"), sky = Open("sky");
        using var calibration = RadiometricCalibration.FromBlackbodies(
            [cold, warm], new() { Spectral = new() { MaxOpdCm = 0.16 } });
        using var radiance = new SceneStages(new(), Device.Host).Radiance(sky, calibration).Spectra;
        foreach (var library in new[] { SubstanceLibrary.BuiltIn, SubstanceLibrary.Load(Machine.Data("gases")) })
        {
            var maps = new GasDetector(library.Substances, new(), Device.Host).Detect(radiance);
            var targets = maps.Substances.Where((_, gas) => !library.Substances[gas].IsAirsOwn);
            Assert.All(targets, map =>
                Assert.True(!map.Detected[0] && map.Correlation[0] < 0.55, $"{map.Substance}: {map.Correlation[0]}"));
            Assert.Empty(maps.Unidentified);
        }
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(4, 8)]
    [InlineData(24, 30)]
    public void A_background_view_shows_faint_gas_that_fills_a_scene_that_has_since_warmed(int height, int width)
    {
        var before = new View(height, width, Wall.Warm) { Seed = 2, Noise = 0.05 };
        var later = before with { Scene = new Wall((y, x) => Wall.Warm.WarmthK(y, x) + 1.5), Seed = 3 };
        var view = later with { Scene = later.Scene.Behind(View.Sheet("sf6", 0.05, (_, _) => true)) };
        var maps = view.Detect(background: before);
        Assert.Equal("background view", maps.Method);
        Assert.Equal(["sf6"], maps.Found());
        Assert.DoesNotContain(false, maps.Of("sf6").Detected);
        Assert.Equal(1, maps.Of("sf6").Recovery(view.Columns("sf6"), Enumerable.Range(0, height * width)), 0.2);
        Assert.Empty(later.Detect(background: before).Found());
    }

    [Fact]
    public void A_background_view_of_another_size_is_refused()
    {
        var error = Assert.Throws<BadInputException>(() => new View(2, 2, Wall.Warm).Detect(background: new(2, 3, Wall.Warm)));
        Assert.Contains("background", error.Message);
    }

    [Theory]
    [InlineData(1, 1, 950, 950)]
    [InlineData(11, 11, 950, 954)]
    [InlineData(1, 2500, 930, 970)]
    [InlineData(2500, 1, 930, 970)]
    [InlineData(11, 11, 2400, 2800)]
    public void Odd_shapes_and_bands_give_finite_scores_and_no_gas(int height, int width, double lowPerCm, double highPerCm)
    {
        var maps = new View(height, width, Wall.Warm) { BandPerCm = (lowPerCm, highPerCm), Noise = 0.02 }.Detect();
        Assert.Empty(maps.Found());
        Assert.All(maps.Substances, map => Assert.True(map.Score.All(float.IsFinite)));
    }

    [Fact]
    public void A_cube_without_a_usable_pixel_gives_empty_maps_and_says_so()
    {
        var maps = new View(1, 2, Wall.Warm) { Unusable = [0, 1] }.Detect();
        Assert.All(maps.Substances, map => Assert.True(map.Score.All(float.IsNaN)));
        Assert.Contains("No pixel is usable", Assert.Single(maps.Warnings.Texts()));
    }
}
