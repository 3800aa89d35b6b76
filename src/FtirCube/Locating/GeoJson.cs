using System.Text.Json.Nodes;
using FtirCube.Results;

namespace FtirCube.Locating;

/// <summary>The parts of our GeoJSON files (RFC 7946). The property "kind" tells their features apart.</summary>
internal static class GeoJson
{
    public const int Version = 1;

    public static JsonObject Collection(
        IEnumerable<JsonObject> features, IReadOnlyList<Warning> warnings, Provenance provenance) => new JsonObject
        {
            ["type"] = "FeatureCollection",
            [Json.VersionKey] = Version,
            ["features"] = new JsonArray([.. features]),
            ["provenance"] = Json.Of(provenance),
        }.WithWarnings(warnings);

    public static JsonObject Feature(string kind, string shape, JsonArray coordinates, JsonObject properties)
    {
        properties.Insert(0, "kind", kind);
        return new()
        {
            ["type"] = "Feature",
            ["geometry"] = new JsonObject { ["type"] = shape, ["coordinates"] = coordinates },
            ["properties"] = properties,
        };
    }

    public static JsonObject Of(Station station, int number) => Feature("station", "Point", Of(station.Position), new()
    {
        ["station"] = number,
        ["azimuth_deg"] = station.AzimuthDegrees,
        ["elevation_deg"] = station.ElevationDegrees,
    });

    /// <summary>Longitude, latitude and height, to about a centimetre.</summary>
    public static JsonArray Of(GeoPosition position) =>
        new(Math.Round(position.LongitudeDegrees, 7), Math.Round(position.LatitudeDegrees, 7), Math.Round(position.HeightM, 2));
}
