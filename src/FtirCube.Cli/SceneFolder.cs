using System.Globalization;
using FtirCube.Reports;
using FtirCube.Results;

namespace FtirCube.Cli;

/// <summary>The folder that a scene's results go to, and what the user is told about it.</summary>
internal static class SceneFolder
{
    /// <summary>result.h5 goes first and comes back last, so that its presence means that all files belong together.</summary>
    public static void Write(SceneResult result, string folder)
    {
        ResultFile.Retract(folder);
        SceneReport.Write(result, folder);
        result.Save(folder);
    }

    public static void Describe(SceneResult result, string folder, Terminal terminal)
    {
        const int MostClouds = 12;
        static string Show(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? "-";
        if (result.Clouds.Count == 0)
        {
            terminal.Line($"No cloud of {string.Join(", ", result.Maps.Select(map => map.Substance))} was found.");
        }
        else
        {
            bool sized = result.Record.DistanceM is not null;
            terminal.Table(
            [
                [
                    "gas", "pixels", "centre (y, x)", "peak ppm*m", "mean ppm*m", "sigma",
                    sized ? "width x height (m)" : "", sized ? "mass (g)" : "",
                ],
                .. result.Clouds.Take(MostClouds).Select(cloud => new[]
                {
                    cloud.Substance, Show(cloud.Pixels, "0"), $"{cloud.CentroidY:0}, {cloud.CentroidX:0}",
                    Show(cloud.PeakColumnPpmM, "#,0.##"), Show(cloud.MeanColumnPpmM, "#,0.##"), Show(cloud.ConfidenceSigma, "0"),
                    sized ? $"{Show(cloud.WidthM, "0.#")} x {Show(cloud.HeightM, "0.#")}" : "",
                    sized ? Show(1000 * cloud.MassKg, "#,0.##") : "",
                }),
            ]);
        }
        if (result.Clouds.Count > MostClouds)
        {
            terminal.Line($"and {result.Clouds.Count - MostClouds} more.");
        }
        foreach (var feature in result.GasMaps.Unidentified)
        {
            terminal.Line(
                $"Unidentified: a feature at {feature.PeakPerCm:0} cm-1 in {feature.Pixels} pixels around {feature.CentroidY:0}, "
                    + $"{feature.CentroidX:0}.");
        }
        terminal.Line();
        terminal.Table(["Maps:", Path.Combine(folder, ResultFile.Name)], ["Report:", Path.Combine(folder, SceneReport.PageName)]);
    }
}
