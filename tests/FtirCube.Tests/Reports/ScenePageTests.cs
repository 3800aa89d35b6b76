using System.Globalization;
using System.Text.RegularExpressions;
using FtirCube.Detection;
using FtirCube.Reports;
using FtirCube.Results;
using FtirCube.Spectra;

namespace FtirCube.Tests.Reports;

[Collection(nameof(Browser))]
public sealed class ScenePageTests(Browser browser) : IDisposable
{
    private const int Height = 60, Width = 90;

    private static readonly int AmmoniaTop = DrawnScene.TopColour("ammonia");

    private static readonly DrawnScene Drawn = new(Height, Width);
    private static readonly string[] Layers = ["Correlation", "Score", "Detection limit", "Quality", "Column"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [FactWith(Needs.Chromium)]
    public async Task The_pointer_reads_the_values_of_the_maps()
    {
        await using var tab = await Open(Drawn.Build());
        var (y, x) = (Drawn.Centre(0).Y + 3, Drawn.Centre(0).X - 4);

        await tab.PointAt(y, x, Height, Width);

        await tab.Shows("#readout", $"x {x}, y {y} · ammonia detected");
        double[] shown = [.. (await tab.Page.Locator("#readout dd").AllTextContentsAsync())
            .Select(text => Number(text.Split(' ')[0]))];
        double column = Drawn.Column(0, y, x), contrast = Drawn.Kelvin(y) - DrawnScene.AirK;
        Assert.Equal(column, shown[0], 0.015 * column);
        Assert.Equal(column / 2, shown[1], 0.05 * column / 2);
        Assert.Equal(0.9, shown[2], 0.011);
        Assert.Equal(100 / contrast, shown[3], 0.05 * 100 / contrast);
        Assert.Equal(Drawn.Kelvin(y), shown[4], 0.06);
        Assert.Equal(contrast, shown[5], 0.06);
    }

    [FactWith(Needs.Chromium)]
    public async Task No_gas_cannot_see_and_unusable_differ_in_words_and_colour()
    {
        await using var tab = await Open(Drawn.Build());
        await tab.Choose("ammonia");

        await tab.PointAt(Height - 2, 3, Height, Width);
        await tab.Shows("#readout", "ammonia not detected");
        await tab.PointAt(Drawn.BlindRow, 3, Height, Width);
        await tab.Shows("#readout", "cannot see ammonia here");
        await tab.PointAt(0, 0, Height, Width, click: true);
        await tab.Shows("#readout", "unusable pixel · dead");
        await tab.Shows("#spectrum-note", "no spectrum");

        static bool IsGrey(int colour) => colour > 0 && colour % 0x010101 == 0;
        Assert.True(IsGrey(await tab.ColourAt(Height - 2, 3, Height, Width)));
        Assert.False(IsGrey(await tab.ColourAt(Drawn.BlindRow, 3, Height, Width)));
        Assert.Equal(0, await tab.ColourAt(0, 0, Height, Width));
        Assert.Equal(AmmoniaTop, await tab.ColourAt(Drawn.Centre(0).Y, Drawn.Centre(0).X, Height, Width));
    }

    [FactWith(Needs.Chromium)]
    public async Task A_click_shows_that_pixels_own_fit_or_spectrum_or_plainly_none()
    {
        await using var tab = await Open(Drawn.Build());
        var (y, x) = Drawn.Centre(0);

        await tab.PointAt(y, x + 3, Height, Width, click: true);
        await tab.Shows("#spectrum-note", $"No spectrum of x {x + 3}, y {y} is stored");
        Assert.Equal(0, await tab.Page.Locator("#spectrum svg, #signal svg").CountAsync());
        await tab.Press("Go to the nearest fit, 3 pixels away");
        await tab.Shows("#spectrum-note", $"Spectrum and fit of x {x}, y {y}");
        await tab.Shows("#signal", "fit with ammonia");

        // The last row is a blackbody at 309.6 K, whose radiance falls from 154 to 78 over the band.
        await tab.PointAt(Height - 1, 5, Height, Width, click: true);
        await tab.Shows("#spectrum-note", $"Spectrum of x 5, y {Height - 1}, which has no fit");
        await tab.Shows("#spectrum", "309.58");
        await tab.Choose("Radiance");
        await tab.Shows("#spectrum", "80100120140");
        await tab.Shows("#spectrum", "wavenumber (cm⁻¹)");
    }

    [FactWith(Needs.Chromium)]
    public async Task A_band_stands_at_its_wavenumber_on_an_uneven_axis_that_has_a_gap()
    {
        double[] uneven = [.. Enumerable.Range(0, 101).Select(step => 800 + 0.04 * step * step).Where(at => at is < 1080 or > 1150)];
        await using var tab = await Open((Drawn with { Wavenumbers = uneven, Found = 1 }).Build());
        await tab.Shows("#signal", "fit with ammonia");

        var frame = await tab.Page.Locator("#signal .frame")
            .EvaluateAsync<double[]>("box => [box.x.baseVal.value, box.width.baseVal.value]");
        string curve = await tab.Page.Locator("#signal path[stroke]").First.GetAttributeAsync("d");
        var deepest = Regex.Matches(curve, @"([\d.]+),([\d.]+)").MaxBy(point => Number(point.Groups[2].Value));
        Assert.Equal(1000, 800 + 400 * (Number(deepest.Groups[1].Value) - frame[0]) / frame[1], 4.0);
        Assert.Equal(2, curve.Count(letter => letter == 'M'));
    }

    [FactWith(Needs.Chromium)]
    public async Task Each_label_points_to_a_pixel_of_its_own_gas_alone()
    {
        var scene = Drawn.Build();
        for (int pixel = 30 * Width; pixel < Height * Width; pixel++)
        {
            // The second gas covers the middle of the first, and all that lies to the right of it.
            scene.Maps[1].Detected[pixel] |= pixel % Width >= Drawn.Centre(0).X - 1;
        }
        await using var tab = await Open(scene);

        foreach (string gas in (string[])["ammonia", "SF6"])
        {
            var foot = await tab.Page.Locator(".tag", new() { HasText = gas }).BoundingBoxAsync();
            await tab.Page.Mouse.MoveAsync(foot.X, foot.Y);
            await tab.Shows("#readout", $"· {gas} detected");
        }
    }

    [FactWith(Needs.Chromium)]
    public async Task In_transmission_nothing_is_said_of_temperatures()
    {
        await using var tab = await Open((Drawn with { Quantity = SpectralQuantity.Transmittance }).Build());

        await tab.Shows("#signal", "absorbance of the gas");
        await tab.Shows("#readout", "Peak absorbance0.087");
        await tab.Shows("#map", "source level");
        Assert.Matches(@"Source level\s*30\d", await tab.Page.Locator("#readout").InnerTextAsync());
        Assert.DoesNotMatch(@"(?i)temperature|contrast|\bK\b|radiance", await tab.Page.Locator("body").InnerTextAsync());
    }

    [FactWith(Needs.Chromium)]
    public async Task A_cloud_shows_its_temperature_and_the_gases_that_it_may_be()
    {
        GasOdds[] odds = [new("ammonia", 0.7), new("<i>x</i>", 0.3)];
        await using var tab = await Open((Drawn with { Note = (new(GasTemperatureSource.Fitted, 45, 5), odds) }).Build());

        await tab.Shows("#clouds", "335 K, fitted");
        await tab.Shows("#clouds", "ammonia 70 %, <i>x</i> 30 %");
        await tab.Shows("#clouds", "Columns and masses rest on the gas's temperature");
        await tab.FitsAPhone();
    }

    [FactWith(Needs.Chromium)]
    public async Task Of_400_gases_only_those_found_have_maps_and_the_rest_can_be_looked_up()
    {
        string[] gases = ["ammonia", "SF6", .. Enumerable.Range(2, 398).Select(gas => $"gas {gas}")];
        await using var tab = await Open((Drawn with { Gases = gases }).Build());

        Assert.Equal(3, await tab.Page.Locator("#gas label").CountAsync());
        Assert.InRange(new FileInfo(scratch["report.html"]).Length, 1, 1_000_000);
        await tab.Page.Locator("#filter").FillAsync("gas 377");
        await tab.Shows("#limits tbody", "gas 377not detected");
    }

    [FactWith(Needs.Chromium)]
    public async Task On_a_phone_no_word_breaks_and_nothing_is_cut_off()
    {
        await using var tab = await Open((Drawn with { Gases = ["pentafluoroethane", "SF6", "methanol"] }).Build());

        await tab.FitsAPhone();
        await tab.Shows("#provenance", "0.258689");
        Assert.DoesNotMatch(@"\.\d{7}", await tab.Page.Locator("body").InnerTextAsync());
    }

    [FactWith(Needs.Chromium)]
    public async Task A_photograph_shows_where_there_is_no_gas()
    {
        using (var scene = Drawn.Build())
        {
            SceneReport.Write(scene, scratch.Folder, Photograph.Open(PhotographTests.Write(scratch["photo.jpg"])));
        }
        await using var tab = await browser.Open(scratch.Folder);

        Assert.InRange(await tab.ColourAt(Height - 2, 3, Height, Width), 0xF0, 0xFF);
        Assert.Equal(0, await tab.ColourAt(0, 0, Height, Width));
        await tab.Choose("Thermal image");
        Assert.Equal(0, await tab.ColourAt(Height - 2, 3, Height, Width) % 0x010101);
    }

    [FactWith(Needs.Chromium)]
    public async Task The_keyboard_alone_reaches_gases_layers_and_pixels()
    {
        await using var tab = await Open(Drawn.Build());
        var (y, x) = Drawn.Centre(1);

        foreach (string key in "Tab ArrowRight Tab ArrowRight ArrowRight Tab ArrowLeft Shift+ArrowDown".Split(' '))
        {
            await tab.Page.Keyboard.PressAsync(key);
        }

        await tab.Shows("#map .bars", "score (σ)");
        await tab.Shows("#readout", $"x {x - 1}, y {y + 10} · SF6 not detected");
    }

    [FactWith(Needs.Chromium)]
    public async Task The_table_of_clouds_leads_to_each_cloud()
    {
        await using var tab = await Open(Drawn.Build());

        await tab.Press("ammonia");

        await tab.Shows("#readout", $"x {Drawn.Centre(0).X}, y {Drawn.Centre(0).Y} · ammonia detected");
        await tab.Shows("#clouds tbody tr:first-child td:nth-child(5)", "200");
        await tab.Shows("#facts", "2026-06-01 12:00:00 UTC");
        await tab.Shows("#corrections", "spikes");
    }

    [FactWith(Needs.Chromium)]
    public async Task Names_stay_text()
    {
        string gas = $"</script>{Browser.HostileName}/* data */";
        await using var tab = await Open((Drawn with { Gases = [gas, "__proto__"], Cube = Browser.HostileName }).Build());

        await tab.Shows("#gas", gas);
        await tab.Shows("#clouds", gas);
        await tab.Shows("#warnings", Browser.HostileName);
        await tab.Shows("#provenance", Browser.HostileName);
        Assert.StartsWith(Browser.HostileName, await tab.Page.TitleAsync());
        Assert.Equal(0, await tab.Page.Locator("img").CountAsync());
    }

    [TheoryWith(Needs.Chromium)]
    [InlineData(1, 1, 1, true, "1 cloud of ammonia")]
    [InlineData(2, 16, 0, true, "No gas detected")]
    [InlineData(20, 30, 2, false, "2 clouds of SF6, ammonia")]
    public async Task Every_layer_draws_for_odd_scenes(int height, int width, int found, bool hasAmounts, string title)
    {
        await using var tab = await Open(new DrawnScene(height, width) { Found = found, HasAmounts = hasAmounts }.Build());

        await tab.Shows("#title", title);
        foreach (string layer in Layers)
        {
            await tab.Choose(layer);
            Assert.DoesNotMatch("NaN|undefined|null|Infinity", await tab.Page.Locator("body").InnerTextAsync());
        }
    }

    [FactWith(Needs.Chromium)]
    public async Task A_cloud_of_one_pixel_survives_the_thinning_of_a_large_array()
    {
        const int side = 1024, y = 900, x = 100;
        var scene = new DrawnScene(side, side) { Gases = ["ammonia"], Found = 1, Channels = 2 }.Build();
        (scene.Maps[0].Detected[(y * side) + x], scene.Maps[0].Column[(y * side) + x]) = (true, 100);

        await using var tab = await Open(scene);

        await tab.Shows("#map-note", "one pixel stands for each block of 2 × 2");
        Assert.Equal(AmmoniaTop, await tab.ColourAt(y, x, side, side));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private Task<Tab> Open(SceneResult scene)
    {
        using (scene)
        {
            SceneReport.Write(scene, scratch.Folder);
        }
        return browser.Open(scratch.Folder);
    }
}
