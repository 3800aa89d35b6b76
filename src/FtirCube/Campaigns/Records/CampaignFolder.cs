using System.Text.Json.Nodes;
using FtirCube.Flux;
using FtirCube.Results;

namespace FtirCube.Campaigns.Records;

/// <summary>The layout of a campaign's output folder, and the locks that let many runs share it.</summary>
internal sealed class CampaignFolder(string path)
{
    /// <summary>Of campaign.json, and of every record in the hidden folder.</summary>
    public const int Version = ResultFolders.ListVersion;

    public const string SummaryName = ResultFolders.ListName;
    public const string ReportName = "report.html";
    public const string ViewPrefix = "view-";
    private const string Calibrations = "calibrations", Maps = "maps", Slurm = "slurm", Records = ".campaign";
    private const string CalibrationName = "calibration.h5", RunLockPrefix = "run-";

    /// <summary>The innermost folder of the path that was there before this run.</summary>
    private readonly string existing = PartialFiles.NearestExisting(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));

    public static IReadOnlyList<string> ReservedNames { get; } =
        [SummaryName, ReportName, CloudTable.Name, PlumeTable.Name, PlumeTable.RatesName, Calibrations, Maps, Slurm];

    public string Root => path;

    public string MapsFolder => this[Maps];

    public string SlurmFolder => this[Slurm];

    private string LocksFolder => Path.GetFullPath(Path.Combine(path, Records, "locks"));

    private string OwnerPath => Path.Combine(path, Records, "input.json");

    public string this[string name] => Path.Combine(path, name);

    public string CalibrationPath(string name) => Path.Combine(path, Calibrations, name, CalibrationName);

    public string ViewPath(string view) => Path.Combine(MapsFolder, $"{view}.h5");

    public string FailurePath(string key) => Path.Combine(path, Records, "failures", $"{key}.json");

    public string LockPath(string subject) => Path.Combine(LocksFolder, Digest.Of(subject));

    /// <summary>Whether a file lies where some campaign keeps a calibration, a view or a result. A crash may have emptied it.</summary>
    public static bool Owns(string file)
    {
        static bool IsRoot(DirectoryInfo? folder) => folder is not null && Directory.Exists(Path.Combine(folder.FullName, Records));
        return (Path.GetFileName(file), Directory.GetParent(file)) switch
        {
            (CalibrationName, { Parent: { Name: Calibrations } shelf }) => IsRoot(shelf.Parent),
            (ResultFile.Name, { } scene) => IsRoot(scene.Parent),
            (var name, { Name: Maps } maps) => name.StartsWith(ViewPrefix, StringComparison.Ordinal) && IsRoot(maps.Parent),
            _ => false,
        };
    }

    /// <summary>Refuses a folder that holds the results of other cubes, which equal stems would overwrite.</summary>
    public void RefuseOtherInput(string inputFolder)
    {
        string? owner = Json.Read(OwnerPath, Version, record => (string?)record.Required("input_folder"));
        if (owner is not null && Directory.Exists(owner) && !RealPath.Same(owner, inputFolder))
        {
            throw new BadInputException(
                path, $"it holds the campaign of another folder, {owner}.", "Choose another output folder.");
        }
    }

    /// <summary>Joins the runs that work here, unless their settings differ: those would undo each other's results.</summary>
    public IDisposable Join(string inputFolder, string settingsKey, CancellationToken cancellation)
    {
        try
        {
            WindowsFiles.RefuseDeviceNames(path);
            Directory.CreateDirectory(LocksFolder);
            using var entrance = FileLock.Take(LockPath("/entrance"), cancellation);
            RefuseOtherInput(inputFolder);
            string ours = Path.Combine(LocksFolder, RunLockPrefix + settingsKey);
            foreach (string other in Directory.GetFiles(LocksFolder, $"{RunLockPrefix}*").Where(file => file != ours))
            {
                using var ended = FileLock.TryTake(other) ?? throw new BadInputException(
                    path, "a campaign with other settings is running here.", "Wait for it, or choose another output folder.");
            }
            Json.Write(new JsonObject { [Json.VersionKey] = Version, ["input_folder"] = RealPath.Of(inputFolder) }, OwnerPath);
            PartialFiles.RemoveAbandoned(path);
            return FileLock.Share(ours);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                path, $"cannot be written ({error.Message.TrimEnd('.')}).", "Free some space, or choose another output.", error);
        }
    }

    /// <summary>After a run that was refused or interrupted: takes back the folders that it made, unless there is work in them.</summary>
    public void RemoveIfUnused(string settingsKey)
    {
        var root = new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        try
        {
            if (root.FullName == existing || root.EnumerateFileSystemInfos().Any(entry => entry.Name is not (Records or Slurm))
                || (Directory.Exists(SlurmFolder) && Directory.EnumerateFiles(SlurmFolder, "*.log").Any()))
            {
                return;
            }
            using (var alone = FileLock.TryTake(Path.Combine(LocksFolder, RunLockPrefix + settingsKey)))
            {
                if (alone is null)
                {
                    return;
                }
            }
            Array.ForEach(root.GetDirectories(), folder => folder.Delete(recursive: folder.Name is Records or Slurm));
            for (var made = root; made is not null && made.FullName != existing; made = made.Parent)
            {
                made.Delete();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It was never made, or somebody has put something into it.
        }
    }
}
