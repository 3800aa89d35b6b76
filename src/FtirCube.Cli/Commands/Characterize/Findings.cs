using System.Globalization;
using System.Text.Json.Nodes;
using FtirCube.Characterization;
using FtirCube.Results;

namespace FtirCube.Cli.Commands.Characterize;

/// <summary>What a characterization found, gathered once and printed either as a table with profile lines or as JSON.</summary>
internal sealed class Findings(Terminal terminal)
{
    private readonly List<string[]> rows = [];
    private readonly List<Warning> warnings = [];

    /// <summary>Whatever else the JSON form holds goes here.</summary>
    public JsonObject Document { get; } = [];

    public List<string> ProfileLines { get; } = [];

    public static string Text(Estimate? estimate, double factor = 1)
    {
        if (estimate is not var (value, uncertainty))
        {
            return "not determined";
        }
        // Two digits of the uncertainty, and the value to the same place.
        double resolution = Math.Max(factor * uncertainty, 1e-7 * Math.Abs(factor * value)) + 1e-12;
        int places = Math.Clamp(1 - (int)Math.Floor(Math.Log10(resolution)), 0, 9);
        string Rounded(double number) => (factor * number).ToString($"F{places}", CultureInfo.InvariantCulture);
        return $"{Rounded(value)} +- {Rounded(uncertainty)}";
    }

    public void Row(string label, FormattableString text) => rows.Add([label, FormattableString.Invariant(text)]);

    /// <summary>A row, and its figure in the JSON form.</summary>
    public void Add(string label, FormattableString text, string key, double? value)
    {
        Row(label, text);
        Document[key] = Json.Number(value);
    }

    /// <summary>A row, and in the JSON form NAME_UNIT and NAME_uncertainty_UNIT.</summary>
    public void Add(string label, Estimate? estimate, string name, string unit, double factor = 1)
    {
        Add(label, $"{Text(estimate, factor)} {(estimate is null ? "" : unit)}", $"{name}_{unit}", factor * estimate?.Value);
        Document[$"{name}_uncertainty_{unit}"] = Json.Number(factor * estimate?.Uncertainty);
    }

    public void AddFile(string label, string key, string? path)
    {
        Document[key] = path;
        if (path is not null)
        {
            Row(label, $"{path}");
        }
    }

    public void Warn(WarningCode code, string text) => Warn([new Warning(code, text)]);

    public void Warn(IEnumerable<Warning> found)
    {
        foreach (var warning in found.Except(warnings).ToList())
        {
            warnings.Add(warning);
            terminal.Warn(warning.Text);
        }
    }

    public void Print(bool asJson)
    {
        if (asJson)
        {
            Document["profile_lines"] = Json.Array(ProfileLines);
            terminal.Json(Document.WithWarnings(warnings));
            return;
        }
        terminal.Table(rows);
        terminal.Line();
        terminal.Line("# For the instrument's profile:");
        ProfileLines.ForEach(terminal.Line);
    }
}
