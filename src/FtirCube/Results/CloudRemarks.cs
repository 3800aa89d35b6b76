using FtirCube.Detection;
using static System.FormattableString;

namespace FtirCube.Results;

/// <summary>What a cloud's numbers rest on, in the words that the console, the pictures and the report share.</summary>
internal static class CloudRemarks
{
    private const string OnTemperature = "Columns and masses rest on the gas's temperature. Where that is unknown there are none, "
        + "and where none is named the gas is taken to be as warm as the air.";

    private const string OnCandidates = "Where other gases fit about as well, each has its probability among the library's gases. "
        + "Columns and masses hold only for the gas that the cloud is named after.";

    /// <summary>Null for gas that is taken to be at the air's temperature, and in transmission.</summary>
    public static string? Temperature(Cloud cloud) => (cloud.GasTemperatureSource, cloud.GasTemperatureK) switch
    {
        (GasTemperatureSource.Given, { } kelvin) => Invariant($"{kelvin:0.#} K, given"),
        (GasTemperatureSource.Fitted, { } kelvin) => Invariant($"{kelvin:0} K, fitted"),
        (GasTemperatureSource.Unknown, _) => cloud.WarmerThanAir ? "unknown, above the air's" : "unknown",
        _ => null,
    };

    /// <summary>Null if only one gas fits.</summary>
    public static string? Candidates(Cloud cloud) => cloud.Candidates is [] ? null
        : string.Join(", ", cloud.Candidates.Select(gas => Invariant($"{gas.Substance} {100 * gas.Probability:0} %")));

    /// <summary>To stand under a table of these clouds.</summary>
    public static IEnumerable<string> Notes(IReadOnlyList<Cloud> clouds) =>
    [
        .. clouds.Any(cloud => Temperature(cloud) is not null) ? [OnTemperature] : Array.Empty<string>(),
        .. clouds.Any(cloud => Candidates(cloud) is not null) ? [OnCandidates] : Array.Empty<string>(),
    ];
}
