using System.CommandLine;
using FtirCube.Reports.Plotting;
using FtirCube.Substances;
using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Cli.Commands;

internal static class LibraryShowCommand
{
    public static Command Create(Terminal terminal)
    {
        var (paths, names, json) = (SharedOptions.Library(), SharedOptions.Substances(), SharedOptions.Json());
        var wanted = new Argument<string>("FILE_OR_NAME") { Description = "A reference file, or a gas of the library." };
        var output = SharedOptions.Output("Also write a plot (.png), or the converted spectrum (.csv).", required: false);
        var command = new ExampledCommand("show", "Show what a reference holds, and plot it.", "library show sf6.jdx -o sf6.png")
        {
            wanted, output, paths, names, json,
        };
        command.SetAction(parsed =>
        {
            var gas = new SubstanceDescription(
                Find(parsed.GetRequiredValue(wanted), parsed.GetValue(paths), parsed.GetValue(names)));
            if (parsed.GetValue(output) is { } path)
            {
                RealPath.RefuseOverwrite(path, gas.Substance.Source);
                Write(gas, path);
            }
            terminal.Warn(gas.Substance.Warnings);
            if (parsed.GetValue(json))
            {
                terminal.Json(gas.ToJson());
            }
            else
            {
                terminal.Table(Rows(gas));
                terminal.Line();
                TextPlot.Draw(gas.Spectrum).ToList().ForEach(terminal.Line);
            }
            return ExitCode.Done;
        });
        return command;
    }

    private static Substance Find(string wanted, string[]? paths, string? names)
    {
        bool isPath = Path.GetFileName(wanted) != wanted || (paths is not { Length: > 0 } && Path.HasExtension(wanted));
        if (isPath && Directory.Exists(wanted))
        {
            throw new BadInputException(wanted, "this is a folder.",
                "Name a file, or use `ftircube library list --library FOLDER`.");
        }
        if (isPath || File.Exists(wanted))
        {
            return SubstanceLibrary.FromOptions([wanted], names).Substances[0];
        }
        var ofAir = paths is not { Length: > 0 } && GasCatalog.FindExactly(wanted) is { } gas
            ? SubstanceLibrary.AirsOwn.FirstOrDefault(model => gas.Formula.HasSameAtoms(model.Formula)) : null;
        return ofAir ?? SubstanceLibrary.FromOptions(paths, names).Select(wanted).Substances[0];
    }

    private static IEnumerable<string[]> Rows(SubstanceDescription gas)
    {
        var (substance, facts) = (gas.Substance, gas.Facts);
        string counted = facts.StoredUnit switch { "km/mol" => "bands", "cm/molecule" => "lines", _ => "points" };
        yield return ["name", substance.Name];
        yield return ["source", $"{substance.Source} ({facts.Format})"];
        if (facts.Title.Length > 0)
        {
            yield return ["title", TextFile.Printable(facts.Title)];
        }
        yield return ["formula", substance.Formula?.ToString() ?? "unknown"];
        yield return ["molar mass", substance.MolarMassGramsPerMole is { } mass ? Invariant($"{mass:0.00} g/mol") : "unknown"];
        var (low, high) = facts.RangePerCm;
        yield return [counted, Invariant($"{facts.Points}, from {low:0.##} to {high:0.##} cm-1")];
        yield return ["stored", Invariant($"{facts.StoredRange.Low:g6} to {facts.StoredRange.High:g6} ({facts.StoredUnit})")];
        yield return ["amount", gas.Amount];
        string strength = gas.PeakPerPpmM is { } peak ? Invariant($", {peak:g4} per ppm*m, base e") : "";
        yield return ["peak", Invariant($"{gas.PeakPerCm:0.00} cm-1{strength}")];
    }

    private static void Write(SubstanceDescription gas, string path)
    {
        var (x, y) = gas.Spectrum;
        switch (Path.GetExtension(path).ToLowerInvariant())
        {
            case ".csv":
                // The header keeps a model from passing for a measurement when the file is read again.
                string origin = gas.Substance.Amount == Amount.Measured ? "" : $"{Names.Of(gas.Substance.Amount)}_";
                Csv.Write(path, ["wavenumber_per_cm", gas.PeakPerPpmM is null ? "relative_absorption" : $"{origin}absorption_per_ppm_m"],
                    x.Select((wavenumber, i) => new object?[] { Math.Round(wavenumber, 6), (float)y[i] }));
                break;
            case ".png":
                Charts.Write(path, gas.Substance.Name, [.. Panels(gas)],
                    subtitle: $"{Path.GetFileName(gas.Substance.Source)}; amount: {gas.Amount}");
                break;
            default:
                throw new BadInputException(path, "the kind of output is not known.", "End its name in .png or .csv.");
        }
    }

    /// <summary>A reference that reaches far beyond the thermal window is also drawn within it.</summary>
    private static IEnumerable<Panel> Panels(SubstanceDescription gas)
    {
        var (x, y) = gas.Spectrum;
        string label = gas.PeakPerPpmM is null ? "relative absorption" : "absorption (per ppm*m, base e)";
        yield return new LinePanel("wavenumber (cm-1)", label, new Series("", x, y));
        int from = Array.FindIndex(x, wavenumber => wavenumber >= 700), to = Array.FindIndex(x, wavenumber => wavenumber > 1400);
        if (x[^1] - x[0] > 1400 && to > from + 1)
        {
            yield return new LinePanel("wavenumber (cm-1)", label, new Series("", x[from..to], y[from..to]));
        }
    }
}
