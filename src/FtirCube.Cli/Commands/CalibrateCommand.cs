using System.CommandLine;
using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Devices;
using FtirCube.Reports.Pictures;

namespace FtirCube.Cli.Commands;

internal static class CalibrateCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = new Argument<string[]>("BLACKBODY")
        {
            Description = "Views of blackbodies at two or more temperatures.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = SharedOptions.Output("The HDF5 file to write. A picture of the calibration goes beside it.");
        var json = SharedOptions.Json();
        var command = new ExampledCommand(
            "calibrate", "Fit every pixel's gain and offset to blackbody views.", "calibrate cold.h5 hot.h5 -o calibration.h5")
        {
            paths, output,
        };
        var cubes = new CubeOptionSet(command, CubeUse.Interferograms);
        var calibrating = new CalibrationOptionSet(command, cubes);
        command.Add(json);
        command.SetAction(parsed =>
        {
            string file = parsed.GetRequiredValue(output), picture = CalibrationPicture.PathBeside(file);
            var options = calibrating.Read(parsed);
            List<Cube> views = [];
            try
            {
                views.AddRange(parsed.GetRequiredValue(paths).Select(cubes.Opener(parsed)));
                string?[] inputs = [.. views.SelectMany(view => view.Files), .. cubes.Files(parsed),
                    calibrating.Spectral.LineShapePath(parsed)];
                RealPath.RefuseOverwrite(file, inputs);
                RealPath.RefuseOverwrite(picture, inputs);
                var calibration = RadiometricCalibration.FitToFile(
                    views, options, DeviceChoice.Open(options.Compute), file, _ => { }, terminal.Progress("Calibrating"),
                    terminal.Cancellation);
                CalibrationPicture.Draw(calibration, picture);
                terminal.Warn(calibration.Warnings);
                CalibrationPrinter.Print(calibration, file, parsed.GetValue(json), terminal);
            }
            finally
            {
                views.ForEach(view => view.Dispose());
            }
        });
        return command;
    }
}
