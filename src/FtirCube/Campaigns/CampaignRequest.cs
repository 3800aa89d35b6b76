using FtirCube.Calibration;
using FtirCube.Campaigns.Records;
using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Detection;
using FtirCube.Processing;
using FtirCube.Substances;

namespace FtirCube.Campaigns;

/// <summary>What a user asks of a campaign.</summary>
internal sealed record CampaignRequest(string InputFolder, string OutputFolder, SubstanceLibrary Library, CampaignOptions Options)
{
    public ProcessingOptions Processing => Options.Processing;

    /// <summary>For the calibrations that are computed from the folder's blackbody views.</summary>
    public CalibrationOptions Calibrating => new()
    {
        Method = Options.CalibrationMethod,
        SmoothingPerCm = Options.SmoothingPerCm,
        Spectral = Processing.Spectral,
        PhaseDegree = Processing.Phase.Degree,
        Compute = Processing.Compute,
    };

    public ReadingOptions Reading => Options.Reading with { MemoryBytes = Processing.Compute.CubeBytes };

    public IReadOnlyList<string> CalibrationFiles => Options.CalibrationPaths;

    public string? BackgroundPath => Options.BackgroundPath;

    public CampaignWriters Writers => Options.Writers;

    public Cube Open(string path) => Cube.Open(path, Reading);

    /// <summary>A view to divide by need not have the scene's pixels, so it gets no mask.</summary>
    public Cube? OpenBackground() =>
        BackgroundPath is null ? null : Cube.Open(BackgroundPath, Processing.Transmission ? Reading with { MaskPath = null } : Reading);

    /// <summary>Changes with every setting that a computed calibration depends on.</summary>
    public string CalibrationKey() => Digest.Of(ReadingKey(), Digest.Of(SettingsOf(Calibrating)));

    /// <summary>Changes with every setting that a scene depends on, besides its calibrations.</summary>
    public string SceneKey()
    {
        using var background = OpenBackground();
        string backgroundKey = Digest.OfFiles(background?.Files.Select(Digest.Target) ?? []);

        // The first release had another default rate. The two trade places here, so that its campaigns resume with nothing to redo.
        const double FirstDefault = 1e-4;
        double rate = Processing.Detection.FalseAlarmRate, usual = new DetectionOptions().FalseAlarmRate;
        var detection = Processing.Detection with { FalseAlarmRate = rate == usual ? FirstDefault : rate == FirstDefault ? usual : rate };
        var settings = (Processing with { Detection = detection }).Settings();
        return Digest.Of(ReadingKey(), Library.Fingerprint, Digest.Of(settings), backgroundKey);
    }

    /// <summary>Stands in for the calibrations of a scene that has none: the window, channels, phase and unit then count.</summary>
    public string UncalibratedKey() => Digest.Of(CalibrationKey(), Digest.Of(UncalibratedSettings()));

    public Provenance Provenance()
    {
        (string Role, string? Path)[] inputs =
        [
            ("folder", InputFolder), ("calibration", CalibrationFiles.ElementAtOrDefault(0)),
            ("later_calibration", CalibrationFiles.ElementAtOrDefault(1)), ("instrument", Reading.Profile?.Name),
            ("mask", Reading.MaskPath), ("background", BackgroundPath),
        ];
        var settings = Processing.Settings().Concat(CalibrationFiles.Count == 0 ? SettingsOf(Calibrating) : [])
            .Concat(UncalibratedSettings()).Concat(Options.Flux.Settings());
        var given = inputs.Where(input => input.Path is not null).ToDictionary(input => input.Role, input => input.Path!);
        return new(given, settings.ToDictionary());
    }

    /// <summary>Those that differ from the defaults, so that an option which a later release adds redoes nothing.</summary>
    public static Dictionary<string, string> SettingsOf(CalibrationOptions options)
    {
        static string Numbers(params double?[] values) => string.Join(' ', values.OfType<double>().Select(Names.Of));
        static (string Name, string Value)[] All(CalibrationOptions options) =>
        [
            ("method", Names.Of(options.Method)),
            ("phase-degree", Numbers(options.PhaseDegree)),
            ("smooth", Numbers(options.SmoothingPerCm)),
            ("apodization", Names.Of(options.Spectral.Apodization)),
            ("max-opd", Numbers(options.Spectral.MaxOpdCm)),
            ("fft-length", Numbers(options.Spectral.FftLength)),
            ("band", Numbers(options.Spectral.BandPerCm?.Low, options.Spectral.BandPerCm?.High)),
            ("line-shape-max-gain", Numbers(options.Spectral.LineShapeMaxGain)),
            ("line-shape", options.Spectral.Distortion is var (opd, amplitude, error)
                ? Digest.Of(opd.Concat(amplitude).Concat(error).Select(Names.Of))
                : ""),
        ];
        return All(options).Except(All(new())).ToDictionary();
    }

    private Dictionary<string, string> UncalibratedSettings()
    {
        (string Name, string? Value)[] all =
        [
            ("radiance-unit", Reading.RadianceUnit),
            ("phase", Processing.Phase.Method == default ? null : Names.Of(Processing.Phase.Method)),
            ("phase-opd", Processing.Phase.MertzOpdCm is { } cm ? Names.Of(cm) : null),
        ];
        return all.Where(setting => setting.Value is not null).ToDictionary(setting => setting.Name, setting => setting.Value!);
    }

    private string ReadingKey() => Digest.Of(
        Reading.Profile?.Fingerprint ?? "",

        // The bit of motion is set where that is skipped, so that folders from before it was measured keep their key.
        Names.Of((int)(Calibrating.Spectral.Corrections ^ OptionalCorrections.Motion)),
        Reading.MaskPath is { } mask ? Digest.OfFiles(Digest.Target(mask)) : "");
}
