using System.Text.Json.Nodes;
using FtirCube.Results;

namespace FtirCube.Locating;

/// <summary>Located clouds as JSON, and as GeoJSON (RFC 7946) for a map.</summary>
internal static class LocationFile
{
    public const int Version = 1;

    public static JsonObject ToJson(Locations locations, Provenance provenance) => new()
    {
        [Json.VersionKey] = Version,
        ["clouds"] = Json.Array(locations.Clouds, Describe),
        ["warnings"] = Json.Array(locations.Warnings),
        ["provenance"] = Json.Of(provenance),
    };

    public static JsonObject ToGeoJson(Locations locations, IEnumerable<Station> stations, Provenance provenance) => new()
    {
        ["type"] = "FeatureCollection",
        [Json.VersionKey] = Version,
        ["features"] = new JsonArray(
        [
            .. locations.Clouds.Select(cloud => Feature("cloud", cloud.Position, Describe(cloud))),
            .. stations.Select((station, index) => Feature("station", station.Position, new()
            {
                ["station"] = index + 1,
                ["azimuth_deg"] = station.AzimuthDegrees,
                ["elevation_deg"] = station.ElevationDegrees,
            })),
        ]),
        ["warnings"] = Json.Array(locations.Warnings),
        ["provenance"] = Json.Of(provenance),
    };

    private static JsonObject Feature(string kind, GeoPosition position, JsonObject properties)
    {
        properties.Insert(0, "kind", kind);
        var (latitude, longitude, height) = Rounded(position);
        return new()
        {
            ["type"] = "Feature",
            ["geometry"] = new JsonObject { ["type"] = "Point", ["coordinates"] = new JsonArray(longitude, latitude, height) },
            ["properties"] = properties,
        };
    }

    private static JsonObject Describe(LocatedCloud cloud)
    {
        var (crossing, position) = (cloud.Crossing, Rounded(cloud.Position));
        return new()
        {
            ["substance"] = cloud.Substance,
            ["latitude_deg"] = position.LatitudeDegrees,
            ["longitude_deg"] = position.LongitudeDegrees,
            ["altitude_m"] = position.HeightM,
            ["position_uncertainty_m"] = Json.Number(crossing.PointUncertaintyM),
            ["cloud_numbers"] = new JsonArray(crossing.First.Number, crossing.Second.Number),
            ["range_m"] = Pair(crossing.FirstRangeM, crossing.SecondRangeM),
            ["range_uncertainty_m"] = Pair(crossing.FirstRangeUncertaintyM, crossing.SecondRangeUncertaintyM),
            ["crossing_angle_deg"] = Json.Number(crossing.AngleDegrees),
            ["miss_distance_m"] = Json.Number(crossing.MissM),
            ["seen_width_m"] = Pair(cloud.First.WidthM, cloud.Second.WidthM),
            ["width_m"] = Json.Number(cloud.WidthM),
            ["height_m"] = Json.Number(cloud.HeightM),
            ["mean_concentration_ppm"] = Json.Number(cloud.MeanConcentrationPpm),
            ["mean_concentration_uncertainty_ppm"] = Json.Number(cloud.MeanConcentrationUncertaintyPpm),
            ["mass_kg"] = Json.Number(cloud.MassKg),
            ["mass_uncertainty_kg"] = Json.Number(cloud.MassUncertaintyKg),
        };
    }

    private static JsonArray Pair(double? first, double? second) => new(Json.Number(first), Json.Number(second));

    /// <summary>To about a centimetre.</summary>
    private static GeoPosition Rounded(GeoPosition position) =>
        new(Math.Round(position.LatitudeDegrees, 7), Math.Round(position.LongitudeDegrees, 7), Math.Round(position.HeightM, 2));
}
