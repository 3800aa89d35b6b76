using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;

namespace FtirCube.Spectra;

/// <summary>A cube's spectra as they are without a calibration: transformed, or read. They are made a band of pixels at a time.</summary>
internal abstract class SpectraSource(Cube cube, Device device) : IDisposable
{
    public Cube Cube => cube;

    public Device Device => device;

    public abstract SpectraLayout Layout { get; }

    /// <summary>By the names of the options.</summary>
    public abstract Dictionary<string, string> Settings { get; }

    /// <summary>For a sample and perhaps its background, on the same channels. Whoever takes them disposes them.</summary>
    public static SpectraSource[] Of(
        Cube[] views, SpectralOptions options, PhaseOptions phase, Device device, CancellationToken cancellation = default)
    {
        RequireAlike(views);
        if (views[0].Content != CubeContent.Interferograms)
        {
            return StoredSpectra.OnCommonChannels(views, options.BandPerCm, device, cancellation);
        }
        var band = SpectralGrid.BandOf(views[0], options);
        var corrected = CorrectedCube.Alike(views, view => SpectralGrid.Locate(view, band), options.Corrections, cancellation);
        return [.. TransformedCube.OnOneGrid(corrected, options).Select(view => new PhasedCube(view, phase, device, cancellation))];
    }

    /// <summary>Refuses a background view that holds something else than the first view does.</summary>
    public static void RequireAlike(Cube[] views)
    {
        if (views is not [var scene, var background])
        {
            return;
        }
        if (Array.Find(views, view => StoredSpectra.QuantityOf(view) == SpectralQuantity.Transmittance) is { } ratio)
        {
            throw new BadInputException(
                ratio.Name, $"it holds {Holding(ratio)}, which is a ratio to a background already.",
                "Leave out the background view, or give the single beams of both views; "
                + "FILE#spectrum names that of a file that holds both.");
        }
        if (background.Content != scene.Content)
        {
            throw new BadInputException(
                background.Name, $"it holds {Holding(background)}, but {scene.Name} holds {Holding(scene)}.",
                "Give a background view of the same kind.");
        }
    }

    /// <summary>The background view that a cube's own file holds, if that was recorded and stored as the cube was.</summary>
    public static Cube? OpenOwnBackground(Cube scene)
    {
        var own = StoredSpectra.QuantityOf(scene) == SpectralQuantity.Signal ? scene.OpenReference() : null;
        if (own is not null && own.Content == scene.Content && own.Shape.Samples == scene.Shape.Samples
            && own.Attributes.OpdStepCm.Equals(scene.Attributes.OpdStepCm)
            && own.Channels?.Channels[0].WavenumberPerCm == scene.Channels?.Channels[0].WavenumberPerCm)
        {
            return own;
        }
        own?.Dispose();
        return null;
    }

    /// <summary>For messages.</summary>
    public static string Holding(Cube cube) => cube.Channels?.Quantity switch
    {
        null => "interferograms",
        StoredQuantity.Signal => "uncalibrated spectra",
        { } quantity => Names.Of(quantity).Replace('-', ' '),
    };

    /// <summary>Fills fields for the pixels from <paramref name="firstPixel"/> on. Bands come in order.</summary>
    /// <param name="imaginary">Null if it is not wanted, or the spectra have none.</param>
    public abstract void Compute(int firstPixel, PixelField values, PixelField? imaginary, IProgress<double>? progress);

    /// <summary>After the last band.</summary>
    public abstract SpectraDescription Describe();

    public CubeSpectra ComputeAll(IProgress<double>? progress)
    {
        var values = device.CreateField(cube.Shape.Pixels, Layout.Channels);
        try
        {
            Compute(0, values, null, progress);
            return new(cube, Describe() with { Settings = Settings }, values);
        }
        catch
        {
            values.Dispose();
            throw;
        }
    }

    public virtual void Dispose()
    {
    }
}
