using System.Globalization;
using FtirCube.Text;

namespace FtirCube.Cubes.Metadata;

/// <summary>Reads the time of a recording: ISO 8601, in UTC unless it names a zone, or a count from an epoch.</summary>
internal static class TimeText
{
    /// <summary>2061 if counted from 1970, and 1995 if counted from 1904, as LabVIEW does.</summary>
    private const double FirstLabViewSeconds = 2.9e9;

    private static readonly DateTimeOffset LabViewEpoch = new(1904, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static DateTimeOffset Read(StatedValue stated, CubeSettings settings)
    {
        // A log of each frame's time stands for its middle.
        string text = stated.Value.Texts is [_, ..] texts ? texts[texts.Length / 2] : "";
        if (Parse(text) is { } time)
        {
            return time;
        }
        double count = stated.Value.Numbers is { } numbers && stated.IsList ? Statistics.Median(numbers)
            : NumberText.TryParse(text, out double number) ? number : double.NaN;
        if (stated.Value.Units?.Split(" since ") is [var unit, var epoch])
        {
            return Parse(epoch) is { } start && start.ToUnixTimeMilliseconds() / 1e3 + count * Seconds(unit) is > 0 and < 1e10 and var unix
                ? DateTimeOffset.UnixEpoch.AddSeconds(unix)
                : throw stated.Wrong($"a time in {stated.Value.Units}");
        }
        if (count is not (> 1e8 and < 1e10))
        {
            throw stated.Wrong("an ISO 8601 time, such as 2026-06-01T12:00:00Z");
        }
        if (count < FirstLabViewSeconds)
        {
            return DateTimeOffset.UnixEpoch.AddSeconds(count);
        }
        settings.Warn(WarningCode.AttributeAssumed,
            $"{stated.Key} is {stated.Value}, which is taken as seconds since 1904, as LabVIEW counts them.");
        return LabViewEpoch.AddSeconds(count);
    }

    /// <summary>Dates such as 01/02/2026 are ambiguous, and give null.</summary>
    private static DateTimeOffset? Parse(string text)
    {
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal;
        string[] withoutHyphens = ["yyyyMMdd'T'HHmmss.FFFFFFFK", "yyyyMMdd'T'HHmmK"];
        text = text.Trim().ToUpperInvariant().Replace("UTC", "", StringComparison.Ordinal).TrimEnd();
        return (text is [_, _, _, _, '-' or '/', ..] && text[..4].All(char.IsAsciiDigit) && text.Count(letter => letter == text[4]) >= 2
                && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, Utc, out var time))
            || DateTimeOffset.TryParseExact(text, withoutHyphens, CultureInfo.InvariantCulture, Utc, out time)
            ? time
            : null;
    }

    private static double Seconds(string unit) => unit.Trim().TrimEnd('s').ToUpperInvariant() switch
    {
        "NANOSECOND" => 1e-9,
        "MICROSECOND" => 1e-6,
        "MILLISECOND" => 1e-3,
        "SECOND" or "SEC" => 1,
        "MINUTE" => 60,
        "HOUR" => 3600,
        "DAY" => 86_400,
        _ => double.NaN,
    };
}
