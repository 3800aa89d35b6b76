using System.CommandLine;
using FtirCube.Text;

namespace FtirCube.Cli.Options;

/// <summary>Options that mean the same on every command that has them.</summary>
internal static class SharedOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON document, and nothing else, on standard output." };

    public static Option<string> Output(string description, bool required = true) =>
        new("--output", "-o") { Description = description, Required = required, HelpName = "PATH" };

    public static Option<string> Instrument() =>
        new("--instrument")
        {
            Description = "A profile that describes a foreign layout, and supplies or overrides attributes.",
            HelpName = "FILE.toml",
        };

    public static Option<string> RadianceUnit() =>
        new("--radiance-unit")
        {
            Description = "For spectra whose file names none: microflick, W/(m2 sr um), W/(m2 sr cm-1), K, counts and the like.",
            HelpName = "UNIT",
        };

    public static Option<string[]> Library() =>
        new("--library")
        {
            Description = "Reference spectra, files or folders, in place of the built-in ones. Repeatable.",
            HelpName = "PATH",
        };

    public static Option<string> Substances() =>
        new("--substances") { Description = "The gases to look for. Default: the whole library.", HelpName = "A,B" };

    /// <summary>A number above zero or, for an uncertainty, from zero up.</summary>
    public static Option<double?> Measure(string name, string unit, string description)
    {
        var option = new Option<double?>(name) { HelpName = unit, Description = description };
        bool mayBeZero = name.EndsWith("-uncertainty", StringComparison.Ordinal);
        option.CustomParser = given =>
        {
            if (!NumberText.TryParse(given.Tokens[0].Value, out double value) || !double.IsFinite(value)
                || value < 0 || (value == 0 && !mayBeZero))
            {
                given.AddError($"{name} {given.Tokens[0].Value}: give a positive number with a decimal point, and without a unit.");
            }
            return value;
        };
        return option;
    }

    public static Option<string> Device() =>
        new("--device")
        {
            Description = "auto, cpu, cuda[:N], opencl[:N] or emulator.",
            HelpName = "NAME",
            DefaultValueFactory = _ => "auto",
        };
}
