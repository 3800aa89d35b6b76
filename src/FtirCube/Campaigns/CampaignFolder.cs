using System.Text.Json.Nodes;
using FtirCube.Results;

namespace FtirCube.Campaigns;

/// <summary>The layout of a campaign's output folder, and the locks that let many runs share it.</summary>
internal sealed class CampaignFolder(string path)
{
    /// <summary>Of campaign.json, and of every record in the hidden folder.</summary>
    public const int Version = 1;

    public const string SummaryName = "campaign.json";
    public const string ReportName = "report.html";
    private const string Calibrations = "calibrations", Maps = "maps", Slurm = "slurm", Records = ".campaign";
    private const string RunLockPrefix = "run-";

    public static IReadOnlyList<string> ReservedNames { get; } =
        [SummaryName, ReportName, CloudTable.Name, Calibrations, Maps, Slurm];

    public string Root => path;

    public string MapsFolder => this[Maps];

    public string SlurmFolder => this[Slurm];

    private string LocksFolder => Path.GetFullPath(Path.Combine(path, Records, "locks"));

    private string OwnerPath => Path.Combine(path, Records, "input.json");

    public string this[string name] => Path.Combine(path, name);

    public string CalibrationPath(string name) => Path.Combine(path, Calibrations, name, "calibration.h5");

    public string ViewPath(string view) => Path.Combine(MapsFolder, $"{view}.h5");

    public string FailurePath(string key) => Path.Combine(path, Records, "failures", $"{key}.json");

    public string LockPath(string subject) => Path.Combine(LocksFolder, Digest.Of(subject));

    /// <summary>Removes what a killed writer left. The caller must hold the lock on what is written there.</summary>
    public static void RemovePartialFiles(string folder)
    {
        foreach (string file in Directory.Exists(folder) ? Directory.GetFiles(folder, $".*{AtomicFile.PartialSuffix}") : [])
        {
            File.Delete(file);
        }
    }

    /// <summary>Refuses a folder that holds the results of other cubes, which equal stems would overwrite.</summary>
    public void RefuseOtherInput(string inputFolder)
    {
        string? owner = Json.Read(OwnerPath, Version, record => (string?)record.Required("input_folder"));
        if (owner is not null && Directory.Exists(owner) && !RealPath.Same(owner, inputFolder))
        {
            throw new BadInputException(
                path, $"it holds the campaign of another folder, {owner}.", "Choose another output with -o.");
        }
    }

    /// <summary>Joins the runs that work here, unless their settings differ: those would undo each other's results.</summary>
    public IDisposable Join(string inputFolder, string settingsKey, CancellationToken cancellation)
    {
        try
        {
            Directory.CreateDirectory(LocksFolder);
            using var entrance = FileLock.Take(LockPath("/entrance"), cancellation);
            RefuseOtherInput(inputFolder);
            string ours = Path.Combine(LocksFolder, RunLockPrefix + settingsKey);
            foreach (string other in Directory.GetFiles(LocksFolder, $"{RunLockPrefix}*").Where(file => file != ours))
            {
                using var ended = FileLock.TryTake(other) ?? throw new BadInputException(
                    path, "a campaign with other settings is running here.", "Wait for it, or choose another output with -o.");
            }
            Json.Write(new JsonObject { [Json.VersionKey] = Version, ["input_folder"] = RealPath.Of(inputFolder) }, OwnerPath);
            return FileLock.Share(ours);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                path, $"cannot be written ({error.Message.TrimEnd('.')}).", "Free some space, or choose another output.", error);
        }
    }
}
