using System.CommandLine;
using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Flux;
using FtirCube.Processing;
using FtirCube.Reports;
using FtirCube.Simulation;
using FtirCube.Substances;

namespace FtirCube.Cli.Commands;

internal static class DemoCommand
{
    private const double DistanceM = 300, WindMPerS = 2;

    public static Command Create(Terminal terminal)
    {
        var output = SharedOptions.Output("The folder for the cubes, the calibration and the maps.", required: false);
        output.DefaultValueFactory = _ => "ftircube-demo";
        var device = SharedOptions.Device();
        var command = new ExampledCommand("demo", "Simulate a scene with two leaks, and take it to maps, a report and rates.",
            "demo -o demo") { output, device };
        command.SetAction(parsed =>
        {
            string folder = parsed.GetRequiredValue(output), calibrationPath = Path.Combine(folder, "calibration.h5");
            var compute = new ComputeOptions { Device = parsed.GetRequiredValue(device) };
            var processor = new SceneProcessor(SubstanceLibrary.BuiltIn, new() { Compute = compute, DistanceM = DistanceM });

            terminal.Line("Simulating two blackbodies and a scene.");
            var files = Survey.Demo.Write(folder, terminal.Progress("Simulating"), cancellation: terminal.Cancellation);

            terminal.Line("Calibrating.");
            using Cube cold = Cube.Open(files.Blackbodies[0]), hot = Cube.Open(files.Blackbodies[1]), scene = Cube.Open(files.Scenes[0]);
            using (var fitted = RadiometricCalibration.FromBlackbodies(
                [cold, hot], new() { Compute = compute }, null, terminal.Cancellation))
            {
                fitted.Save(calibrationPath);
                fitted.SavePicture(Path.Combine(folder, "calibration.png"));
            }

            terminal.Line($"Looking for {SubstanceLibrary.BuiltIn.Names.Count} gases.{Environment.NewLine}");
            using var calibration = RadiometricCalibration.Open(calibrationPath);
            using var result = processor.Process(scene, calibration, cancellation: terminal.Cancellation);
            result.SaveWithReport(folder);
            terminal.Warn(result.CodedWarnings);
            ScenePrinter.Print(result, folder, terminal);

            terminal.Line($"{Environment.NewLine}Leak rates, if the plumes are {DistanceM} m away in a wind of {WindMPerS} m/s:");
            PlumePrinter.Print(LeakRates.FromResults([folder], new() { WindMPerS = WindMPerS }, terminal.Cancellation).Plumes, terminal);
        });
        return command;
    }
}
