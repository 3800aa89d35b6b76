using FtirCube.Calibration;
using FtirCube.Results;

namespace FtirCube.Campaigns;

/// <summary>How outputs are written, which lets the package of reports add pictures and pages to them.</summary>
/// <param name="Scene">Fills a folder. It removes result.h5 first, and writes it last.</param>
internal sealed record CampaignWriters(Action<SceneResult, string> Scene)
{
    public static CampaignWriters Plain { get; } = new((result, folder) => result.Save(folder)) { WritesReports = false };

    public bool WritesReports { get; private init; } = true;

    /// <summary>Writes what goes beside a calibration's file, before that appears.</summary>
    public Action<CalibrationDescription, string> BesideCalibration { get; init; } = (_, _) => { };

    /// <summary>Writes what goes beside the merged files, into the output folder.</summary>
    public Action<CampaignOverview, string> BesideSummary { get; init; } = (_, _) => { };

    /// <summary>What a reader of the report should know about the view that has the most scenes.</summary>
    public Func<CampaignView, IEnumerable<Warning>> Caveats { get; init; } = _ => [];
}
