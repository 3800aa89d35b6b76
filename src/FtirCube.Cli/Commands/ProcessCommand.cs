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
        var path = new Argument<string>("CUBE") { Description = "The scene." };
        var calibrations = new Option<string[]>("--calibration")
        {
            Description = "From `calibrate`. Give it twice to interpolate to the scene's time.",
            HelpName = "FILE",
            Required = true,
            Arity = new(1, 2),
        };
        var output = SharedOptions.Output("The folder for maps, summary, pictures and report.");
        var backgroundPath = new Option<string>("--background")
        {
            Description = "A view of the same scene without gas.",
            HelpName = "CUBE",
        };
        var json = SharedOptions.Json();
        var command = new ExampledCommand(
            "process", "Calibrate a scene and map the gases in it.", "process scene.h5 --calibration calibration.h5 -o maps")
        {
            path, calibrations, output, backgroundPath,
        };
        var cubes = new CubeOptionSet(command);
        var processing = new ProcessingOptionSet(command, cubes);
        command.Add(json);
        command.SetAction(parsed =>
        {
            string folder = parsed.GetRequiredValue(output);
            string[] calibrationPaths = parsed.GetRequiredValue(calibrations);
            var options = processing.Read(parsed);
            var library = Task.Run(() => processing.Library(parsed));
            var open = cubes.Opener(parsed);
            using var scene = open(parsed.GetRequiredValue(path));
            using var background = parsed.GetValue(backgroundPath) is { } view ? open(view) : null;
            using var first = RadiometricCalibration.Open(calibrationPaths[0]);
            using var second = calibrationPaths is [_, var later] ? RadiometricCalibration.Open(later) : null;
            Outputs.RefuseOverwrite(
                Path.Combine(folder, ResultFile.Name), [.. scene.Files, .. background?.Files ?? [], .. calibrationPaths]);
            Outputs.RequireWritableFolder(folder);
            _ = Task.Run(SceneReport.WarmUp);

            using var result = new SceneProcessor(library.GetAwaiter().GetResult(), options)
                .Process(scene, first, second, background, terminal.Progress("Processing"), terminal.Cancellation);
            SceneFolder.Write(result, folder);
            terminal.Warn(result.Warnings);
            if (parsed.GetValue(json))
            {
                terminal.Json(SummaryFile.ToJson(result));
            }
            else
            {
                SceneFolder.Describe(result, folder, terminal);
            }
        });
        return command;
    }
}
