using FtirCube.Detection;
using FtirCube.Simulation;
using FtirCube.Substances;

namespace FtirCube.Tests.Detection;

/// <summary>Cluttered sites, warm plumes, and gases that look alike.</summary>
public class OutdoorTests
{
    private static readonly Puff Exhaust = View.Puff("ammonia", 0.3, 0.5, 0.5, 0.08) with { WarmerK = 70 };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_cluttered_site_shows_its_leaks_and_nothing_else(int seed)
    {
        var view = new View(54, 72, Leaks.At(new() { Seed = seed }, [View.Gas("ammonia"), View.Gas("sf6")]));
        var maps = view.Detect();
        Assert.Equal(["ammonia", "sf6"], maps.Found());
        Assert.Empty(maps.Unidentified);
        Assert.All(view.Scene.Gases, leak =>
            Assert.Equal(1, maps.Of(leak.Gas.Name).Recovery(view.Columns(leak.Gas.Name), view.Core(leak).Where(pixel =>
                !maps.Of(leak.Gas.Name).CannotSee[pixel])), 0.15));
    }

    [Fact]
    public void Gas_that_glows_before_a_warm_wall_is_found_and_never_confidently_wrong()
    {
        var view = new View(30, 40, Wall.Warm.Behind(Exhaust));
        var (maps, truth) = (view.Detect(), view.Columns("ammonia"));
        var map = maps.Of("ammonia");
        Assert.Equal(["ammonia"], maps.Found());
        Assert.Contains(map.Notes[0].Temperature.Source, new[] { GasTemperatureSource.Fitted, GasTemperatureSource.Unknown });
        Assert.True(map.Notes[0].Temperature.ExcessK > 15);
        Assert.All(view.Core(Exhaust), pixel =>
            Assert.True(map.Detected[pixel] && !(Math.Abs(map.Column[pixel] - truth[pixel]) > 2 * map.ColumnUncertainty[pixel])));
    }

    [Fact]
    public void A_given_gas_temperature_gives_the_true_columns()
    {
        var view = new View(30, 40, Wall.Warm.Behind(Exhaust));
        var map = view.Detect(options: new() { GasTemperatureK = View.AirK + Exhaust.WarmerK }).Of("ammonia");
        Assert.Equal(GasTemperatureSource.Given, map.Notes[0].Temperature.Source);
        Assert.Equal(1, map.Recovery(view.Columns("ammonia"), view.Core(Exhaust)), 0.15);
    }

    [Fact]
    public void A_reference_of_another_temperature_does_not_get_a_strong_plume_learnt_as_background()
    {
        var leak = new Leak(View.Gas("methanol"), Leaks.Column(View.Gas("methanol"), 0.3), 0.75, 0.1) { WarmerK = 70, Cools = false };
        var cold = new TabulatedSubstance(
            [new(leak.Gas.Spectrum(), Air.Standard)])
        { Name = "methanol", Source = "", Amount = Amount.Measured };
        var view = new View(54, 72, new Site { Seed = 2 }.Behind(leak));
        var map = view.Detect([cold], new() { GasTemperatureK = View.AirK + leak.WarmerK }).Of("methanol");
        Assert.Equal(1, map.Recovery(view.Columns("methanol"), view.Core(leak)), 0.3);
    }

    [Fact]
    public void Unusable_pixels_in_the_middle_of_a_faint_cloud_do_not_hide_it()
    {
        int[] hole = [.. Enumerable.Range(0, 16).Select(pixel => (18 + pixel / 4) * 40 + 18 + pixel % 4)];
        var view = new View(40, 40, Wall.Warm.Behind(View.Puff("sf6", 0.015, 0.5, 0.5, 0.1))) { Unusable = hole };
        Assert.Equal(["sf6"], view.Detect().Found());
    }

    [Fact]
    public void Twin_references_share_the_odds_of_one_cloud()
    {
        Substance Twin(string name) =>
            new TabulatedSubstance([new(View.Gas("sf6").Spectrum(), Air.Standard)]) { Name = name, Source = "", Amount = Amount.Measured };
        var view = new View(24, 30, Wall.Warm.Behind(View.Puff("sf6", 0.2, 0.5, 0.5, 0.08)));
        var maps = view.Detect([Twin("one"), Twin("other"), View.Gas("methanol")]);
        var odds = maps.Of(Assert.Single(maps.Found())).Notes[0].Odds;
        Assert.Equal(["one", "other"], odds.Select(gas => gas.Substance).Order());
        Assert.All(odds, gas => Assert.Equal(0.5, gas.Probability, 0.05));
    }

    [Fact]
    public void An_air_temperature_that_the_opaque_band_contradicts_is_warned_of_and_widens_the_uncertainty()
    {
        var view = new View(1, 1, Scene.Sky().Behind(View.Sheet("sf6", 0.5, (_, _) => true))) { BandPerCm = (660, 1000) };
        GasMaps right = view.Detect(), wrong = view.Detect(options: new() { AirTemperatureK = View.AirK + 12 });
        static double Share(GasMaps maps) => maps.Of("sf6").ColumnUncertainty[0] / maps.Of("sf6").Column[0];
        Assert.DoesNotContain(right.Warnings, warning => warning.Text.Contains("opaque"));
        Assert.Contains(wrong.Warnings, warning => warning.Text.Contains("opaque"));
        Assert.True(Share(wrong) > 1.2 * Share(right), $"{Share(wrong)} against {Share(right)}");
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.01)]
    [InlineData(0.001)]
    public void Noise_marks_the_share_of_pixels_that_was_asked_for_within_a_factor_of_three(double rate)
    {
        double marked = Enumerable.Range(1, 3)
            .SelectMany(seed => new View(48, 64, Wall.Warm) { Seed = seed }.Detect(options: new() { FalseAlarmRate = rate }).Substances)
            .Average(map => map.Detected.Average(found => found ? 1.0 : 0));
        Assert.InRange(marked / rate, 1.0 / 3, 3);
    }
}
