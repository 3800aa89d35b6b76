using System.Globalization;
using FtirCube.Reports;
using FtirCube.Results;

namespace FtirCube.Tests.Reports;

[Collection(nameof(Browser))]
public sealed class ScenePageTests(Browser browser) : IDisposable
{
    private const int Height = 60, Width = 90, PlasmaTop = 0xF0F921;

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
            .Select(text => double.Parse(text.Split(' ')[0], CultureInfo.InvariantCulture))];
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
        Assert.Equal(PlasmaTop, await tab.ColourAt(Drawn.Centre(0).Y, Drawn.Centre(0).X, Height, Width));
    }

    [FactWith(Needs.Chromium)]
    public async Task A_click_shows_a_spectrum_and_says_which_pixel_it_is_from()
    {
        await using var tab = await Open(Drawn.Build());
        var (y, x) = Drawn.Centre(0);

        await tab.PointAt(y, x + 3, Height, Width, click: true);
        await tab.Shows("#spectrum-note", $"x {x}, y {y}, a fitted pixel of this cloud (□), 3 pixels from");
        await tab.Shows("#signal", "fit with ammonia");

        // The last row is a blackbody at 309.6 K, whose radiance falls from 154 to 78 over the band.
        await tab.PointAt(Height - 1, 4, Height, Width, click: true);
        await tab.Shows("#spectrum-note", "a stored pixel like it");
        await tab.Shows("#spectrum", "309.58");
        await tab.Choose("Radiance");
        await tab.Shows("#spectrum", "80100120140");
        await tab.Shows("#spectrum", "wavenumber (cm⁻¹)");
    }

    [FactWith(Needs.Chromium)]
    public async Task Each_pixel_of_a_small_array_shows_its_own_spectrum()
    {
        var drawn = new DrawnScene(2, 16);
        await using var tab = await Open(drawn.Build());
        var (y, x) = drawn.Centre(0);

        await tab.PointAt(y, x + 1, 2, 16, click: true);

        await tab.Shows("#spectrum-note", $"Above: the selected pixel. Below: x {x}, y {y}, a fitted pixel");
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
        await tab.Shows("#clouds tbody tr:first-child td:nth-child(6)", "200");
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
        Assert.Equal(PlasmaTop, await tab.ColourAt(y, x, side, side));
    }

    private Task<Tab> Open(SceneResult scene)
    {
        using (scene)
        {
            SceneReport.Write(scene, scratch.Folder);
        }
        return browser.Open(scratch.Folder);
    }
}
