using FtirCube.Campaigns.Records;
using FtirCube.Cubes;
using FtirCube.Processing;
using FtirCube.Spectra;
using FtirCube.Text;

namespace FtirCube.Campaigns.Planning;

/// <summary>A scene, the folder for its result, and the calibrations that serve it: one, two, or none if it needs none.</summary>
internal sealed record PlannedScene(CampaignCube Cube, string Folder, IReadOnlyList<PlannedCalibration> Calibrations);

/// <summary>The work of a campaign. Every run derives the same plan from the same cubes, and planning writes nothing.</summary>
internal sealed class CampaignPlan
{
    private readonly List<Warning> warnings = [];
    private readonly List<CampaignFailure> failures = [];
    private readonly string sceneKey, calibrationKey, uncalibratedKey;

    public CampaignPlan(CampaignRequest request, CancellationToken cancellation)
    {
        Request = request;
        Output = new(request.OutputFolder);
        Records = new(Output);
        RefuseImpossible(request);
        (sceneKey, calibrationKey, uncalibratedKey) = (request.SceneKey(), request.CalibrationKey(), request.UncalibratedKey());
        PlannedCalibration[] given = [.. request.CalibrationFiles.Select(PlannedCalibration.FromFile)];
        SettingsKey = Digest.Of([sceneKey, calibrationKey, uncalibratedKey, .. given.Select(calibration => calibration.Key)]);

        var inventory = new CubeInventory(request, cancellation);
        Output.RefuseOtherInput(request.InputFolder);
        failures.AddRange(inventory.Failures);
        if (!inventory.Cubes.Any(cube => cube.IsScene) && failures.Count == 0)
        {
            string outputs = inventory.OwnOutputs is []
                ? ""
                : $" What FtirCube wrote itself is passed over: {Listing.Of(inventory.OwnOutputs)}.";
            throw new BadInputException(
                request.InputFolder, $"there are no scene cubes in this folder.{outputs}", "Name the folder that holds them.");
        }
        Scenes = Plan(inventory.Cubes, given);
        Calibrations = [.. Scenes.SelectMany(scene => scene.Calibrations).Distinct()];
    }

    public CampaignRequest Request { get; }

    public CampaignFolder Output { get; }

    public WorkRecords Records { get; }

    /// <summary>Runs that have the same one give the same results.</summary>
    public string SettingsKey { get; }

    /// <summary>In time order.</summary>
    public IReadOnlyList<PlannedScene> Scenes { get; }

    /// <summary>Those that a scene needs.</summary>
    public IReadOnlyList<PlannedCalibration> Calibrations { get; }

    /// <summary>Cubes that cannot be opened, and scenes that have no calibration.</summary>
    public IReadOnlyList<CampaignFailure> Failures => failures;

    public IReadOnlyList<Warning> Warnings => warnings;

    public string PathOf(CampaignCube cube) => Path.Combine(Request.InputFolder, cube.Name);

    /// <summary>
    /// Stands for all that goes into a scene's result. Of its calibrations, only those that work may be <paramref
    /// name="used"/>.
    /// </summary>
    public string KeyOf(PlannedScene scene, IEnumerable<PlannedCalibration>? used = null) =>
        Digest.Of(
        [
            sceneKey, scene.Cube.Name, scene.Cube.Stamp,
            .. scene.Calibrations is [] ? [uncalibratedKey] : (used ?? scene.Calibrations).Select(planned => planned.Key),
        ]);

    public bool IsDone(PlannedScene scene, IEnumerable<PlannedCalibration>? used = null) =>
        Records.Read(scene.Folder) is { } record && record.Key == KeyOf(scene, used) && Records.FailureOf(record.Key) is null
        && (record.HasReport || !Request.Writers.WritesReports);

    /// <summary>Those of the scenes that have no result, or an outdated one.</summary>
    public PlannedScene[] Pending(IReadOnlyList<PlannedScene> scenes, CancellationToken cancellation)
    {
        bool[] done = new bool[scenes.Count];
        Parallel.For(0, done.Length, new() { CancellationToken = cancellation }, index => done[index] = IsDone(scenes[index]));
        return [.. scenes.Where((_, index) => !done[index])];
    }

    /// <summary>Does work in the output folder, beside other runs. A run that fails at once leaves no empty folders.</summary>
    public T Join<T>(Func<T> work, CancellationToken cancellation)
    {
        try
        {
            using var membership = Output.Join(Request.InputFolder, SettingsKey, cancellation);
            return work();
        }
        catch
        {
            Output.RemoveIfUnused(SettingsKey);
            throw;
        }
    }

    /// <summary>What would fail every scene, or be ignored, is refused before any work is done or submitted.</summary>
    private static void RefuseImpossible(CampaignRequest request)
    {
        // On the CPU, since the machine that submits or merges need have no GPU.
        _ = new SceneProcessor(
            request.Library, request.Processing with { Compute = request.Processing.Compute with { Device = "cpu" } });
        request.Options.Flux.Validate();
        if (request.Options.Flux is { DistanceM: not null } or { PixelAngleMrad: not null })
        {
            throw new BadInputException(
                "A campaign's rates rest on the distance and the pixel angle of its scenes. "
                + $"Give {OptionName.Distance}, and pixel_angle_mrad in the cubes or their profile.");
        }
        if (request.CalibrationFiles.Count > 2)
        {
            throw new BadInputException(OptionName.CalibrationPaths, "there are more than two.", "Give one, or two to interpolate.");
        }
        if (request.CalibrationFiles.Count > 0
            && CampaignRequest.SettingsOf(request.Calibrating).Keys.FirstOrDefault() is { } option)
        {
            throw new BadInputException(
                OptionName.All.First(name => name.Setting == option), "a given calibration has fixed this already.",
                $"Leave out this, or {OptionName.CalibrationPaths}.");
        }
        if ((request.CalibrationFiles.Count > 0 || !request.Processing.Transmission)
            && request.Processing.Phase is { Method: not PhaseMethod.Mertz } or { MertzOpdCm: not null })
        {
            throw new BadInputException(
                OptionName.Phase, $"it applies only with {OptionName.Transmission} and no calibration.",
                "Leave it out; a calibration has its own method.");
        }
    }

    private List<PlannedScene> Plan(IReadOnlyList<CampaignCube> found, PlannedCalibration[] given)
    {
        // A background view that is divided by itself shows nothing.
        CampaignCube[] cubes = [.. found.Where(cube => (cube.IsScene || cube.Content == CubeContent.Interferograms)
            && !(Request.Processing.Transmission && Request.BackgroundPath is { } view && RealPath.Same(view, PathOf(cube))))];
        bool hasRawScenes = Array.Exists(cubes, cube => cube is { IsScene: true, Content: CubeContent.Interferograms });
        if (given is not [] && !hasRawScenes && failures.Count == 0)
        {
            throw new BadInputException(
                OptionName.CalibrationPaths,
                $"the scenes in {Request.InputFolder} hold spectra, but a calibration applies to interferograms.",
                "Leave it out.");
        }
        return given is not [] || !hasRawScenes || Request.Processing.Transmission ? Assign(cubes, _ => given) : PlanWithBlackbodies(cubes);
    }

    private List<PlannedScene> PlanWithBlackbodies(IReadOnlyList<CampaignCube> found)
    {
        var cubes = TwinInstruments.Separate(found, warnings);
        var schedule = new CalibrationSchedule(
            cubes, views => PlannedCalibration.FromViews(views, calibrationKey, Output), warnings);
        if (schedule.IsEmpty && failures.Count == 0)
        {
            throw new BadInputException(
                Request.InputFolder, "there is no calibration: the folder lacks blackbody views at two temperatures.",
                $"Give {OptionName.CalibrationPaths}, or add views that have view = \"blackbody\" and blackbody_temperature_k. "
                + $"Scenes that are a hot source need only {OptionName.Transmission}.");
        }
        return Assign(cubes, schedule.For);
    }

    private List<PlannedScene> Assign(IReadOnlyList<CampaignCube> cubes, Func<CampaignCube, PlannedCalibration[]> calibrationsOf)
    {
        CampaignCube[] scenes = [.. cubes.Where(cube => cube.IsScene)];
        string[] folders = SceneNames.Assign([.. scenes.Select(cube => cube.Name)], ReservedNames(cubes), Records.OwnerOf);
        List<PlannedScene> planned = [];
        foreach (var (cube, folder) in scenes.Zip(folders))
        {
            try
            {
                planned.Add(new(cube, folder, cube.Content == CubeContent.Interferograms ? calibrationsOf(cube) : []));
            }
            catch (BadInputException error)
            {
                failures.Add(new(cube.Name, error.Message));
            }
        }
        return planned;
    }

    /// <summary>Where the output folder holds cubes, no scene's folder may be one that they lie in.</summary>
    private IEnumerable<string> ReservedNames(IEnumerable<CampaignCube> cubes)
    {
        string input = RealPath.Of(Request.InputFolder), output = RealPath.Of(Output.Root);
        return cubes.Select(cube => Path.GetRelativePath(output, Path.Combine(input, cube.Name)))
            .Select(path => path.Split(Path.DirectorySeparatorChar)[0])
            .Concat(CampaignFolder.ReservedNames);
    }
}
