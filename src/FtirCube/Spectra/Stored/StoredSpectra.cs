using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Kernels.Spectra;

namespace FtirCube.Spectra;

/// <summary>The spectra that a cube holds, by ascending wavenumber, as radiance, signal or transmittance.</summary>
internal sealed class StoredSpectra(Cube cube, int[] channels, List<Warning> warnings, Device device, CancellationToken cancellation)
    : SpectraSource(cube, device)
{
    // Two views whose windows differ by more than this share leave traces of the air's lines in their ratio.
    private const double WindowTolerance = 0.02;

    private readonly PixelQuality[] quality = new PixelQuality[cube.Shape.Pixels];

    public override SpectraLayout Layout { get; } = new SpectraLayout(
        Array.ConvertAll(cube.Channels!.Channels, channel => channel.WavenumberPerCm), cube.Channels.Response, QuantityOf(cube),
        ArrayGeometry.Of(cube.Shape, cube.Attributes)).Keep(channels);

    public override Dictionary<string, string> Settings => new()
    {
        ["band"] = $"{Names.Of(Layout.Wavenumbers[0])} {Names.Of(Layout.Wavenumbers[^1])}",
        [Cube.Content == CubeContent.Radiance ? "radiance-unit" : "stored-unit"] = Cube.Channels!.Unit,
    };

    /// <summary>What a cube's spectra measure as long as no calibration is applied.</summary>
    public static SpectralQuantity QuantityOf(Cube cube) => cube.Channels?.Quantity switch
    {
        StoredQuantity.Radiance or StoredQuantity.BrightnessTemperature => SpectralQuantity.Radiance,
        StoredQuantity.Transmittance or StoredQuantity.Absorbance => SpectralQuantity.Transmittance,
        _ => SpectralQuantity.Signal,
    };

    /// <param name="views">A scene, and perhaps its background.</param>
    /// <param name="band">Null: the scene's own, or else all its channels.</param>
    public static StoredSpectra[] OnCommonChannels(
        Cube[] views, (double Low, double High)? band, Device device, CancellationToken cancellation)
    {
        List<Warning>[] warnings = Array.ConvertAll(views, view => view.Warnings.ToList());
        int[][] channels = [.. views.Select((view, index) =>
            ChannelChoice.Within(view, band ?? views[0].Attributes.BandPerCm, warnings[index]))];
        if (views is [var scene, var background])
        {
            int wanted = channels[0].Length;
            channels = ChannelChoice.Common(scene, channels[0], background, channels[1]);
            if (channels[0].Length < wanted)
            {
                warnings[1].Add(new(WarningCode.ChannelsLeftOut,
                    $"{background.Name} lacks {wanted - channels[0].Length} channels of {scene.Name}, which are left out."));
            }
            if (scene.Channels!.Response?.Window is { } own && background.Channels!.Response?.Window is { } other
                && (own.Apodization != other.Apodization || Math.Abs(own.MaxOpdCm / other.MaxOpdCm - 1) > WindowTolerance))
            {
                warnings[1].Add(new(WarningCode.BackgroundDiffers,
                    $"{background.Name} has another line shape than {scene.Name}, so the lines that both show do not cancel."));
            }
        }
        return [.. views.Select((view, index) => new StoredSpectra(view, channels[index], warnings[index], device, cancellation))];
    }

    /// <summary>Fills <paramref name="values"/>, and returns the pixels' flags.</summary>
    public static PixelQuality[] Read(
        Cube cube, int[] channels, PixelSelection pixels, PixelField values, Device device, IProgress<double>? progress,
        CancellationToken cancellation)
    {
        var (stored, quantity) = (Array.ConvertAll(channels, channel => cube.Channels!.Channels[channel]), cube.Channels!.Quantity);
        double[] constants = [.. stored.SelectMany(channel => (double[])
            [channel.Gain, channel.Offset, Planck.C1 * Math.Pow(channel.WavenumberPerCm, 3), Planck.C2 * channel.WavenumberPerCm])];
        using PixelField asStored = device.CreateField(pixels.Count, InspectSpectrum.Rows),
            converted = device.CreateField(pixels.Count, InspectSpectrum.Rows);

        var (program, feed) = (new KernelProgram(pixels.Count), new ScanFeed(cube, 0, pixels));
        var rows = program.Scratch(channels.Length);
        program.Add(new LoadChannels(
            program.Reads(feed), feed.Format, program.Table(Array.ConvertAll(stored, channel => channel.Sample)), rows));
        program.Add(new InspectSpectrum(rows, program.Writes(asStored)));
        program.Add(new ConvertChannels(rows, program.Table(constants), quantity switch
        {
            StoredQuantity.BrightnessTemperature => Conversion.KelvinToRadiance,
            StoredQuantity.Absorbance => Conversion.AbsorbanceToTransmittance,
            _ => Conversion.None,
        }));
        program.Add(new InspectSpectrum(rows, program.Writes(converted)));
        program.Add(StoreField.All(rows, program.Writes(values)));
        device.Run(program, progress, cancellation);
        return Flags(quantity, asStored, converted);
    }

    public override void Compute(int firstPixel, PixelField values, PixelField? imaginary, IProgress<double>? progress) =>
        Read(Cube, channels, PixelSelection.Band(firstPixel, values.Pixels), values, Device, progress, cancellation)
            .CopyTo(quality, firstPixel);

    public override SpectraDescription Describe()
    {
        var flags = QualityRules.WithMask(quality, Cube);
        foreach (var (pixel, earlier) in Cube.StoredQuality?.Index() ?? [])
        {
            // One of our outputs says why a pixel is unusable better than its values or the mask that follows from them.
            flags[pixel] = (PixelQuality)earlier | (((PixelQuality)earlier).HasFlag(PixelQuality.DoNotUse) ? 0 : flags[pixel]);
        }
        List<Warning> all = [.. warnings];
        QualityRules.RequireUsable(flags, Cube.Name, all);
        int unusable = QualityRules.Count(flags, PixelQuality.DoNotUse);
        return new(Layout, flags, [new("bad_pixels", true, unusable, Math.Min(1, unusable))], all);
    }

    /// <summary>An empty pixel is called dead: programs fill it with one value, often without saying so.</summary>
    private static PixelQuality[] Flags(StoredQuantity quantity, PixelField asStored, PixelField converted)
    {
        FieldRow least = new(asStored, InspectSpectrum.Least), greatest = new(asStored, InspectSpectrum.Greatest);
        FieldRow missing = new(converted, InspectSpectrum.Missing), peak = new(converted, InspectSpectrum.Greatest);

        // A temperature or a transmittance may well be flat, and a signal negative.
        bool IsEmpty(int pixel) => (quantity is StoredQuantity.Radiance or StoredQuantity.Signal && least[pixel] == greatest[pixel])
            || (quantity != StoredQuantity.Signal && peak[pixel] < 1 / InspectSpectrum.Limit);
        return Cores.MapPixels(
            converted.Pixels,
            pixel => missing[pixel] > 0 ? PixelQuality.NotFinite : IsEmpty(pixel) ? PixelQuality.Dead : PixelQuality.None);
    }
}
