using System.Text.Json.Nodes;
using FtirCube.Results;

namespace FtirCube.Locating;

/// <summary>Located clouds as JSON, and as GeoJSON (RFC 7946) for a map.</summary>
internal static class LocationFile
{
    public const int Version = 1;

    public static JsonObject ToJson(Locations locations, Provenance provenance) => new JsonObject
    {
        [Json.VersionKey] = Version,
        ["clouds"] = Json.Array(locations.Clouds, Describe),
        ["provenance"] = Json.Of(provenance),
    }.WithWarnings(locations.Warnings);

    public static JsonObject ToGeoJson(Locations locations, IEnumerable<Station> stations, Provenance provenance) => GeoJson.Collection(
        locations.Clouds.Select(cloud => GeoJson.Feature("cloud", "Point", GeoJson.Of(cloud.Position), Describe(cloud)))
            .Concat(stations.Select((station, index) => GeoJson.Of(station, index + 1))),
        locations.Warnings, provenance);

    private static JsonObject Describe(LocatedCloud cloud)
    {
        var (crossing, position) = (cloud.Crossing, GeoJson.Of(cloud.Position));
        return new()
        {
            ["substance"] = cloud.Substance,
            ["latitude_deg"] = (double?)position[1],
            ["longitude_deg"] = (double?)position[0],
            ["altitude_m"] = (double?)position[2],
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
}
