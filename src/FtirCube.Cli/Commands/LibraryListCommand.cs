using System.CommandLine;
using System.Text.Json.Nodes;
using FtirCube.Substances;
using static System.FormattableString;

namespace FtirCube.Cli.Commands;

internal static class LibraryListCommand
{
    private static string[] Headers => ["name", "formula", "g/mol", "amount", "range, cm-1", "peak, cm-1", "per ppm*m", "source"];

    public static Command Create(Terminal terminal)
    {
        var (paths, names, json) = (SharedOptions.Library(), SharedOptions.Substances(), SharedOptions.Json());
        var command = new ExampledCommand("list", "List the built-in gases, or yours.", "library list --library spectra")
        {
            paths, names, json,
        };
        command.SetAction(parsed =>
        {
            var library = SubstanceLibrary.FromOptions(parsed.GetValue(paths), parsed.GetValue(names));
            terminal.Warn(library.Warnings);
            var gases = library.Substances.Select(substance => new SubstanceDescription(substance));
            if (parsed.GetValue(json))
            {
                terminal.Json(new JsonObject
                {
                    ["substances"] = new JsonArray([.. gases.Select(gas => gas.ToJson())]),
                }.WithWarnings(library.Warnings));
            }
            else
            {
                terminal.Table([Headers, .. gases.Select(Row)]);
            }
            return ExitCode.Done;
        });
        return command;
    }

    private static string[] Row(SubstanceDescription gas) =>
    [
        gas.Substance.Name,
        gas.Substance.Formula?.ToString() ?? "-",
        gas.Substance.MolarMassGramsPerMole is { } mass ? Invariant($"{mass:0.00}") : "-",
        gas.Amount,
        Invariant($"{gas.Facts.RangePerCm.Low:0} to {gas.Facts.RangePerCm.High:0}"),
        Invariant($"{gas.PeakPerCm:0.0}"),
        gas.PeakPerPpmM is { } peak ? Invariant($"{peak:0.00e+0}") : "-",
        gas.Substance.Source,
    ];
}
