using FtirCube.Detection;
using FtirCube.Kernels;
using FtirCube.Simulation;
using FtirCube.Spectra;
using FtirCube.Substances;

namespace FtirCube.Tests.Detection;

/// <summary>Gas whose signal is far above the noise, and not quite that of its reference.</summary>
public class HotGasTests
{
    [Theory]
    [InlineData("acetone")]
    [InlineData("cfc12")]
    public void Hot_gas_with_few_lines_is_not_learnt_as_sky(string gas)
    {
        var site = new Site { Seed = 25 };
        var leak = (Leak)Leaks.At(site, [View.Gas("sf6"), View.Gas(gas)]).Gases[1] with { WarmerK = 70, Cools = false };
        var view = new View(48, 64, site.Behind(leak)) { BandPerCm = (760, 1280) };
        var map = view.Detect([View.Gas(gas)], new() { GasTemperatureK = View.AirK + 70 }).Of(gas);
        Assert.Equal(1, map.ShareDetected(view.Core(leak)));
        Assert.Equal(1, map.Recovery(view.Columns(gas), view.Core(leak)), 0.15);
    }

    [Fact]
    public void In_transmission_thick_gas_with_blurred_lines_is_measured_by_its_band()
    {
        const int Spectra = 40, Reach = 3;
        var (gas, random) = (View.Gas("methanol"), new Random(1));
        var view = new View(Spectra, 1, Wall.Warm) { BandPerCm = (850, 1200), SpacingPerCm = 1, Window = new(Apodization.Triangle, 0.5) };
        double[] wavenumbers = view.Wavenumbers;

        // A mean over 7 cm-1 keeps the band's area, as heat does.
        double[] absorption = Array.ConvertAll(wavenumbers, at => gas.Absorption(at - Reach, 1, 2 * Reach + 1, Air.Standard).Average());
        double[] columns = [.. Enumerable.Range(0, Spectra).Select(_ => (0.1 + 2 * random.NextDouble()) / absorption.Max())];
        float[] values = [.. columns.SelectMany(column => Spectrum(column, 1000 * (1 + random.NextDouble())))];
        IEnumerable<float> Spectrum(double column, double source) => wavenumbers.Select((at, channel) =>
            (float)(source * Math.Exp(-Math.Pow((at - 980) / 300, 2) - column * absorption[channel]) + 0.7 * (random.NextDouble() - 0.5)));

        using var template = view.Cube(values);
        var scene = new SceneSpectra
        {
            Height = Spectra,
            Width = 1,
            Quantity = SpectralQuantity.Signal,
            Wavenumbers = wavenumbers,
            Values = template.Values,
            Noise = template.Noise,
            NoiseSpectrum = template.NoiseSpectrum,
            Quality = template.Quality,
            Response = template.Response,
            Geometry = null,
            Attributes = template.Attributes,
        };
        var map = new GasDetector([gas], new(), Device.Host).Detect(scene).Of("methanol");
        Assert.All(columns.Zip(map.Column), pair => Assert.Equal(pair.First, pair.Second, 0.1 * columns.Max()));
    }
}
