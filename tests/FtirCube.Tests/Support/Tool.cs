using System.Globalization;
using System.Text.Json.Nodes;
using FtirCube.Cli;

namespace FtirCube.Tests.Support;

/// <summary>Runs ftircube commands in this process.</summary>
internal static class Tool
{
    public static (int Code, string Output, string Error) Attempt(params object[] arguments)
    {
        using StringWriter output = new(), error = new();
        string[] words = [.. arguments.Select(argument => Convert.ToString(argument, CultureInfo.InvariantCulture))];
        int code = Program.Run(words, new Terminal(output, error));
        return (code, output.ToString(), error.ToString());
    }

    public static string Run(params object[] arguments)
    {
        var (code, output, error) = Attempt(arguments);
        Assert.True(code == ExitCode.Done, $"Exit code {code}: {error}");
        return output;
    }

    public static JsonNode Ask(params object[] arguments) => JsonNode.Parse(Run([.. arguments, "--json"]));

    /// <summary>Asserts exit code 2 without a stack trace, and returns the message.</summary>
    public static string Refusal(params object[] arguments)
    {
        var (code, _, error) = Attempt(arguments);
        Assert.True(code == ExitCode.BadInput, $"Exit code {code}: {error}");
        Assert.DoesNotContain("   at ", error);
        return error;
    }
}
