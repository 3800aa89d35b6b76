using System.Text.Json.Nodes;
using FtirCube.Corrections;
using FtirCube.Detection;
using FtirCube.Spectra;
using FtirCube.Substances;

namespace FtirCube.Results;

/// <summary>summary.json: what a scene shows and how far to trust it, for programs and for a quick look.</summary>
internal static class SummaryFile
{
    public const string Name = "summary.json";
    public const int Version = 1;

    public static void Write(SceneResult result, string path) => Json.Write(ToJson(result), path);

    public static JsonObject ToJson(SceneResult result)
    {
        var (radiance, maps, record) = (result.Spectra, result.GasMaps, result.Record);
        return new JsonObject
        {
            [Json.VersionKey] = Version,
            ["time"] = Json.Time(radiance.Attributes.Time),
            ["height"] = result.Height,
            ["width"] = result.Width,
            ["unusable_pixels"] = CountUnusable(radiance.Quality),
            ["band_per_cm"] = new JsonArray(Json.Number(radiance.Wavenumbers[0]), Json.Number(radiance.Wavenumbers[^1])),
            ["channels"] = radiance.Channels,
            ["device"] = new JsonObject { ["backend"] = record.Backend, ["name"] = record.DeviceName },
            ["method"] = maps.Method,
            ["transmission"] = result.IsTransmission,
            ["air_temperature_k"] = Json.Number(maps.AirTemperatureK),
            ["air_temperature_source"] = maps.AirTemperatureSource,
            ["off_axis_corrected"] = radiance.Geometry is not null,
            ["pixel_angle_mrad"] = Json.Number(1000 * Frame.Of(radiance).Perspective?.PixelAngleRadians),
            ["distance_m"] = Json.Number(record.DistanceM),
            ["clouds"] = CloudTable.ToJson(result.Clouds),
            [UnidentifiedTable.Key] = UnidentifiedTable.ToJson(maps.Unidentified),
            ["substances"] = Json.Array(maps.Substances, map => Describe(map, record)),
            ["corrections"] = Json.Array(record.Corrections, Describe),
            ["motion"] = record.Motion.ToJson(),
            ["provenance"] = Json.Of(record.Provenance),
        }.WithWarnings(record.Warnings);
    }

    private static JsonObject Describe(SubstanceMap map, ProcessingRecord record)
    {
        var reference = record.References.FirstOrDefault(substance => substance.Name == map.Substance);
        return new()
        {
            ["substance"] = map.Substance,
            ["reference"] = reference?.Source,
            ["reference_amount"] = reference?.Amount switch
            {
                Amount.Measured => "measured",
                Amount.Modelled => "modelled",
                Amount.Approximate => "approximate",
                _ => "unknown",
            },
            ["detected_pixels"] = map.Detected.AsSpan().Count(true),
            ["cannot_see_pixels"] = map.CannotSee.AsSpan().Count(true),
        };
    }

    private static JsonObject Describe(CorrectionRecord correction) => new()
    {
        ["name"] = correction.Name,
        ["ran"] = correction.Ran,
        ["pixels"] = correction.Pixels,
        ["scans"] = correction.Scans,
    };

    private static int CountUnusable(PixelQuality[] quality)
    {
        int count = 0;
        foreach (var flags in quality)
        {
            count += (int)(flags & PixelQuality.DoNotUse);
        }
        return count;
    }
}
