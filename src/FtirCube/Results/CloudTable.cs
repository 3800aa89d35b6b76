using System.Text.Json.Nodes;
using FtirCube.Detection;
using FtirCube.Text;

namespace FtirCube.Results;

/// <summary>Clouds as rows, with the same names in CSV and in JSON. A scene's clouds are numbered from 1.</summary>
internal static class CloudTable
{
    public const string Name = "clouds.csv";

    private static readonly (string Name, Func<Cloud, double?> Value)[] Measures =
    [
        ("centroid_y", cloud => cloud.CentroidY),
        ("centroid_x", cloud => cloud.CentroidX),
        ("width_mrad", cloud => cloud.WidthMrad),
        ("height_mrad", cloud => cloud.HeightMrad),
        ("peak_column_ppm_m", cloud => cloud.PeakColumnPpmM),
        ("mean_column_ppm_m", cloud => cloud.MeanColumnPpmM),
        ("confidence_sigma", cloud => cloud.ConfidenceSigma),
        ("width_m", cloud => cloud.WidthM),
        ("height_m", cloud => cloud.HeightM),
        ("mass_kg", cloud => cloud.MassKg),
        ("mass_uncertainty_kg", cloud => cloud.MassUncertaintyKg),
    ];

    public static IEnumerable<string> Headers =>
        ["cloud", "substance", "pixels", .. Measures.Select(measure => measure.Name), "touches_edge", "warmer_than_air",
            "gas_temperature_k", "gas_temperature_source", "candidates"];

    public static void Write(IReadOnlyList<Cloud> clouds, string path) => Csv.Write(path, Headers, Rows(clouds));

    public static IEnumerable<object?[]> Rows(IReadOnlyList<Cloud> clouds) => clouds.Select(object?[] (cloud, index) =>
    [
        index + 1, cloud.Substance, cloud.Pixels, .. Measures.Select(measure => Json.Number(measure.Value(cloud))),
        cloud.TouchesEdge, cloud.WarmerThanAir, Json.Number(cloud.GasTemperatureK), Names.Of(cloud.GasTemperatureSource),
        string.Join("; ", cloud.Candidates.Select(gas => FormattableString.Invariant($"{gas.Substance} {gas.Probability:0.00}"))),
    ]);

    public static JsonArray ToJson(IReadOnlyList<Cloud> clouds) =>
        new([.. clouds.Select((cloud, index) => ToJson(cloud, index + 1))]);

    public static Cloud FromJson(JsonNode? row) => new()
    {
        Substance = (string)row.Required("substance")!,
        Pixels = (int)row.Required("pixels"),
        CentroidY = (double)row.Required("centroid_y"),
        CentroidX = (double)row.Required("centroid_x"),
        WidthMrad = (double?)row!["width_mrad"],
        HeightMrad = (double?)row["height_mrad"],
        PeakColumnPpmM = (double?)row["peak_column_ppm_m"],
        MeanColumnPpmM = (double?)row["mean_column_ppm_m"],
        ConfidenceSigma = (double?)row["confidence_sigma"] ?? double.NaN,
        WidthM = (double?)row["width_m"],
        HeightM = (double?)row["height_m"],
        MassKg = (double?)row["mass_kg"],
        MassUncertaintyKg = (double?)row["mass_uncertainty_kg"],
        TouchesEdge = (bool)row.Required("touches_edge"),
        WarmerThanAir = (bool?)row["warmer_than_air"] ?? false,
        GasTemperatureK = (double?)row["gas_temperature_k"],
        GasTemperatureSource = Enum.Parse<GasTemperatureSource>((string?)row["gas_temperature_source"] ?? "air", ignoreCase: true),
        Candidates = [.. (row["candidates"]?.AsArray() ?? []).Select(gas =>
            new GasOdds((string)gas.Required("substance")!, (double)gas.Required("probability")))],
    };

    public static JsonObject ToJson(Cloud cloud, int number)
    {
        var row = new JsonObject { ["cloud"] = number, ["substance"] = cloud.Substance, ["pixels"] = cloud.Pixels };
        foreach (var (name, value) in Measures)
        {
            row[name] = Json.Number(value(cloud));
        }
        row["touches_edge"] = cloud.TouchesEdge;
        row["warmer_than_air"] = cloud.WarmerThanAir;
        row["gas_temperature_k"] = Json.Number(cloud.GasTemperatureK);
        row["gas_temperature_source"] = Names.Of(cloud.GasTemperatureSource);
        row["candidates"] = Json.Array(cloud.Candidates, gas =>
            new JsonObject { ["substance"] = gas.Substance, ["probability"] = Math.Round(gas.Probability, 3) });
        return row;
    }
}
