using System.Text.Json.Nodes;
using FtirCube.Campaigns.Records;
using FtirCube.Flux;
using FtirCube.Hdf5;
using FtirCube.Results;
using FtirCube.Text;

namespace FtirCube.Campaigns.Merging;

/// <summary>The files that sum up a campaign: the tables of clouds and plumes, each view's maps, and campaign.json.</summary>
internal static class CampaignFiles
{
    public static FileFormat ViewFormat { get; } = new("view", 1);

    public static void Write(CampaignOverview overview, CampaignFolder output)
    {
        var owners = (
            from plume in overview.Plumes
            from sighting in plume.Sightings
            from cloud in sighting.Clouds
            select KeyValuePair.Create((sighting.Scene.Name, cloud), (int?)plume.Number)).ToDictionary();
        var rows = overview.Scenes.SelectMany(scene => CloudTable.Rows(scene.Clouds).Select(object?[] (cloud, index) =>
            [scene.Time, scene.Cube, scene.Folder, scene.View, .. cloud, owners.GetValueOrDefault((scene.Folder, index + 1))]));
        Csv.Write(output[CloudTable.Name], ["time", "cube", "folder", "view", .. CloudTable.Headers, "plume"], rows);
        PlumeTable.Write(overview.Plumes, output.Root);
        foreach (var view in overview.Views)
        {
            WriteView(view, overview, output.ViewPath(view.Name));
        }
        RemoveStaleViews(overview.Views.Count, output);
        Json.Write(ToJson(overview), output[CampaignFolder.SummaryName]);
    }

    public static JsonObject ToJson(CampaignOverview overview) => PlumeTable.AddTo(Describe(overview), overview.Plumes, withScenes: false);

    public static JsonArray ToJson(IEnumerable<CampaignFailure> failures) =>
        Json.Array(failures, failure => new JsonObject { ["cube"] = failure.Cube, ["cause"] = failure.Cause });

    private static JsonObject Describe(CampaignOverview overview) => new JsonObject
    {
        [Json.VersionKey] = CampaignFolder.Version,
        ["failures"] = ToJson(overview.Failures),
        ["missing"] = Json.Array(overview.Missing),
        ["substances"] = Json.Array(overview.Substances),
        ["views"] = Json.Array(overview.Views, view => new JsonObject { ["view"] = view.Name, ["scenes"] = view.Scenes }),
        ["scenes"] = Json.Array(overview.Scenes, scene => new JsonObject
        {
            ["cube"] = scene.Cube,
            ["folder"] = scene.Folder,
            ["time"] = Json.Time(scene.Time),
            ["view"] = scene.View,
            ["clouds"] = scene.Clouds.Count,
            ["warnings"] = scene.Warnings,
        }),
        ["provenance"] = Json.Of(overview.Provenance),
    }.WithWarnings(overview.Warnings);

    private static void RemoveStaleViews(int views, CampaignFolder output)
    {
        for (int index = views; File.Exists(output.ViewPath(ViewSorter.NameOf(index))); index++)
        {
            File.Delete(output.ViewPath(ViewSorter.NameOf(index)));
        }
    }

    private static void WriteView(CampaignView view, CampaignOverview overview, string path)
    {
        using var file = new Hdf5Output(path, ViewFormat, overview.Provenance);
        file.Attributes.Set("scenes", view.Scenes);
        file.AddDimension("y", view.Height);
        file.AddDimension("x", view.Width);
        var (level, units) = overview.IsTransmission ? (ResultFile.SourceLevel, "1") : ("background_temperature", "K");
        file.Write<float>(level, view.BackgroundLevel, units, "y", "x");
        if (view.Gases.Count > 0)
        {
            file.AddCoordinate("substance", [.. view.Gases.Select(gas => gas.Substance)]);
            var peaks = file.Reserve<float>("peak_column", ResultFile.ColumnUnits, "substance", "y", "x");
            var fractions = file.Reserve<float>("seen_fraction", "1", "substance", "y", "x");
            foreach (var (index, gas) in view.Gases.Index())
            {
                peaks.Write<float>((long)index * gas.PeakColumn.Length, gas.PeakColumn);
                fractions.Write<float>((long)index * gas.SeenFraction.Length, gas.SeenFraction);
            }
        }
        file.Commit();
    }
}
