using FtirCube.Cubes;
using FtirCube.Hdf5;
using FtirCube.Substances;

namespace FtirCube.Simulation;

/// <summary>One cube of a survey. Its file is named by <paramref name="Name"/>.</summary>
internal sealed record SurveyView(string Name, Scene Scene, Exposure Exposure);

/// <summary>The files of a survey.</summary>
internal sealed record SurveyFiles(IReadOnlyList<string> Blackbodies, IReadOnlyList<string> Scenes, string Truth, string? DriveTable);

/// <summary>A scene or a sequence of them, and the blackbody views that calibrate it.</summary>
internal sealed record Survey(InstrumentModel Instrument, Scene Scene)
{
    /// <summary>Ammonia from a stack against the sky, and SF6 from a valve against the ground.</summary>
    public static Survey Demo =>
        new(InstrumentModel.Demo, Leaks.Over(new Landscape(), SubstanceLibrary.BuiltIn.Select(Leaks.UsualGases).Substances));

    public Exposure Exposure { get; init; } = new();

    /// <summary>The moments at which the scene is recorded.</summary>
    public IReadOnlyList<double> Seconds { get; init; } = [0];

    public double ColdK { get; init; } = 283.15;

    public double HotK { get; init; } = 333.15;

    /// <summary>Both blackbodies are viewed in each of these.</summary>
    public IReadOnlyList<Exposure> Calibrations { get; init; } = [new()];

    /// <summary>Changes what the cubes claim about themselves.</summary>
    public Func<CubeAttributes, CubeAttributes> Misstate { get; init; } = attributes => attributes;

    /// <summary>cold and hot, then cold-2 and hot-2, and so on.</summary>
    public IEnumerable<SurveyView> Blackbodies => Calibrations.SelectMany((exposure, i) => new SurveyView[]
    {
        new(i == 0 ? "cold" : $"cold-{i + 1}", Scene.Blackbody(ColdK) with { AirK = Scene.AirK }, exposure),
        new(i == 0 ? "hot" : $"hot-{i + 1}", Scene.Blackbody(HotK) with { AirK = Scene.AirK }, exposure),
    });

    /// <summary>scene, then scene-2, and so on. Each has its own noise and shaking.</summary>
    public IEnumerable<SurveyView> Scenes => Seconds.Select((seconds, i) => new SurveyView(
        i == 0 ? "scene" : $"scene-{i + 1}", seconds == 0 ? Scene : Scene.At(seconds), Exposure with
        {
            Seconds = seconds,
            Take = Exposure.Take + i,
            Shake = Exposure.Shake is { } shake ? shake with { Seed = shake.Seed + i } : null,
        }));

    /// <summary>Writes a cube for each view, and truth.h5, and drive.csv if the drive tilts.</summary>
    public SurveyFiles Write(
        string folder, IProgress<double>? progress = null, Provenance? provenance = null,
        CancellationToken cancellation = default)
    {
        provenance ??= new(new Dictionary<string, string>(), new Dictionary<string, string> { ["scene"] = Scene.Description });
        List<SurveyView> views = [.. Blackbodies, .. Scenes];
        var paths = views.ConvertAll(view => Path.Combine(folder, view.Name + ".h5"));
        string? driveTable = Instrument.Drive.TiltRadians is null ? null : Path.Combine(folder, "drive.csv");
        var files = new SurveyFiles(paths[..^Seconds.Count], paths[^Seconds.Count..], Path.Combine(folder, "truth.h5"), driveTable);
        paths.ForEach(path => RefuseToReplace(path, path, CubeFile.Format));
        RefuseToReplace(files.Truth, files.Truth, TruthFile.Format);
        RefuseToReplace(files.DriveTable, files.Truth, TruthFile.Format);
        foreach (var (i, (_, scene, exposure)) in views.Index())
        {
            progress?.Report(i / (double)views.Count);
            new Recorder(Instrument, scene, exposure, cancellation)
                .Write(paths[i], Misstate(Instrument.Describe(scene, exposure)), provenance);
        }
        TruthFile.Write(files.Truth, this, provenance);
        if (files.DriveTable is { } table)
        {
            TruthFile.WriteDrive(table, Instrument);
        }
        return files;
    }

    /// <summary>Measurements have such names too. A file is replaced only if a witness shows that it was simulated.</summary>
    private static void RefuseToReplace(string? path, string witness, FileFormat format)
    {
        if (File.Exists(path) && !(File.Exists(witness) && Hdf5Input.KindOf(witness) == format.Kind))
        {
            throw new BadInputException(
                path, "the simulation would overwrite this file, which may be a measurement.", "Choose another folder with -o.");
        }
    }
}
