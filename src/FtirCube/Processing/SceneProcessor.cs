using System.Collections.Concurrent;
using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Detection;
using FtirCube.Devices;
using FtirCube.Kernels;
using FtirCube.Results;
using FtirCube.Spectra;
using FtirCube.Substances;

namespace FtirCube.Processing;

/// <summary>Takes scenes from raw samples or spectra to maps of gas. One serves cube after cube, and several threads at once.</summary>
public sealed class SceneProcessor
{
    // Making the spectra is about this share of the work, and detecting the rest.
    private const double SpectraShare = 0.7;

    private readonly SubstanceLibrary library;
    private readonly ProcessingOptions options;
    private readonly DeviceChoice choice;
    private readonly ConcurrentDictionary<Device, GasDetector> detectors = [];

    /// <summary>Starts a device that was asked for by name.</summary>
    /// <param name="library">The gases to look for.</param>
    /// <param name="options">Null: the defaults.</param>
    /// <exception cref="BadInputException">An option is impossible, or a device that was asked for by name does not work.</exception>
    public SceneProcessor(SubstanceLibrary library, ProcessingOptions? options = null)
        : this(library, options ??= new(), DeviceChoice.Open(options.Compute))
    {
    }

    internal SceneProcessor(SubstanceLibrary library, ProcessingOptions options, DeviceChoice choice)
    {
        ArgumentNullException.ThrowIfNull(library);
        if (options.DistanceM is { } metres && !(metres > 0 && double.IsFinite(metres)))
        {
            throw new BadInputException(OptionName.Distance, $"{metres} is no distance.", "Give it in metres.");
        }
        (this.library, this.options, this.choice) = (library, options, choice);
        DetectorOn(choice.Device);
    }

    /// <summary>Looks for every gas of the library in a scene.</summary>
    /// <param name="scene">The cube to process: interferograms, radiance or, in transmission, any spectra.</param>
    /// <param name="calibration">
    /// For interferograms, one of the same instrument. Null for spectra; <see cref="ProcessingOptions.Transmission"/> needs none either.
    /// </param>
    /// <param name="secondCalibration">If given, the two are interpolated to the scene's time.</param>
    /// <param name="background">
    /// A view without the gas, of the same kind as the scene. Null in transmission: the one in the scene's own file, if it has one.
    /// </param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work within a tile of pixels.</param>
    /// <exception cref="BadInputException">A cube is damaged, or cubes and calibrations do not go together.</exception>
    public SceneResult Process(
        Cube scene, RadiometricCalibration? calibration = null, RadiometricCalibration? secondCalibration = null, Cube? background = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Process(result => result.Spectra.BringHome(), scene, calibration, secondCalibration, background, progress, cancellation);

    /// <param name="keep">Takes what it needs of the spectra, which may still be on a GPU. If that fails, it gets the CPU's.</param>
    internal SceneResult Process(
        Action<SceneResult> keep, Cube scene, RadiometricCalibration? calibration, RadiometricCalibration? secondCalibration,
        Cube? background, IProgress<double>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(scene);
        if (secondCalibration is not null)
        {
            ArgumentNullException.ThrowIfNull(calibration);
        }
        using var own = options.Transmission && background is null && calibration is null ? SpectraSource.OpenOwnBackground(scene) : null;
        var inputs = new SceneInputs(scene, background ?? own, calibration, secondCalibration, options.Transmission);
        return choice.Run(inputs.Views, device =>
        {
            var result = Process(inputs, device, progress, cancellation);
            try
            {
                keep(result);
                return result;
            }
            catch
            {
                result.Dispose();
                throw;
            }
        });
    }

    private SceneResult Process(SceneInputs inputs, Device device, IProgress<double>? progress, CancellationToken cancellation)
    {
        using var core = Occupancy.Enter();
        var stages = new SceneStages(options, device, new ProgressPart(progress, 0, SpectraShare), cancellation);
        CubeSpectra[] views;
        if (inputs.Views[0].Content == CubeContent.Interferograms)
        {
            // These two only decide, on a sample of pixels. Their kernels run with those of the third, in one pass over each tile.
            var corrected = stages.Correct(inputs);
            var transformed = stages.Transform(corrected, inputs.Calibrations);
            views = inputs.Calibrations is { } calibrations ? stages.Calibrate(transformed, calibrations) : stages.RemovePhase(transformed);
        }
        else
        {
            views = stages.Read(inputs.Views);
        }
        views = options.Transmission ? stages.Divide(views) : stages.Register(views);

        using var background = views.ElementAtOrDefault(1);
        try
        {
            var spectra = views[0].ForDetection(options.SaveRadiance);
            var maps = DetectorOn(device).Detect(spectra, background?.ForDetection(isKept: false), cancellation);
            var clouds = CloudFinder.Find(maps, spectra, options.DistanceM);
            progress?.Report(1);
            return new(spectra, maps, clouds, Record(inputs, views, spectra, maps, device));
        }
        catch
        {
            views[0].Dispose();
            throw;
        }
    }

    private GasDetector DetectorOn(Device device) =>
        detectors.GetOrAdd(device, _ => new(library.Substances, options.Detection, device, options.DistanceM));

    private ProcessingRecord Record(SceneInputs inputs, CubeSpectra[] views, SceneSpectra spectra, GasMaps maps, Device device)
    {
        Warning[] warnings =
        [
            .. choice.Warnings, .. library.Warnings, .. inputs.Warnings, .. views.SelectMany(view => view.Description.Warnings),
            .. LineShapeCaveats(inputs.Views[0], spectra.Response), .. maps.Warnings,
            .. CloudFinder.Caveats(maps, spectra, options.DistanceM),
        ];
        var provenance = inputs.Provenance(
            [.. options.Settings(), .. views[0].Description.Settings, new("substances", string.Join(',', library.Names))]);
        return new(
            provenance, device.Backend, device.Name, views[0].Description.Corrections, [.. warnings.Distinct()], library.Substances,
            options.DistanceM)
        { Motion = views[0].Description.Motion };
    }

    private static IEnumerable<Warning> LineShapeCaveats(Cube scene, ChannelResponse response)
    {
        if (response.IsEstimated)
        {
            string shape = response.Window is { } window ? $"{Names.Of(window.Apodization)} with a max OPD of {window.MaxOpdCm:G3} cm"
                : $"a Gaussian about {Statistics.Median(response.WidthsPerCm!):G3} cm-1 wide";
            yield return new(WarningCode.LineShapeEstimated,
                $"{scene.Name} does not state its line shape, so that is estimated from the spectra: {shape}. Columns of gases "
                + "with narrow lines depend on it. If you know it, give max_opd_cm and apodization, or resolution_per_cm, in a profile.");
        }
    }
}
