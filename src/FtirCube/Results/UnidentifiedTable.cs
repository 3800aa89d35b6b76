using System.Text.Json.Nodes;
using FtirCube.Detection;

namespace FtirCube.Results;

/// <summary>Unidentified features as JSON, in summary.json and in result.h5.</summary>
internal static class UnidentifiedTable
{
    public const string Key = "unidentified";

    public static JsonArray ToJson(IEnumerable<UnidentifiedFeature> features) => Json.Array(features, feature => new JsonObject
    {
        ["pixels"] = feature.Pixels,
        ["centroid_y"] = Json.Number(feature.CentroidY),
        ["centroid_x"] = Json.Number(feature.CentroidX),
        ["peak_per_cm"] = Json.Number(feature.PeakPerCm),
        ["confidence_sigma"] = Json.Number(feature.ConfidenceSigma),
    });

    public static UnidentifiedFeature FromJson(JsonNode? row)
    {
        double Number(string key) => (double?)row?[key] ?? double.NaN;
        return new(
            (int)row.Required("pixels"), Number("centroid_y"), Number("centroid_x"), Number("peak_per_cm"), Number("confidence_sigma"));
    }
}
