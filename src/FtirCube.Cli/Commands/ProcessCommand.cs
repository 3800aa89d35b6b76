using System.CommandLine;
using FtirCube.Calibration;
using FtirCube.Processing;
using FtirCube.Reports;
using FtirCube.Results;

namespace FtirCube.Cli.Commands;

internal static class ProcessCommand
{
    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string>("CUBE") { Description = "The scene: interferograms, radiance or, in transmission, any spectra." };
        var calibrations = new Option<string[]>("--calibration")
        {
            Description = "For interferograms, from `calibrate`. Give it twice to interpolate to the scene's time.",
            HelpName = "FILE",
            Arity = new(1, 2),
        };
        var output = SharedOptions.Output("The folder for maps, summary, pictures and report.");
        var backgroundPath = new Option<string>("--background")
        {
            Description = "A view of the same scene or source without the gas.",
            HelpName = "CUBE",
        };
        var json = SharedOptions.Json();
        var command = new ExampledCommand(
            "process", "Map the gases in a scene.", "process scene.h5 --calibration calibration.h5 -o maps")
        {
            path, calibrations, output, backgroundPath,
        };
        var cubes = new CubeOptionSet(command);
        var processing = new ProcessingOptionSet(command, cubes);
        var (spectral, phase) = (new SpectralOptionSet(command), new PhaseOptionSet(command));
        var photos = new PhotoOptionSet(command);
        command.Add(json);
        command.SetAction(parsed =>
        {
            string folder = parsed.GetRequiredValue(output);
            string[] calibrationPaths = parsed.GetValue(calibrations) ?? [];
            var options = processing.Read(parsed) with
            {
                Spectral = spectral.Read(parsed, cubes.Corrections(parsed)),
                Phase = phase.Read(parsed),
            };
            var library = Task.Run(() => processing.Library(parsed));
            using var scene = cubes.Opener(parsed)(parsed.GetRequiredValue(path));
            using var background = parsed.GetValue(backgroundPath) is { } view
                ? cubes.Opener(parsed, masks: !options.Transmission)(view) : null;
            SceneInputs.RequireWayToSpectra(scene, calibrationPaths is not [], options.Transmission);
            if (calibrationPaths is not [] && GivenOptions.Among(parsed, [.. spectral.Options, .. phase.Options]) is [var given, ..])
            {
                throw new BadInputException(
                    given, "a calibration fixes the window, the channels and the phase.", "Leave it out, and choose those in `calibrate`.");
            }
            using var first = calibrationPaths is [var earlier, ..] ? RadiometricCalibration.Open(earlier) : null;
            using var second = calibrationPaths is [_, var later] ? RadiometricCalibration.Open(later) : null;
            RealPath.RefuseOverwrite(
                Path.Combine(folder, ResultFile.Name), [.. scene.Files, .. background?.Files ?? [], .. calibrationPaths]);
            Outputs.RequireWritableFolder(folder);
            var photo = photos.Read(parsed);
            _ = Task.Run(SceneReport.WarmUp);

            void Save(SceneResult done)
            {
                using var files = new FileBatch(folder);
                done.SaveWithReport(folder, photo);
                files.Publish();
            }

            using var result = new SceneProcessor(library.GetAwaiter().GetResult(), options).Process(
                Save, scene, first, second, background, terminal.Progress("Processing"), terminal.Cancellation);
            terminal.Warn([.. spectral.Idle(parsed, scene, phase), .. result.CodedWarnings]);
            terminal.Warn(photo?.Caveats(result.Height, result.Width) ?? []);
            if (parsed.GetValue(json))
            {
                terminal.Json(SummaryFile.ToJson(result));
            }
            else
            {
                ScenePrinter.Print(result, folder, terminal);
            }
        });
        return command;
    }
}
