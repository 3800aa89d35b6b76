using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Spectra;

namespace FtirCube.Processing;

/// <summary>The cubes and calibrations of one scene, checked to go together.</summary>
internal sealed class SceneInputs
{
    public SceneInputs(Cube scene, Cube? background, RadiometricCalibration? first, RadiometricCalibration? second, bool inTransmission)
    {
        Views = background is null ? [scene] : [scene, background];
        RequireWayToSpectra(scene, first is not null, inTransmission);
        SpectraSource.RequireAlike(Views);
        if (!inTransmission && background is not null && scene.Content == CubeContent.Radiance
            && (background.Shape.Height, background.Shape.Width) != (scene.Shape.Height, scene.Shape.Width))
        {
            throw new BadInputException(
                background.Name, $"it has {background.Shape.Height} x {background.Shape.Width} pixels, but {scene.Name} has "
                    + $"{scene.Shape.Height} x {scene.Shape.Width}.", "Give a view of the same scene.");
        }
        Calibrations = first is null ? null : Array.ConvertAll(Views, view => CalibrationPair.For(view, first, second));
    }

    /// <summary>The scene, and perhaps its background view.</summary>
    public Cube[] Views { get; }

    /// <summary>For each view.</summary>
    public CalibrationPair[]? Calibrations { get; }

    public IEnumerable<Warning> Warnings =>
        Calibrations?[0].Both.SelectMany(used => used.CodedWarnings.Select(warning => warning.About("Calibration"))) ?? [];

    /// <summary>Refuses a cube from which neither radiance nor a view in transmission follows.</summary>
    public static void RequireWayToSpectra(Cube scene, bool hasCalibration, bool inTransmission)
    {
        (string Cause, string Remedy)? fault = (scene.Content, hasCalibration, inTransmission) switch
        {
            (CubeContent.Interferograms, false, false) => ("but no calibration is given",
                $"Give {OptionName.Calibration} from views of blackbodies, or {OptionName.Transmission} if the scene is a source far "
                + "hotter than the gas."),
            (CubeContent.Radiance, true, _) => ("which is calibrated already", $"Leave out {OptionName.Calibration}."),
            (CubeContent.Spectra, true, _) => ("but a calibration applies to interferograms",
                $"Give the interferograms, or {OptionName.Transmission} in place of the calibration if the scene is a source far hotter "
                + "than the gas."),
            (CubeContent.Spectra, false, false) => ("in which gas shows only before a source far hotter than itself",
                $"Add {OptionName.Transmission} if the scene is such a source; otherwise give radiance, "
                + $"or interferograms with {OptionName.Calibration}."),
            _ => null,
        };
        if (fault is var (cause, remedy))
        {
            throw new BadInputException(scene.Name, $"it holds {SpectraSource.Holding(scene)}, {cause}.", remedy);
        }
    }

    /// <param name="settings">Those of the options, and of the stages that made the spectra.</param>
    public Provenance Provenance(IEnumerable<KeyValuePair<string, string>> settings)
    {
        var (inputs, all) = (InputNames.Of(Views), new Dictionary<string, string>());
        if (Calibrations is [var used, ..])
        {
            inputs["calibration"] = used.Earlier.Name;
            if (used.Later is { } later)
            {
                (inputs["later_calibration"], all["later-calibration-share"]) = (later.Name, Names.Of(used.LaterShare));
            }
            settings = settings.Concat(used.Earlier.Description.Provenance.Settings.Where(setting => setting.Key != "device"));
        }
        foreach (var (option, value) in settings)
        {
            all[option] = value;
        }
        return new(inputs, all);
    }
}
