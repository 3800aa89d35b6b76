using FtirCube.Calibration;
using FtirCube.Campaigns;
using FtirCube.Reports.Pictures;
using FtirCube.Results;

namespace FtirCube.Reports;

/// <summary>Adds pictures and web pages to what FtirCube saves, as the command line does.</summary>
public static class Reporting
{
    /// <summary>Saves a result as <see cref="SceneResult.Save"/> does, with report.html and pictures of the clouds.</summary>
    /// <param name="photo">Lies under the clouds.</param>
    /// <exception cref="BadInputException">The folder cannot be written.</exception>
    /// <exception cref="ObjectDisposedException">The radiance, which the report shows, has been freed.</exception>
    public static void SaveWithReport(this SceneResult result, string folder, Photograph? photo = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        ObjectDisposedException.ThrowIf(result.IsDisposed, result);
        var caveats = photo?.Caveats(result.Height, result.Width) ?? [];
        var shown = result.With(result.Record with { Warnings = [.. result.Record.Warnings, .. caveats] });

        // result.h5 goes first and comes back last, so that its presence means that all files belong together.
        ResultFile.Retract(folder);
        SceneReport.Write(shown, folder, photo);
        shown.Save(folder);
    }

    /// <summary>Writes a PNG picture of a calibration's gain, offset and noise.</summary>
    /// <exception cref="BadInputException">The file cannot be written.</exception>
    public static void SavePicture(this RadiometricCalibration calibration, string path)
    {
        ArgumentNullException.ThrowIfNull(calibration);
        CalibrationPicture.Draw(calibration.Description, path);
    }

    /// <summary>The same options, with a report of each scene and of the whole campaign, and a picture of each calibration.</summary>
    /// <param name="photo">Lies under the clouds in the campaign's report, in the view that has the most scenes.</param>
    public static CampaignOptions WithReports(this CampaignOptions options, Photograph? photo = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        return options with
        {
            Writers = new((result, folder) => result.SaveWithReport(folder))
            {
                BesideCalibration = (calibration, path) => CalibrationPicture.Draw(calibration, CalibrationPicture.PathBeside(path)),
                BesideSummary = (overview, folder) => CampaignReport.Write(overview, folder, photo),
                Caveats = view => photo?.Caveats(view.Height, view.Width) ?? [],
            },
        };
    }
}
