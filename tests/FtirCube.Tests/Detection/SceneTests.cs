using FtirCube.Detection;
using FtirCube.Simulation;
using FtirCube.Spectra;
using FtirCube.Substances;

namespace FtirCube.Tests.Detection;

/// <summary>Detection by scene statistics, one rule on each small scene.</summary>
public class SceneTests
{
    [Fact]
    public void One_cloud_is_found_in_emission_and_absorption_and_is_unseen_between()
    {
        var cloud = View.Puff("ammonia", 0.3, 0.5, 0.5, 0.1);
        var view = new View(32, 41, new Wall((_, x) => 150 * Math.Clamp(x - 0.5, -0.1, 0.1)).Behind(cloud));
        var maps = view.Detect();
        var map = maps.Of("ammonia");
        foreach (int side in new[] { -1, 1 })
        {
            int[] core = [.. view.Core(cloud).Where(pixel => side * (pixel % 41 - 20) > 1)];
            Assert.Equal(1, map.ShareDetected(core));
            Assert.Equal(1, map.Recovery(view.Columns("ammonia"), core), 0.1);
            Assert.All(core, pixel => Assert.True(map.Correlation[pixel] > 0.2 && side * maps.ThermalContrast[pixel] > 0));
        }
        int level = 16 * 41 + 20;
        Assert.True(map.CannotSee![level] && !map.Detected[level] && float.IsNaN(map.Column[level])
            && float.IsNaN(map.DetectionLimit[level]));
        Assert.Equal(32, map.CannotSee.Count(blind => blind));
    }

    [Fact]
    public void Overlapping_gases_with_neighbouring_bands_are_told_apart()
    {
        Puff[] clouds = [View.Puff("sf6", 0.5, 0.5, 0.45, 0.08), View.Puff("ethylene", 0.3, 0.5, 0.55, 0.08)];
        var view = new View(36, 40, Wall.Warm.Behind(clouds));
        var maps = view.Detect();
        Assert.Equal(["ethylene", "sf6"], maps.Found());
        foreach (var cloud in clouds)
        {
            var map = maps.Of(cloud.Gas.Name);
            Assert.Equal(1, map.Recovery(view.Columns(cloud.Gas.Name), view.Core(cloud)), 0.06);
            Assert.True(map.ShareDetected(view.FreeOf(cloud.Gas.Name)) < 0.003);
        }
    }

    [Fact]
    public void A_weak_cloud_is_found_beside_one_fifty_times_as_strong()
    {
        var weak = View.Puff("ammonia", 0.02, 0.7, 0.75, 0.07);
        var view = new View(40, 48, Wall.Warm.Behind(View.Puff("ammonia", 1, 0.3, 0.25), weak));
        var maps = view.Detect();
        Assert.Equal(["ammonia"], maps.Found());
        Assert.True(maps.Of("ammonia").ShareDetected(view.Core(weak)) > 0.9);
    }

    [Theory]
    [InlineData("ammonia")]
    [InlineData("methanol")]
    public void An_even_cloud_over_two_fifths_of_the_frame_stays_out_of_the_background(string gas)
    {
        var cloud = View.Sheet(gas, 0.1, (_, x) => x < 0.4);
        var view = new View(30, 40, Wall.Warm.Behind(cloud));
        var maps = view.Detect();
        Assert.Equal([gas], maps.Found());
        Assert.Equal(1, maps.Of(gas).ShareDetected(view.Core(cloud)));
        Assert.Equal(0, maps.Of(gas).ShareDetected(view.FreeOf(gas)));
        Assert.Equal(1, maps.Of(gas).Recovery(view.Columns(gas), view.Core(cloud)), 0.08);
    }

    [Fact]
    public void A_cloud_that_covers_all_of_one_background_comes_with_a_warning()
    {
        var wall = new Wall((y, x) => Wall.Warm.WarmthK(y, x) + (x < 0.3 ? 30 : 0));
        var maps = new View(20, 30, wall.Behind(View.Sheet("ammonia", 0.1, (_, x) => x < 0.3))).Detect();
        Assert.Contains(maps.Warnings.Texts(), warning => warning.Contains("ammonia") && warning.Contains(OptionName.Background));
    }

    [Theory]
    [InlineData(0.07)]
    [InlineData(0.25)]
    public void A_surface_with_a_gas_s_bands_but_not_its_lines_is_no_cloud(double size)
    {
        static double[] LikeMethanol(SceneGrid grid)
        {
            double[] absorption = grid.Absorption(View.Gas("methanol"));
            double[] blurred = grid.Map(centre =>
                grid.Wavenumbers.Zip(absorption, (at, value) => value * Math.Exp(-Math.Pow((at - centre) / 8, 2))).Sum());
            double peak = blurred.Max();
            return [.. blurred.Select(value => 0.97 - 0.3 * value / peak)];
        }
        var wall = Wall.Warm with { Patch = ((y, x) => Math.Abs(y - 0.5) < size && Math.Abs(x - 0.5) < size, LikeMethanol) };
        Assert.Empty(new View(30, 40, wall).Detect().Found());
    }

    [Fact]
    public void Fewer_pixels_than_channels_still_give_statistics()
    {
        var cloud = View.Puff("sf6", 0.2, 0.5, 0.5, 0.1);
        var view = new View(11, 12, Wall.Warm.Behind(cloud));
        var maps = view.Detect();
        Assert.Equal("scene statistics", maps.Method);
        Assert.Equal(["sf6"], maps.Found());
        Assert.Equal(1, maps.Of("sf6").ShareDetected(view.Core(cloud)));
    }

    [Theory]
    [InlineData("ammonia", 966)]
    [InlineData("sf6", 947)]
    public void A_gas_that_the_library_lacks_is_unidentified_and_not_given_to_another(string gas, double peakPerCm)
    {
        var view = new View(30, 40, Wall.Warm.Behind(View.Puff(gas, 0.5, 0.4, 0.7)));
        var maps = view.Detect([.. View.Library.Where(substance => substance.Name != gas)]);
        Assert.Empty(maps.Found());
        var feature = maps.Unidentified[0];
        Assert.Equal(peakPerCm, feature.PeakPerCm, 2.5);
        Assert.True(double.Hypot(feature.CentroidY - 11.5, feature.CentroidX - 27.5) < 1.5);
        Assert.Empty(view.Detect().Unidentified);
    }

    [Theory]
    [InlineData(1, 0.2)]
    [InlineData(2, 0.02)]
    [InlineData(3, 0)]
    public void A_gas_free_landscape_shows_nothing(int seed, double noise)
    {
        var maps = new View(40, 48, new Landscape { Seed = seed }) { Noise = noise }.Detect();
        Assert.Empty(maps.Found());
        Assert.Empty(maps.Unidentified);
        Assert.Empty(maps.Warnings);
    }

    // On so small an array the road is too rare to be learnt, and it has bands like those of isopropanol.
    [Theory]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(10)]
    public void A_rare_surface_is_not_a_faint_cloud(int seed)
    {
        var maps = new View(32, 40, new Landscape { Seed = seed }) { BandPerCm = (700, 1400), Seed = seed }
            .Detect(SubstanceLibrary.BuiltIn.Substances);
        Assert.Empty(maps.Found());
        Assert.Empty(maps.Unidentified);
    }

    [Fact]
    public void Gas_free_scores_have_unit_spread_and_false_alarms_stay_below_the_rate_asked_for()
    {
        var maps = new View(48, 64, new Landscape()).Detect(options: new() { FalseAlarmRate = 0.1 });
        double[] scores = [.. maps.Substances.SelectMany(map => map.Score.Where((_, pixel) => !map.CannotSee![pixel]))];
        Assert.Equal(1, Math.Sqrt(scores.Average(score => score * score)), 0.2);
        Assert.InRange(maps.Substances.Average(map => map.Detected.Average(found => found ? 1.0 : 0)), 1e-5, 0.1);
    }

    [Fact]
    public void Unusable_pixels_are_empty_and_what_they_hold_changes_nothing()
    {
        var view = new View(
            24, 30, Wall.Warm.Behind(View.Puff("ammonia", 0.4, 0.5, 0.5, 0.08)))
        { Unusable = [0, 31, 12 * 30 + 15, 719] };
        using var cube = view.Cube();
        var detector = new GasDetector(View.Library, new(), FtirCube.Kernels.Device.Host);
        var withNan = detector.Detect(cube);
        Array.ForEach(view.Unusable, pixel => cube.Values.SetPixel(pixel, [.. cube.Wavenumbers.Select(_ => 1e30f)]));
        var map = detector.Detect(cube).Of("ammonia");
        Assert.Equal(withNan.Of("ammonia").Score, map.Score);
        Assert.Equal(withNan.Of("ammonia").Column, map.Column);
        Assert.Equal(view.Unusable, map.Score.Index().Where(pixel => float.IsNaN(pixel.Item)).Select(pixel => pixel.Index));
        Assert.All(
            view.Unusable, pixel => Assert.True(!map.Detected[pixel] && float.IsNaN(withNan.BackgroundTemperature[pixel])));
        Assert.True(map.Detected[12 * 30 + 16]);
    }

    [Theory]
    [InlineData(Apodization.Boxcar, 0.25, 2)]
    [InlineData(Apodization.BlackmanHarris4, 0.25, 2)]
    [InlineData(Apodization.Hann, 0.1, 1)]
    [InlineData(Apodization.NortonBeerMedium, 1, 0.5)]
    public void Any_window_and_spacing_of_channels_will_do(Apodization apodization, double maxOpdCm, double spacingPerCm)
    {
        var cloud = View.Puff("methanol", 0.4, 0.5, 0.5, 0.08);
        var view = new View(24, 28, Wall.Warm.Behind(cloud)) { Window = new(apodization, maxOpdCm), SpacingPerCm = spacingPerCm };
        var maps = view.Detect();
        Assert.Equal(["methanol"], maps.Found());
        Assert.Equal(1, maps.Of("methanol").Recovery(view.Columns("methanol"), view.Core(cloud)), 0.06);
    }
}
