using System.CommandLine;
using FtirCube.Characterization;
using FtirCube.Cubes;
using FtirCube.Spectra;

namespace FtirCube.Cli.Commands.Characterize;

internal sealed class LineShapeCommand
{
    private readonly Argument<string[]> cubes = new("CUBE")
    {
        Description = "Views of an isolated line.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<double?> line =
        Number("--line", "WAVENUMBER", "The line, in cm-1. With --drive alone, the middle of the band.");
    private readonly Option<double?> width =
        Number("--width", "PER_CM", "How far from the line to look for ghosts. Default: 64 at 4 cm-1.");
    private readonly Option<string> drive = new("--drive")
    {
        Description = "A table of tilt, shear and sampling error.",
        HelpName = "FILE.csv",
    };
    private readonly Option<double?> beamWidth = Number("--beam-width", "MM", "The beam's width. Needed with tilt.");
    private readonly Option<double?> divergence =
        Number("--divergence", "MRAD", "The beam's full divergence. Needed with shear.");
    private readonly Option<double?> distance =
        Number("--off-axis-distance", "MM", "The beam's distance from the axis. Fitted if cubes are given.");
    private readonly Option<double?> angle =
        Number("--off-axis-angle", "MRAD", "The beam's angle to the axis. Fitted if cubes are given.");
    private readonly Option<string> output = SharedOptions.Output("The file for --line-shape. A plot is written beside it.");
    private readonly Option<bool> json = SharedOptions.Json();
    private readonly CubeOptionSet reading;

    private LineShapeCommand(Command command)
    {
        line.Required = true;
        command.Add(cubes);
        Array.ForEach<Option>([line, output, width, drive, beamWidth, divergence, distance, angle, json], command.Add);
        reading = new(command, CubeUse.FewPixels);
    }

    public static Command Create(Terminal terminal)
    {
        var command = new ExampledCommand(
            "line-shape",
            "Find a mirror drive's distortion from an isolated line, or predict it from the drive's errors, or compare both.",
            "characterize line-shape line.h5 --line 1046.5 -o shape.h5");
        var options = new LineShapeCommand(command);
        command.SetAction(parsed => options.Run(parsed, terminal));
        return command;
    }

    private static Option<double?> Number(string name, string unit, string description) =>
        new(name) { Description = description, HelpName = unit };

    private static double? Positive(ParseResult parsed, Option<double?> option) =>
        parsed.GetValue(option) is null or (> 0 and < 1e6) ? parsed.GetValue(option)
            : throw new BadInputException($"{option.Name} must be a positive number below a million.");

    private void Run(ParseResult parsed, Terminal terminal)
    {
        string[] paths = parsed.GetValue(cubes) ?? [];
        string file = parsed.GetRequiredValue(output), picture = Path.ChangeExtension(file, ".png");
        if (picture.Equals(file, StringComparison.OrdinalIgnoreCase) || (paths.Length == 0 && parsed.GetValue(drive) is null))
        {
            throw new BadInputException("Give cubes of a line, a table with --drive, or both, and an output such as shape.h5.");
        }
        string?[] inputs = [.. paths, parsed.GetValue(drive), .. reading.Files(parsed)];
        RealPath.RefuseOverwrite(file, inputs);
        RealPath.RefuseOverwrite(picture, inputs);

        var findings = new Findings(terminal);
        findings.Warn(reading.UnusedDevice(parsed));
        var table = parsed.GetValue(drive) is { } tablePath ? DriveTable.Read(tablePath) : null;
        var beam = table is null ? null : BeamFor(table, parsed, findings, isFitted: paths.Length > 0);
        var measured = paths.Length > 0 ? Measure(paths, parsed, findings) : null;
        double wavenumber = measured?.Wavenumber ?? Positive(parsed, line)!.Value;
        var comparison = measured is not null && table is not null ? DriveComparison.Of(measured, table, beam!) : null;
        var function = measured?.Function ?? beam!.Predict(table!, wavenumber);

        LineShapeReport.Describe(findings, function, wavenumber, measured, comparison);
        LineShapeReport.Plot(picture, wavenumber, measured?.Function, measured is null ? function : comparison?.Predicted);
        var roles = paths.Index().ToDictionary(cube => $"cube_{cube.Index + 1}", cube => cube.Item);
        LineShapeFile.Write(file, function, wavenumber, new(roles, GivenOptions.Of(parsed)));
        findings.AddFile("line shape", "file", file);
        findings.AddFile("plot", "plot", picture);
        findings.ProfileLines.Add(
            $"# Nothing: give `transform` and `calibrate` the option --line-shape {file.ReplaceLineEndings(" ")}");
        findings.Print(parsed.GetValue(json));
    }

    private MeasuredDistortion Measure(string[] paths, ParseResult parsed, Findings findings)
    {
        var (views, open) = (new List<Cube>(), reading.Opener(parsed));
        try
        {
            foreach (string path in paths)
            {
                views.Add(open(path));
                RealPath.RefuseOverwrite(parsed.GetRequiredValue(output), views[^1].Files);
                findings.Warn(views[^1].Warnings);
            }
            return MeasuredDistortion.Of(views, Positive(parsed, line)!.Value, Positive(parsed, width));
        }
        finally
        {
            views.ForEach(view => view.Dispose());
        }
    }

    private Beam BeamFor(DriveTable table, ParseResult parsed, Findings findings, bool isFitted)
    {
        double Size(Option<double?> option, double[] errors) => Positive(parsed, option) ?? (errors.All(error => error == 0) ? 0
            : throw new BadInputException(table.Name, "the effect of these errors depends on the beam.", $"Give {option.Name}."));
        double Offset(Option<double?> option, double[] errors)
        {
            if (isFitted != (parsed.GetValue(option) is null) && errors.Any(error => error != 0))
            {
                findings.Warn(WarningCode.OptionIgnored,
                    $"{option.Name} {(isFitted ? "is fitted, so the given value is not used" : "is taken to be 0")}.");
            }
            return parsed.GetValue(option) is not { } value ? 0
                : double.IsFinite(value) ? value : throw new BadInputException($"{option.Name} must be a finite number.");
        }
        return new(
            Size(beamWidth, table.TiltRadians) / 10, Size(divergence, table.ShearCm) / 1000,
            Offset(distance, table.TiltRadians) / 10, Offset(angle, table.ShearCm) / 1000);
    }
}
