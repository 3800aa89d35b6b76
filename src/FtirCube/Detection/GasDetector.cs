using FtirCube.Algebra;
using FtirCube.Kernels;
using FtirCube.Kernels.Detection;
using FtirCube.Spectra;
using FtirCube.Substances;

namespace FtirCube.Detection;

/// <summary>Maps the gases of a library in a scene's spectra. One detector serves cube after cube, and several threads.</summary>
internal sealed class GasDetector
{
    private const int MostFreePixels = 2048;

    private readonly DetectionOptions options;
    private readonly Device device;
    private readonly double? distanceM;
    private readonly ReferenceCache references;

    /// <param name="distanceM">To the clouds, which tells how much air lies before them.</param>
    public GasDetector(IReadOnlyList<Substance> substances, DetectionOptions options, Device device, double? distanceM = null)
    {
        options.Validate();
        (this.options, this.device, this.distanceM, references) = (options, device, distanceM, new(substances));
    }

    /// <summary>Maps a scene. A <paramref name="background"/> is a gas-free view of it, measured in the same way.</summary>
    public GasMaps Detect(SceneSpectra scene, SceneSpectra? background = null, CancellationToken cancellation = default)
    {
        var cells = new Cells(scene, options.Tuning.MostCells);
        var conditions = new SceneConditions(scene, cells, references, options, distanceM);
        var backgrounds = Backgrounds.Of(cells, background is null ? null : CellsOfView(scene, background), conditions, cancellation);

        using var fit = new PixelFit(device, scene.Values, cells.PixelTraits(backgrounds.OfCell, conditions), conditions, cancellation);
        fit.Fit(backgrounds.Filters, [.. backgrounds.Clouds.Select(cloud => cloud with { Pixels = cells.PixelsOf(cloud.Pixels) })]);
        var found = backgrounds.Search(conditions).Run(fit);

        Finding[] clouds = [.. found.Clouds];
        Membership[] measured = [.. clouds.Select(cloud => new Membership(cloud.Gas, cloud.Region.Pixels, cloud.Temperature.ExcessK))];
        fit.Refit(measured, backgrounds.ForAmounts);
        int[] freePixels = Array.ConvertAll(Quantiles.Spread(backgrounds.FreeCells, MostFreePixels), cells.CentreOf);
        var maps = new MapMaker(fit, backgrounds, found, clouds).Draw(freePixels);
        var levels = new FieldRow(fit.Fields.Backdrops, Backdrop.Level);
        return new()
        {
            Substances = maps,
            BackgroundLevel = Cores.MapPixels(scene.Pixels, pixel => fit.Traits.Backgrounds[pixel] < 0 ? float.NaN : levels[pixel]),
            IsTransmission = conditions.IsTransmission,
            AirTemperatureK = conditions.Air.Kelvin,
            AirTemperatureSource = conditions.Air.Source,
            Method = backgrounds.Method,
            Unidentified = UnidentifiedSearch.Find(cells, backgrounds, found, conditions),
            Fits = FittedSpectrum.Of(clouds, conditions, scene.Width),
            Warnings = [.. DetectionWarnings.For(conditions, backgrounds, maps, cells.Filled.Length > 0)],
        };
    }

    private Cells CellsOfView(SceneSpectra scene, SceneSpectra view)
    {
        bool isAlike = scene.Quantity != SpectralQuantity.Radiance || (view.Height, view.Width) == (scene.Height, scene.Width);
        if (!isAlike || !view.Wavenumbers.AsSpan().SequenceEqual(scene.Wavenumbers))
        {
            throw new BadInputException(
                "The background view has other pixels or channels than the scene. Record both with the same settings.");
        }

        var cells = new Cells(view, options.Tuning.MostCells);
        return cells.Filled.Length > 0 ? cells
            : throw new BadInputException("The background view has no usable pixel. Give another view, or none.");
    }
}
