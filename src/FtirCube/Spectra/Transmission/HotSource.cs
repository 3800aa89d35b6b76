using FtirCube.Corrections;
using FtirCube.Kernels;
using FtirCube.Kernels.Spectra;

namespace FtirCube.Spectra;

/// <summary>Prepares views of a source that is far hotter than the gas before it, so that the gas only absorbs.</summary>
internal static class HotSource
{
    // Below this share of the background's peak, errors of the zero level outweigh the signal.
    private const double LeastShare = 0.01;

    // Dividing by a signal nearer to its noise than this gives wild values.
    private const double LeastSigmas = 5;

    /// <summary>
    /// Takes over a scene and perhaps its background view. Returns the scene as signal or transmittance and, where a mean spectrum was
    /// the divisor, the background divided by that too, which shows how the transmittance varies without the gas.
    /// </summary>
    public static CubeSpectra[] Prepare(CubeSpectra[] views, Device device, CancellationToken cancellation)
    {
        if (views is [var alone])
        {
            var layout = alone.Description.Layout;
            var quantity = layout.Quantity == SpectralQuantity.Radiance ? SpectralQuantity.Signal : layout.Quantity;
            return [alone with { Description = alone.Description with { Layout = layout with { Quantity = quantity } } }];
        }

        using var scene = views[0];
        using var divisor = new Divisor(scene.Cube.Shape, views[1], device);
        int[] channels = ChannelsWithSignal(views[1], divisor.Mean);
        var divided = Divide(scene, divisor, channels, device, cancellation);
        try
        {
            return divisor.Pairing != Pairing.MeanSpectrum ? [divided]
                : [divided, Divide(views[1], divisor, channels, device, cancellation)];
        }
        catch
        {
            divided.Dispose();
            throw;
        }
    }

    private static int[] ChannelsWithSignal(CubeSpectra background, double[] mean)
    {
        double[] noise = background.MeasureNoise().Spectrum;
        double least = LeastShare * mean.Max(Math.Abs);
        int[] channels =
            [.. Enumerable.Range(0, mean.Length).Where(channel => Math.Abs(mean[channel]) > Math.Max(least, LeastSigmas * noise[channel]))];
        return channels.Length >= ChannelChoice.LeastChannels ? channels : throw new BadInputException(
            background.Cube.Name, $"only {channels.Length} of its {mean.Length} channels have a signal well above their noise.",
            $"Give a {OptionName.Band} in which the source is bright, or check that the background view sees the source.");
    }

    private static CubeSpectra Divide(CubeSpectra view, Divisor divisor, int[] channels, Device device, CancellationToken cancellation)
    {
        using var findings = device.CreateField(view.Values.Pixels, InspectSpectrum.Rows);
        var ratio = device.CreateField(view.Values.Pixels, channels.Length);
        try
        {
            divisor.Divide(0, view.Values, channels, ratio, findings, cancellation);
            var known = divisor.Describe(view.Description);
            var missing = new FieldRow(findings, InspectSpectrum.Missing);
            var quality = Cores.MapPixels(ratio.Pixels, pixel => missing[pixel] > 0 && (known.Quality[pixel] & PixelQuality.DoNotUse) == 0
                ? known.Quality[pixel] | PixelQuality.NotFinite | PixelQuality.DoNotUse : known.Quality[pixel]);
            QualityRules.RequireUsable(quality, view.Cube.Name, []);

            Warning[] leftOut = view.Values.Rows - channels.Length is > 0 and var count
                ? [new(WarningCode.ChannelsLeftOut,
                    $"The background view has next to no signal in {count} of {view.Values.Rows} channels, which are left out.")] : [];
            return new(view.Cube, known with
            {
                Layout = known.Layout.Keep(channels) with { Quantity = SpectralQuantity.Transmittance },
                Quality = quality,
                Warnings = [.. known.Warnings, .. leftOut],
            }, ratio);
        }
        catch
        {
            ratio.Dispose();
            throw;
        }
    }
}
