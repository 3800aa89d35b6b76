using CsCheck;
using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Kernels.Cpu;
using FtirCube.Processing;
using FtirCube.Simulation;
using FtirCube.Spectra;
using static FtirCube.Tests.Support.SpectraCubes;

namespace FtirCube.Tests.Spectra;

public class StoredSpectraTests
{
    private static readonly ProcessingOptions InTransmission = new() { Transmission = true };

    [Fact]
    public void Any_type_order_gain_and_quantity_gives_the_values_of_a_double_precision_oracle() =>
        Gen.Select(Gen.Enum<StoredQuantity>(), Gen.Int[0, 4], Gen.Int[1, 70], Gen.Shuffle(Enumerable.Range(0, 70).ToArray())).Seeded()
            .Sample((quantity, type, width, places) => AgreesWithOracle(quantity, type, width, places, Device.Host), iter: 60, threads: 1);

    [FactWith(Needs.Pocl)]
    public void A_GPU_converts_and_flags_as_the_CPU_does()
    {
        foreach (var quantity in Enum.GetValues<StoredQuantity>())
        {
            AgreesWithOracle(quantity, (int)quantity, 37, [.. Enumerable.Range(0, 70).Reverse()], TestDevices.Pocl);
        }
        FlagsFaultyPixels(StoredQuantity.BrightnessTemperature, TestDevices.Pocl);
    }

    [Theory]
    [InlineData(StoredQuantity.Radiance)]
    [InlineData(StoredQuantity.BrightnessTemperature)]
    [InlineData(StoredQuantity.Signal)]
    [InlineData(StoredQuantity.Transmittance)]
    internal void Missing_empty_and_masked_pixels_are_flagged(StoredQuantity quantity) => FlagsFaultyPixels(quantity, Device.Host);

    [Fact]
    public void A_flat_temperature_transmittance_or_absorbance_is_no_empty_pixel()
    {
        foreach (var (quantity, value) in ((StoredQuantity, double)[])
            [(StoredQuantity.BrightnessTemperature, 300), (StoredQuantity.Transmittance, 1), (StoredQuantity.Absorbance, 0)])
        {
            var view = Prepare(InTransmission, Of(2, 3, (_, _) => value, quantity))[0];
            Assert.Empty(view.With(PixelQuality.DoNotUse));
            Assert.Equal(Wavenumbers, view.Spectra.Wavenumbers);
        }
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(0)]
    public void A_channel_that_most_pixels_lack_is_dropped_even_in_an_image_that_is_mostly_empty(double filler)
    {
        // As float64 the first three channels would be the pedestal of an interferogram.
        var cube = Of<double>(
            90, 50, (pixel, channel) => pixel % 50 < 35 || (channel is < 3 or 40 && pixel % 7 > 0) ? filler : 50 + channel,
            StoredQuantity.Radiance, [.. Wavenumbers.Select((at, place) => new StoredChannel(place, at, 1, 0))]);
        var view = Prepare(new(), cube)[0];
        Assert.Equal(Wavenumbers.Where((_, channel) => channel is > 2 and not 40), view.Spectra.Wavenumbers);
        Assert.Equal(90 * 35, view.With(PixelQuality.DoNotUse).Length);
        Assert.Equal(0, view.WorstRelativeError((_, at) => 50 + Array.IndexOf(Wavenumbers, at)));
        Assert.Contains(view.Warnings, text => text.Contains("4 of 64 channels"));
    }

    [Fact]
    public void The_band_keeps_its_channels_as_they_are_and_a_fault_outside_it_costs_nothing()
    {
        var cube = Of(3, 4, (pixel, channel) => (pixel, channel) is (5, 0) ? double.NaN : 50 + channel, StoredQuantity.Radiance);
        var view = Prepare(new() { Spectral = new() { BandPerCm = (900, 1100) } }, cube)[0];
        Assert.Equal(Wavenumbers.Where(at => at is >= 900 and <= 1100), view.Spectra.Wavenumbers);
        Assert.Empty(view.With(PixelQuality.DoNotUse));
        Assert.Contains("which lie from 769.23 to 1256.28 cm-1", Assert.Throws<BadInputException>(
            () => Prepare(new() { Spectral = new() { BandPerCm = (8, 12) } }, cube)).Message);
    }

    [Fact]
    public void Spectra_beyond_the_bound_on_memory_are_the_same()
    {
        var cube = Of(20, 30, (pixel, channel) => 280 + pixel % 11 + 0.1 * channel, StoredQuantity.BrightnessTemperature);
        int spills = 0;
        var budget = new MemoryBudget(50_000, bytes => (spills++, FtirCube.Devices.DeviceChoice.Spill(bytes)).Item2);
        Assert.Equal(Prepare(new(), cube)[0].Values, Prepare(new(), cube, device: new CpuDevice { Budget = budget })[0].Values);
        Assert.Equal(1, spills);
    }

    [Fact]
    public void Cubes_and_calibrations_that_do_not_go_together_are_refused_with_the_remedy()
    {
        var model = new InstrumentModel(2, 3) { Samples = 256 };
        using var lab = new Lab(model);
        Cube raw = model.Observe(Scene.Sky()), signal = Of(2, 3, (_, channel) => channel + 1);
        Cube radiance = Of(2, 3, (_, channel) => channel + 1, StoredQuantity.Radiance);
        var ratio = Of(2, 3, (_, _) => 0, StoredQuantity.Absorbance);
        void Refused(string remedy, Cube scene, Cube background = null, RadiometricCalibration calibration = null, bool hot = false) =>
            Assert.Contains(
                remedy, Assert.Throws<BadInputException>(() => new SceneInputs(scene, background, calibration, null, hot)).Message);

        Refused("Give the argument `calibration`", raw);
        Refused("Leave out the argument `calibration`", radiance, calibration: lab.Calibration);
        Refused("Give the interferograms", signal, calibration: lab.Calibration);
        Refused("Add ProcessingOptions.Transmission", signal);
        Refused("of the same kind", radiance, raw);
        Refused("of the same kind", raw, signal, hot: true);
        Refused("a ratio to a background already", ratio, signal, hot: true);
        Refused("a view of the same scene", radiance, Of(3, 2, (_, channel) => channel + 1, StoredQuantity.Radiance));
        Assert.Contains("Radiance needs none", Assert.Throws<BadInputException>(
            () => RadiometricCalibration.FromBlackbodies([radiance, radiance])).Message);
    }

    private static void AgreesWithOracle(StoredQuantity quantity, int type, int width, int[] places, Device device)
    {
        double Count(int pixel, int place) => (type is 1 or 3 ? -9000 : 100) + 97 * place + 31 * pixel;
        double scale = quantity == StoredQuantity.BrightnessTemperature ? 100 : 1;
        StoredChannel[] channels = [.. Wavenumbers.Select((at, channel) =>
            new StoredChannel(places[channel], at, scale * (1e-5 + 1e-7 * channel), scale * (2 + 0.01 * channel)))];
        Func<int, int, Func<int, int, double>, StoredQuantity, StoredChannel[], Cube> make =
            type switch { 0 => Of<ushort>, 1 => Of<short>, 2 => Of<float>, 3 => Of<int>, _ => Of<double> };
        var view = Prepare(InTransmission, make(2, width, Count, quantity, channels), device: device)[0];

        Assert.Equal(Wavenumbers, view.Spectra.Wavenumbers);
        Assert.Empty(view.With(PixelQuality.DoNotUse));
        Assert.InRange(view.WorstRelativeError((pixel, at) =>
        {
            var channel = channels[Array.IndexOf(Wavenumbers, at)];
            double value = Count(pixel, channel.Sample) * channel.Gain + channel.Offset;
            return quantity == StoredQuantity.BrightnessTemperature ? Planck.Radiance(at, value)
                : quantity == StoredQuantity.Absorbance ? Math.Pow(10, -value) : value;
        }), 0, 3e-6);
    }

    private static void FlagsFaultyPixels(StoredQuantity quantity, Device device)
    {
        var cube = Of(4, 10, (pixel, channel) => (pixel, channel) switch
        {
            (1, 63) => double.NaN,
            (2, 0) => double.PositiveInfinity,
            (3, 20) => 9.97e36,
            (4, _) => 0,
            (33, _) => -9999,
            _ => 250 + channel,
        }, quantity);
        cube = cube.With(cube.Attributes with { BadPixels = [.. Enumerable.Range(0, 40).Select(pixel => pixel == 39)] });
        var view = Prepare(InTransmission, cube, device: device)[0];
        Assert.Equal([1, 2, 3, 4, 33, 39], view.With(PixelQuality.DoNotUse));
        Assert.Equal([1, 2, 3], view.With(PixelQuality.NotFinite)[..3]);
        Assert.Equal([39], view.With(PixelQuality.Masked));
        Assert.Equal(Wavenumbers.Length, view.Spectra.Channels);
    }
}
