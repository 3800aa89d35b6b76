using FtirCube.Reports;
using FtirCube.Results;
using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Cli.Printing;

/// <summary>Tells the user what a scene shows, and where its results are.</summary>
internal static class ScenePrinter
{
    /// <summary>A column that no cloud has a cell for is left out.</summary>
    private static readonly (string Header, Func<Cloud, string?> Cell)[] CloudColumns =
    [
        ("gas", cloud => cloud.Substance),
        ("pixels", cloud => Names.Of(cloud.Pixels)),
        ("centre (y, x)", cloud => Invariant($"{cloud.CentroidY:0}, {cloud.CentroidX:0}")),
        ("peak ppm*m", cloud => Rounding.Significant(cloud.PeakColumnPpmM)),
        ("mean ppm*m", cloud => Rounding.Significant(cloud.MeanColumnPpmM)),
        ("sigma", cloud => Invariant($"{cloud.ConfidenceSigma:0}")),
        ("width x height (m)", cloud => cloud.WidthM is null ? null : Invariant($"{cloud.WidthM:0.#} x {cloud.HeightM:0.#}")),
        ("mass (g)", cloud => cloud.MassKg is null ? null : Rounding.WithUncertainty(1000 * cloud.MassKg, 1000 * cloud.MassUncertaintyKg)),
        ("gas temperature", CloudRemarks.Temperature),
        ("may be", CloudRemarks.Candidates),
    ];

    public static void Print(SceneResult result, string folder, Terminal terminal)
    {
        const int MostClouds = 12;
        Cloud[] shown = [.. result.Clouds.Take(MostClouds)];
        if (shown is [])
        {
            terminal.Line($"No cloud of {Listing.Of(result.Maps.Select(map => map.Substance))} was found.");
        }
        else
        {
            var columns = Array.FindAll(CloudColumns, column => Array.Exists(shown, cloud => column.Cell(cloud) is not null));
            terminal.Table(shown.Select(cloud => Array.ConvertAll(columns, column => column.Cell(cloud) ?? "-"))
                .Prepend(Array.ConvertAll(columns, column => column.Header)));
        }
        if (result.Clouds.Count > MostClouds)
        {
            terminal.Line($"and {result.Clouds.Count - MostClouds} more.");
        }
        foreach (string note in CloudRemarks.Notes(shown))
        {
            terminal.Line(note);
        }
        foreach (var feature in result.Unidentified)
        {
            terminal.Line(
                $"Unidentified: a feature at {feature.PeakPerCm:0} cm-1 in {feature.Pixels} pixels around {feature.CentroidY:0}, "
                    + $"{feature.CentroidX:0}.");
        }
        terminal.Line();
        terminal.Table(["Maps:", Path.Combine(folder, ResultFile.Name)], ["Report:", Path.Combine(folder, SceneReport.PageName)]);
    }
}
