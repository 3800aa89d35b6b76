using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Processing;
using FtirCube.Spectra;

namespace FtirCube.Tests.Support;

/// <summary>Cubes of spectra in memory, and what the stages make of them.</summary>
internal static class SpectraCubes
{
    public static double[] Wavenumbers { get; } = [.. Enumerable.Range(0, 64).Select(channel => 1e4 / (13 - 0.08 * channel))];

    /// <summary>A single beam at <see cref="Wavenumbers"/>.</summary>
    public static Cube Of(
        int height, int width, Func<int, int, double> valueOfPixelAndChannel, StoredQuantity quantity = StoredQuantity.Signal) =>
        Of<float>(
            height, width, valueOfPixelAndChannel, quantity, [.. Wavenumbers.Select((at, place) => new StoredChannel(place, at, 1, 0))]);

    public static Cube Of<T>(int height, int width, Func<int, int, double> stored, StoredQuantity quantity, StoredChannel[] channels)
        where T : unmanaged, System.Numerics.INumber<T>
    {
        int pixels = height * width, samples = channels.Max(channel => channel.Sample) + 1;
        T[] values = [.. Enumerable.Range(0, samples * pixels).Select(index => T.CreateTruncating(stored(index % pixels, index / pixels)))];
        var plain = Cube.FromMemory<T>(values, new(1, samples, height, width), new() { OpdStepCm = 1e-4 });
        return new(plain.Name, plain.Shape, plain.Attributes, plain.Storage, plain.Samples, [])
        {
            Channels = new(channels, quantity, "1", ChannelResponse.OfResolution(8)),
        };
    }

    /// <summary>What the detector is given: the scene, and perhaps a background.</summary>
    public static PreparedView[] Prepare(ProcessingOptions options, Cube scene, Cube background = null, Device device = null)
    {
        var inputs = new SceneInputs(scene, background, null, null, options.Transmission);
        var stages = new SceneStages(options, device ?? Device.Host);
        var views = scene.Content == CubeContent.Interferograms
            ? stages.RemovePhase(stages.Transform(stages.Correct(inputs), null)) : stages.Read(inputs.Views);
        return Array.ConvertAll(options.Transmission ? stages.Divide(views) : views, view =>
        {
            using var spectra = view.ForDetection(isKept: false);
            return new PreparedView(spectra, Lab.Rows(spectra.Values), view.Description.Warnings.Texts());
        });
    }
}

internal sealed record PreparedView(SceneSpectra Spectra, float[][] Values, IReadOnlyList<string> Warnings)
{
    public int[] With(PixelQuality flags) =>
        [.. Enumerable.Range(0, Spectra.Pixels).Where(pixel => Spectra.Quality[pixel].HasFlag(flags))];

    /// <summary>Over the usable pixels.</summary>
    public double WorstRelativeError(Func<int, double, double> truthOfPixelAndWavenumber) =>
        Enumerable.Range(0, Spectra.Pixels).Except(With(PixelQuality.DoNotUse)).Max(pixel => Values[pixel].Zip(
            Spectra.Wavenumbers, (value, at) => Math.Abs(value / truthOfPixelAndWavenumber(pixel, at) - 1))
            .Max(error => double.IsNaN(error) ? double.PositiveInfinity : error));
}
