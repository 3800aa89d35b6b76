using FtirCube.Calibration;
using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Motion;
using FtirCube.Spectra;

namespace FtirCube.Processing;

/// <summary>
/// The stages that bring cubes to the spectra in which gases are sought. Each takes a scene and perhaps its background view.
/// Whoever gets spectra from one disposes them.
/// </summary>
internal sealed class SceneStages(
    ProcessingOptions options, Device device, IProgress<double>? progress = null, CancellationToken cancellation = default)
{
    public CorrectedCube[] Correct(SceneInputs inputs)
    {
        var band = inputs.Calibrations?[0].Grid.BandPerCm ?? SpectralGrid.BandOf(inputs.Views[0], options.Spectral);
        return CorrectedCube.Alike(
            inputs.Views, view => SpectralGrid.Locate(view, band), options.Corrections, cancellation,
            inputs.Calibrations?[0].Earlier.Description.IsSplit);
    }

    public TransformedCube[] Transform(CorrectedCube[] views, CalibrationPair[]? calibrations) => calibrations is null
        ? TransformedCube.OnOneGrid(views, options.Spectral)
        : [.. views.Zip(calibrations, (view, own) => new TransformedCube(view, own.Grid))];

    /// <summary>Where the radiance shows that the camera moved, it is made again without that motion.</summary>
    public CubeSpectra[] Calibrate(TransformedCube[] views, CalibrationPair[] calibrations) => Each(views.Length, (index, part) =>
        new Stabilizer(views[index], calibrations[index], device, cancellation)
            .Radiance(keepImaginary: index == 0 && options.SaveRadiance && !options.Transmission, part));

    /// <summary>Moves a background view onto the scene. Takes over the spectra that it is given.</summary>
    public CubeSpectra[] Register(CubeSpectra[] views)
    {
        try
        {
            return views is [var scene, var background] && options.Corrections.HasFlag(OptionalCorrections.Motion)
                ? BackgroundRegistration.Apply(scene, background, device, cancellation) : views;
        }
        catch
        {
            Array.ForEach(views, spectra => spectra.Dispose());
            throw;
        }
    }

    /// <summary>In place of a calibration, which would remove the phase too.</summary>
    public CubeSpectra[] RemovePhase(TransformedCube[] views) => Each(views.Length, (index, part) =>
    {
        using var phased = new PhasedCube(views[index], options.Phase, device, cancellation);
        return phased.ComputeAll(part);
    });

    public CubeSpectra[] Read(Cube[] views)
    {
        var stored = StoredSpectra.OnCommonChannels(views, options.Spectral.BandPerCm, device, cancellation);
        return Each(views.Length, (index, part) => stored[index].ComputeAll(part));
    }

    /// <summary>Takes over the spectra that it is given.</summary>
    public CubeSpectra[] Divide(CubeSpectra[] views) => HotSource.Prepare(views, device, cancellation);

    /// <summary>From one cube's interferograms to its radiance, for tools that measure an instrument.</summary>
    public (SceneSpectra Spectra, IReadOnlyList<CorrectionRecord> Corrections, IReadOnlyList<Warning> Warnings) Radiance(
        Cube cube, RadiometricCalibration calibration, RadiometricCalibration? second = null)
    {
        var inputs = new SceneInputs(cube, null, calibration, second, inTransmission: false);
        var radiance = Calibrate(Transform(Correct(inputs), inputs.Calibrations), inputs.Calibrations!)[0];
        return (radiance.ForDetection(options.SaveRadiance), radiance.Description.Corrections, radiance.Description.Warnings);
    }

    private CubeSpectra[] Each(int views, Func<int, IProgress<double>, CubeSpectra> compute)
    {
        List<CubeSpectra> done = [];
        try
        {
            while (done.Count < views)
            {
                done.Add(compute(done.Count, ProgressPart.Of(progress, done.Count, views)));
            }
            return [.. done];
        }
        catch
        {
            done.ForEach(spectra => spectra.Dispose());
            throw;
        }
    }
}
