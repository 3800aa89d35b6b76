using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Devices;

namespace FtirCube.Calibration;

/// <summary>An instrument's gain and offset for every pixel, channel and sweep direction. Many threads may use one at once.</summary>
public sealed class RadiometricCalibration : IDisposable
{
    internal RadiometricCalibration(CalibrationDescription description, Dictionary<Direction, SweepCalibration> sweeps,
        IDisposable? file = null) =>
        (Description, Sweeps, File) = (description, sweeps, file);

    /// <summary>The channels of calibrated scenes, in cm-1.</summary>
    public IReadOnlyList<double> Wavenumbers => Description.Grid.Wavenumbers;

    /// <summary>What was doubtful when the calibration was made.</summary>
    public IReadOnlyList<string> Warnings => field ??= CodedWarnings.Texts();

    /// <summary>The same warnings, each with a code that programs can rely on.</summary>
    public IReadOnlyList<Warning> CodedWarnings => Description.Warnings;

    /// <summary>What messages call it: its path, if it has one.</summary>
    internal string Name { get; init; } = "in memory";

    internal CalibrationDescription Description { get; }

    internal IReadOnlyDictionary<Direction, SweepCalibration> Sweeps { get; }

    /// <summary>Of the real method's polynomial.</summary>
    internal int? PhaseTerms => Sweeps.Values.First().ReferencePhase?.Rows;

    private IDisposable? File { get; }

    /// <summary>Fits a calibration to views of blackbodies at two or more temperatures.</summary>
    /// <exception cref="BadInputException">The views or the options cannot be used.</exception>
    public static RadiometricCalibration FromBlackbodies(
        IReadOnlyList<Cube> views, CalibrationOptions? options = null, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(views);
        options ??= new();
        return FromBlackbodies(views, options, DeviceChoice.Open(options.Compute), progress, cancellation);
    }

    internal static RadiometricCalibration FromBlackbodies(
        IReadOnlyList<Cube> views, CalibrationOptions options, DeviceChoice choice, IProgress<double>? progress,
        CancellationToken cancellation) =>
        choice.Run(views, device => new Calibrator(views, options, cancellation).Fit(device, choice.Warnings, progress));

    /// <summary>Fits straight into a file, so that coefficients beyond the bound on memory need no temporary one.</summary>
    /// <param name="writeBeside">Writes whatever must exist before the file appears.</param>
    internal static CalibrationDescription FitToFile(
        IReadOnlyList<Cube> views, CalibrationOptions options, DeviceChoice choice, string path,
        Action<CalibrationDescription> writeBeside, IProgress<double>? progress, CancellationToken cancellation) =>
        choice.Run(views, device =>
            new Calibrator(views, options, cancellation).FitToFile(path, writeBeside, device, choice.Warnings, progress));

    /// <summary>Opens a saved calibration. The file is mapped, not read, and stays open until this is disposed.</summary>
    /// <exception cref="BadInputException">The file is no calibration, is damaged, or is from a later release.</exception>
    public static RadiometricCalibration Open(string path) => CalibrationFile.Open(path);

    /// <summary>Writes an HDF5 file, whole or not at all.</summary>
    /// <exception cref="BadInputException">The file cannot be written.</exception>
    public void Save(string path) => CalibrationFile.Write(this, path);

    /// <summary>Frees its memory, or closes its file.</summary>
    public void Dispose()
    {
        foreach (var sweep in Sweeps.Values)
        {
            sweep.Dispose();
        }
        File?.Dispose();
    }
}
