using System.Text.Json.Nodes;
using FtirCube.Results;

namespace FtirCube.Campaigns.Records;

/// <summary>What a finished scene's folder says about itself.</summary>
internal sealed record SceneRecord(string Cube, string Key, bool HasReport, IReadOnlyList<Cloud> Clouds, IReadOnlyList<Warning> Warnings);

/// <summary>
/// What is done and what has failed. There is no central list to keep in step: a scene's summary.json carries the key
/// of all that went into it, and its result.h5, which is written last, says that it is complete.
/// </summary>
internal sealed class WorkRecords(CampaignFolder output)
{
    private const string CubeInput = "campaign_cube", KeySetting = "campaign-key", ReportSetting = "report";

    /// <summary>Adds what <see cref="Read"/> looks for.</summary>
    public static Provenance Sign(Provenance provenance, string cube, string key, bool hasReport)
    {
        var settings = new Dictionary<string, string>(provenance.Settings) { [KeySetting] = key };
        if (!hasReport)
        {
            settings[ReportSetting] = "none";
        }
        return new(new Dictionary<string, string>(provenance.Inputs) { [CubeInput] = cube }, settings);
    }

    /// <summary>The cube that a folder was last written for, even if that work was cut short.</summary>
    public string? OwnerOf(string folder) => ReadSummary(folder)?.Cube;

    /// <summary>Null unless the folder holds a complete and sound result of a campaign, and the summary that belongs to it.</summary>
    public SceneRecord? Read(string folder) =>
        ReadSummary(folder) is { } record && CrashDamage.IsSound(ResultPath(folder), ResultFile.Format, () =>
        {
            using var result = ResultReader.Open(ResultPath(folder));
            return result.Provenance.Settings.GetValueOrDefault(KeySetting) == record.Key;
        }) ? record : null;

    public string ResultPath(string folder) => Path.Combine(output[folder], ResultFile.Name);

    /// <summary>Why the last attempt at the scene or calibration with this key failed, or null.</summary>
    public string? FailureOf(string key) =>
        Json.Read(output.FailurePath(key), CampaignFolder.Version, record => (string?)record.Required("cause"));

    public void RecordFailure(string key, string cause) =>
        Json.Write(new JsonObject { [Json.VersionKey] = CampaignFolder.Version, ["cause"] = cause }, output.FailurePath(key));

    public void ClearFailure(string key)
    {
        if (File.Exists(output.FailurePath(key)))
        {
            File.Delete(output.FailurePath(key));
        }
    }

    private SceneRecord? ReadSummary(string folder) =>
        Json.Read(Path.Combine(output[folder], SummaryFile.Name), SummaryFile.Version, summary => new SceneRecord(
            (string)summary["provenance"].Required("inputs").Required(CubeInput)!,
            (string)summary["provenance"].Required("settings").Required(KeySetting)!,
            summary["provenance"].Required("settings")[ReportSetting] is null,
            [.. summary.Required("clouds").AsArray().Select(CloudTable.FromJson)],
            WarningLists.In(summary)));
}
