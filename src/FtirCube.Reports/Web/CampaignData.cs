using System.Text.Json;
using FtirCube.Campaigns;
using FtirCube.Flux;

namespace FtirCube.Reports.Web;

/// <summary>
/// The data of a campaign's page. Scenes are written as parallel arrays, which stay small for thousands of them.
/// </summary>
internal static class CampaignData
{
    private const int BackdropBytes = 600_000, HistoryBlocks = 1_000_000;

    public static void Write(Utf8JsonWriter json, CampaignOverview campaign, GasColours colours)
    {
        string folder = campaign.Provenance.Inputs.GetValueOrDefault("folder", "campaign");
        json.WriteString("name", Path.GetFileName(Path.TrimEndingDirectorySeparator(folder)));
        json.WriteTexts("substances", campaign.Substances);
        json.WriteTexts("warnings", campaign.Warnings.Texts());
        json.WriteTexts("missing", campaign.Missing);
        json.WriteProvenance(campaign.Provenance);
        json.WriteObjects("failures", campaign.Failures, failure =>
        {
            json.WriteString("cube", failure.Cube);
            json.WriteString("cause", failure.Cause);
        });
        WriteScenes(json, campaign);
        json.WriteBoolean("transmission", campaign.IsTransmission);
        WriteViews(json, campaign.Views, campaign.IsTransmission);
        WritePlumes(json, campaign);
        CampaignFrames.Write(json, campaign, colours);
    }

    private static void WriteScenes(Utf8JsonWriter json, CampaignOverview campaign)
    {
        var viewNumbers = campaign.Views.Index().ToDictionary(view => view.Item.Name, view => view.Index);
        var scenes = campaign.Scenes;
        json.WriteStartObject("scenes");
        json.WriteTexts("cube", scenes.Select(scene => scene.Cube));
        json.WriteTexts("folder", scenes.Select(scene => scene.Folder));
        json.WriteNumbers("time", scenes.Select(scene => scene.Time?.ToUnixTimeMilliseconds() ?? double.NaN));
        json.WriteNumbers("view", scenes.Select(scene => (double)viewNumbers.GetValueOrDefault(scene.View, -1)));
        json.WriteNumbers("warnings", scenes.Select(scene => (double)scene.Warnings));
        json.WriteEndObject();
    }

    /// <summary>Those with the highest rates, and then those that were seen most often.</summary>
    private static void WritePlumes(Utf8JsonWriter json, CampaignOverview campaign)
    {
        const int mostPlumes = 200;
        var sceneNumbers = campaign.Scenes.Index().ToDictionary(scene => scene.Item.Folder, scene => (double)scene.Index);
        json.WriteNumber("plumeCount", campaign.Plumes.Count);
        var ranked = campaign.Plumes.OrderByDescending(plume => (plume.Rate?.KgPerH, plume.Sightings.Count));
        json.WriteObjects("plumes", ranked.Take(mostPlumes), plume =>
        {
            var (rate, sightings) = (plume.Rate, plume.Sightings);
            json.WriteNumber("number", plume.Number);
            json.WriteString("gas", plume.Substance);
            json.WriteNumbers("source", [plume.Source.X, plume.Source.Y]);
            json.WriteBoolean("sourceInView", plume.IsSourceInView);
            json.WriteFinite("direction", Plume.DegreesOf(plume.Heading));
            json.WriteFinite("rate", rate?.KgPerH);
            json.WriteFinite("share", rate?.Share);
            json.WriteNumbers("parts", rate?.Parts.Select(part => part.Share) ?? []);
            json.WriteFinite("speed", rate?.SpeedMPerS);
            json.WriteFinite("releasedKg", plume.ReleasedKg);
            json.WriteNumber("observedS", plume.ObservedS);
            json.WriteString("obstacle", plume.Obstacle?.Reason);
            json.WriteNumbers("scenes", sightings.Select(sighting => sceneNumbers[sighting.Scene.Name]));
            json.WriteNumbers("rates", sightings.Select(sighting => JsonParts.Shortened(sighting.Rate?.KgPerH)));
            json.WriteNumbers("uncertainties", sightings.Select(sighting => JsonParts.Shortened(sighting.Rate?.UncertaintyKgPerH)));
        });
    }

    private static void WriteViews(Utf8JsonWriter json, IReadOnlyList<CampaignView> views, bool isTransmission)
    {
        int histories = views.Where(view => view.Scenes > 1).Sum(view => view.Gases.Count);
        json.WriteObjects("views", views, view =>
        {
            var grid = BlockGrid.AtMost(view.Height, view.Width, HistoryBlocks / 2 / Math.Max(1, histories));
            json.WriteString("name", view.Name);
            json.WriteNumber("height", view.Height);
            json.WriteNumber("width", view.Width);
            json.WriteNumber("scenes", view.Scenes);
            json.WriteBackdrop(view.BackgroundLevel, isTransmission, view.Height, view.Width, BackdropBytes / views.Count);
            json.WriteObjects("histories", view.Scenes > 1 ? view.Gases : [], gas => WriteHistory(json, gas, grid));
        });
    }

    private static void WriteHistory(Utf8JsonWriter json, GasHistory gas, BlockGrid grid)
    {
        var seen = Enumerable.Range(0, gas.SeenFraction.Length).Where(pixel => gas.SeenFraction[pixel] > 0);
        int[]? pixels =
            grid.Step == 1 ? null : grid.Favouring(grid.Centres(pixel => gas.SeenFraction[pixel] >= 0), seen, gas.PeakColumn);
        float[] peaks = BlockGrid.Pick(gas.PeakColumn, pixels), fractions = BlockGrid.Pick(gas.SeenFraction, pixels);
        json.WriteString("gas", gas.Substance);
        json.WriteNumber("step", grid.Step);
        json.WriteLayer("peak", peaks, Quantizer.Spanning(peaks, octaves: 7), sparse: true);

        // Two bytes, so that once in ten thousand cubes is not rounded to never.
        json.WriteLayer(
            "seen", fractions, Quantizer.Spanning(fractions, octaves: 7) with { Low = 0 }, sparse: true, bytesPerValue: 2);
    }
}
