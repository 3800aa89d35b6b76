using System.CommandLine;
using System.Text.Json.Nodes;
using FtirCube.Cubes;
using FtirCube.Results;
using FtirCube.Spectra;

namespace FtirCube.Cli.Commands;

internal static class TransformCommand
{
    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string>("CUBE") { Description = "Interferograms, or spectra in another format or unit." };
        var output = SharedOptions.Output("The HDF5 file to write.");
        var backgroundPath = new Option<string>("--background")
        {
            Description = "A view of the source without the sample. Transmittance and absorbance are then written too.",
            HelpName = "CUBE",
        };
        var json = SharedOptions.Json();
        var command = new ExampledCommand(
            "transform", "Turn a cube into uncalibrated spectra, or with a background into absorbance.",
            "transform sky.h5 --phase polynomial -o spectra.h5")
        {
            path, output, backgroundPath,
        };
        var (phase, spectral) = (new PhaseOptionSet(command), new SpectralOptionSet(command));
        var cubes = new CubeOptionSet(command);
        command.Add(json);
        command.SetAction(parsed =>
        {
            string file = parsed.GetRequiredValue(output);
            var options = new TransformOptions
            {
                Spectral = spectral.Read(parsed, cubes.Corrections(parsed)),
                Phase = phase.Read(parsed),
                Compute = cubes.Compute(parsed),
            };
            using var cube = cubes.Opener(parsed)(parsed.GetRequiredValue(path));
            using var background = parsed.GetValue(backgroundPath) is { } view
                ? cubes.Opener(parsed, masks: false)(view) : SpectraSource.OpenOwnBackground(cube);
            Cube[] views = background is null ? [cube] : [cube, background];
            RealPath.RefuseOverwrite(file, cubes.Files(parsed));
            var (spectra, ofDevice) =
                TransformedSpectra.Write(views, file, options, terminal.Progress("Transforming"), terminal.Cancellation);
            terminal.Warn([.. ofDevice, .. spectral.Idle(parsed, cube, phase), .. spectra.Warnings]);
            Report(spectra, background?.Name, file, parsed.GetValue(json), terminal);
        });
        return command;
    }

    private static void Report(SpectraDescription spectra, string? background, string file, bool json, Terminal terminal)
    {
        double[] wavenumbers = spectra.Layout.Wavenumbers;
        string? pairing = spectra.Background is { } used ? Names.Of(used) : null;
        if (json)
        {
            terminal.Json(new JsonObject
            {
                ["output"] = file,
                ["channels"] = wavenumbers.Length,
                ["band_per_cm"] = new JsonArray(wavenumbers[0], wavenumbers[^1]),
                ["max_opd_cm"] = (spectra.Grid?.Window ?? spectra.Layout.Response?.Window)?.MaxOpdCm,
                ["imaginary_over_real"] = Json.Number(spectra.ImaginaryOverReal),
                ["background"] = background,
                ["background_pairing"] = pairing,
            }.WithWarnings(spectra.Warnings));
            return;
        }
        List<string[]> rows = [["Channels:", $"{wavenumbers.Length}, from {wavenumbers[0]:0.0} to {wavenumbers[^1]:0.0} cm-1"]];
        if (spectra.ImaginaryOverReal is { } share)
        {
            rows.Add(["Imaginary part:", $"{100 * share:0.###} % of the real part, RMS"]);
        }
        if (pairing is not null)
        {
            rows.Add(["Background:", $"{background}, {pairing.Replace('-', ' ')}"]);
        }
        terminal.Table([.. rows, ["Spectra:", file]]);
    }
}
