using System.CommandLine;
using System.CommandLine.Parsing;

namespace FtirCube.Cli.Options;

internal static class GivenOptions
{
    /// <summary>The options as they were typed, but for the output, to be stored in a <see cref="Provenance"/>.</summary>
    public static Dictionary<string, string> Of(ParseResult parsed) => parsed.CommandResult.Children.OfType<OptionResult>()
        .Where(given => given.Option.Name != "--output" && given.Tokens.Count > 0)
        .ToDictionary(given => given.Option.Name.TrimStart('-'), given => string.Join(' ', given.Tokens));

    /// <summary>The names of those that the user typed.</summary>
    public static string[] Among(ParseResult parsed, Option[] options) =>
        [.. options.Where(option => parsed.GetResult(option) is { Implicit: false }).Select(option => option.Name)];
}
