using System.Globalization;
using FtirCube.Cubes.Metadata;

namespace FtirCube.Cubes.Profiles;

/// <summary>Writes values as lines that can be added to a profile. Numbers keep every digit: round them first.</summary>
internal static class ProfileLines
{
    /// <summary>A line for each attribute that is known, maps aside.</summary>
    public static IEnumerable<string> Of(CubeAttributes attributes) =>
        AttributeValues.Of(attributes).Select(pair => pair.Value switch
        {
            double number => Line(pair.Key, number),
            double[] numbers => Line(pair.Key, numbers),
            var text => Line(pair.Key, (string)text),
        });

    public static string Line(string key, double number) => $"{key} = {Number(number)}";

    public static string Line(string key, IEnumerable<double> numbers) =>
        $"{key} = [{string.Join(", ", numbers.Select(Number))}]";

    public static string Line(string key, string text) => $"{key} = {Quote(text)}";

    /// <summary>For a map that is kept in a file, whose path counts from the profile's folder.</summary>
    public static string FileLine(string key, string path) => $"{key} = {{ file = {Quote(path)} }}";

    public static string Quote(string text) => $"\"{string.Concat(text.Select(Escape))}\"";

    private static string Escape(char letter) => letter switch
    {
        '"' or '\\' => $"\\{letter}",
        _ when char.IsControl(letter) => $"\\u{(int)letter:X4}",
        _ => letter.ToString(),
    };

    private static string Number(double number) =>
        number.ToString(CultureInfo.InvariantCulture).Replace("Infinity", "inf", StringComparison.Ordinal).ToLowerInvariant();
}
