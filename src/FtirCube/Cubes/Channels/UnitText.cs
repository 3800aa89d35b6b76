using System.Text;
using System.Text.RegularExpressions;

namespace FtirCube.Cubes.Channels;

/// <summary>Reduces the many ways of typing a unit to one.</summary>
internal static partial class UnitText
{
    private const int Longest = 100;

    private static readonly (string Typed, string Plain)[] Spellings =
    [
        ("µ", "u"), ("μ", "u"), ("²", "2"), ("³", "3"), ("¹", "1"),
        ("⁻", "-"), ("−", "-"), ("–", "-"), ("·", " "), ("⋅", " "),
        ("**", ""), ("^", ""), ("{", ""), ("}", ""), ("[", "("), ("]", ")"), ("*", " "), ("_", " "), ("\u00A0", " "),
        ("microns", "um"), ("micron", "um"), ("micro", "u"), ("milli", "m"), ("nano", "n"), ("centi", "c"), ("metre", "meter"),
        ("meters", "m"), ("meter", "m"), ("watts", "w"), ("watt", "w"), ("steradians", "sr"), ("steradian", "sr"), ("ster", "sr"),
        ("str", "sr"), ("wavenumbers", "wavenumber"), ("flicks", "flick"), ("degrees", "deg"), ("degree", "deg"), ("°", "deg"),
        (" per ", "/"),
    ];

    /// <summary>In lower case and ASCII, with symbols for words and bare exponents: "µW/(cm² sr)" gives "uw/(cm2 sr)".</summary>
    public static string Simplify(string unit)
    {
        var text = new StringBuilder(unit[..Math.Min(unit.Length, Longest)].Trim().ToLowerInvariant());
        foreach (var (typed, plain) in Spellings)
        {
            text.Replace(typed, plain);
        }
        return Reciprocal().Replace(BracketedExponent().Replace(text.ToString(), "$1"), "$1-1");
    }

    /// <summary>Simplified, and without spaces.</summary>
    public static string Compact(string unit) => Simplify(unit).Replace(" ", "", StringComparison.Ordinal);

    [GeneratedRegex(@"(?<![-a-z0-9])1 ?/ ?(c?m)")]
    private static partial Regex Reciprocal();

    [GeneratedRegex(@"(?<=m|sr)\((-?[0-9])\)")]
    private static partial Regex BracketedExponent();
}
