using FtirCube.Exchange;
using FtirCube.Reports.Pictures;
using FtirCube.Reports.Plotting;
using FtirCube.Reports.Web;
using FtirCube.Results;

namespace FtirCube.Reports;

/// <summary>Writes what people look at for one scene: a picture of each gas found, one of all clouds, and a web page.</summary>
internal static class SceneReport
{
    public const string PageName = ReportFiles.PageName;
    public const string OverviewName = "clouds.png";

    public static void Write(SceneResult scene, string folder)
    {
        var found = FoundGas.In(scene);
        var pictures = new ScenePictures(scene);
        var files = new ReportFiles(folder);
        files.Add(PageName, path => Page.Scene.Write(path, json => SceneData.Write(json, scene, found)));
        files.Add(OverviewName, path => pictures.WriteOverview(path, found));
        foreach (var (gas, stem) in found.Zip(FileNames.Distinct(found.Select(gas => gas.Map.Substance))))
        {
            files.Add($"{ReportFiles.GasPrefix}{stem}.png", path => pictures.WriteGas(path, gas));
        }
        files.RemoveStalePictures();
        files.Write();
    }

    /// <summary>
    /// Loads the graphics library, fonts and page, which otherwise delays the first report. Safe on any thread.
    /// </summary>
    public static void WarmUp()
    {
        float[] values = [1, 2];
        var overlay = Overlay.FromZero([0], values, "0", ColourScale.Plasma);
        Charts.Write(Stream.Null, "0", [new CloudPanel(new(values, 1, 2, _ => true), overlay) { CannotSee = [false, true] }], 2);
        Page.Scene.Write(Stream.Null, json => json.WriteLayer("warm", values, new(0, 1), sparse: true));
    }
}
