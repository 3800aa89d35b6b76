using System.CommandLine;
using FtirCube.Calibration;
using FtirCube.Characterization;
using FtirCube.Cubes;
using FtirCube.Cubes.Metadata;
using FtirCube.Cubes.Profiles;
using FtirCube.Devices;
using FtirCube.Processing;
using FtirCube.Reports.Plotting;
using FtirCube.Results;
using FtirCube.Substances;

namespace FtirCube.Cli.Commands.Characterize;

internal static class GeometryCommand
{
    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string>("CUBE")
        {
            Description = "A view that one gas fills, such as a cell in front of a blackbody.",
        };
        var calibrationPath = new Option<string>("--calibration")
        {
            Description = "From `calibrate`, with the same attributes.",
            HelpName = "FILE",
            Required = true,
        };
        var substance = new Option<string>("--substances")
        {
            Description = "The gas. One with narrow lines serves best.",
            HelpName = "GAS",
        };
        var pitch = new Option<double?>("--pixel-pitch")
        {
            Description = "Needed if the cube does not give it.",
            HelpName = "MM",
        };
        var plot = new Option<string>("--plot")
        {
            Description = "Draw maps of the wavenumber error, before and after.",
            HelpName = "FILE.png",
        };
        var (library, json) = (SharedOptions.Library(), SharedOptions.Json());
        var command = new ExampledCommand(
            "geometry", "Fit focal length, optical axis and laser scale to the lines of a known gas.",
            "characterize geometry cell.h5 --calibration calibration.h5 --substances ammonia --plot geometry.png")
        {
            path, calibrationPath, substance, library, pitch, plot, json,
        };
        var cubes = new CubeOptionSet(command, CubeUse.Interferograms);
        command.SetAction(parsed =>
        {
            var gases = SubstanceLibrary.FromOptions(parsed.GetValue(library), parsed.GetValue(substance));
            var gas = gases.Substances is [var only] ? only
                : throw new BadInputException("Name the one gas that the cube shows, with --substances.");
            using var cube = cubes.Opener(parsed)(parsed.GetRequiredValue(path));
            RawScan.RequireInterferograms(cube);
            double pitchMm = Pitch(cube, parsed.GetValue(pitch));
            string? picture = parsed.GetValue(plot);
            if (picture is not null)
            {
                RealPath.RefuseOverwrite(
                    picture, [.. cube.Files, .. cubes.Files(parsed), parsed.GetValue(calibrationPath), gas.Source]);
            }
            using var calibration = RadiometricCalibration.Open(parsed.GetRequiredValue(calibrationPath));
            var choice = DeviceChoice.Open(cubes.Compute(parsed));
            var progress = terminal.Progress("Calibrating");
            var calibrated = choice.Run([cube], device =>
            {
                var made = new SceneStages(new() { Corrections = cubes.Corrections(parsed) }, device, progress, terminal.Cancellation)
                    .Radiance(cube, calibration);
                made.Spectra.BringHome();
                return made;
            });
            using var radiance = calibrated.Spectra;
            var scales = ArrayScales.Measure(radiance, gas, cube.Name, terminal.Cancellation);
            var fit = GeometryFit.Of(scales, pitchMm, radiance.Geometry);

            var findings = new Findings(terminal);
            findings.Warn([.. choice.Warnings, .. gases.Warnings, .. calibrated.Warnings, .. fit.Caveats(gas)]);
            Describe(findings, fit, scales);
            Propose(findings, fit.Correct(cube.Attributes));
            Plot(picture, fit, scales);
            findings.AddFile("plot", "plot", picture);
            findings.Print(parsed.GetValue(json));
        });
        return command;
    }

    private static double Pitch(Cube cube, double? given) =>
        (given ?? cube.Attributes.PixelPitchMm) is > 0 and < 100 and var pitchMm ? pitchMm : throw new BadInputException(
            cube.Name, $"spectra show only the pitch over the focal length, so {Keys.PixelPitch} is needed.",
            "Give it in mm with --pixel-pitch.");

    private static void Describe(Findings findings, GeometryFit fit, ArrayScales scales)
    {
        double Rms(Func<PixelScale, double> ppm) => Math.Sqrt(fit.Pixels.Average(pixel => ppm(pixel) * ppm(pixel)));
        findings.Add("focal length", fit.FocalLengthMm, "focal_length", "mm");
        findings.Row("optical axis, y", $"{Findings.Text(fit.AxisY)}");
        findings.Row("optical axis, x", $"{Findings.Text(fit.AxisX)}");
        findings.Document[Keys.OpticalAxis] = fit.FocalLengthMm is null ? null
            : Json.Array([fit.Geometry!.AxisY, fit.Geometry.AxisX], y => Json.Number(y));
        findings.Document["optical_axis_uncertainty_yx"] =
            Json.Array([fit.AxisY, fit.AxisX], axis => Json.Number(axis?.Uncertainty));
        findings.Add("laser scale, less 1", fit.LaserScale with { Value = fit.LaserScale.Value - 1 }, "laser_scale", "ppm", 1e6);
        findings.Add("pixels fitted", $"{fit.Pixels.Count}", "pixels", fit.Pixels.Count);
        findings.Add(
            "error as stated", $"{Rms(GeometryFit.StatedPpm):F1} ppm RMS", "stated_error_rms_ppm", Rms(GeometryFit.StatedPpm));
        findings.Add(
            "error that remains", $"{Rms(fit.RemainingPpm):F1} ppm RMS", "remaining_error_rms_ppm", Rms(fit.RemainingPpm));
        findings.Document["map_stride"] = scales.Stride;
        findings.Document["remaining_error_ppm"] = Json.Array(
            scales.Map(fit.RemainingPpm).Chunk(scales.Columns), row => Json.Array(row, ppm => Json.Finite(Math.Round(ppm, 2))));
    }

    private static void Propose(Findings findings, CubeAttributes corrected)
    {
        if (corrected is { FocalLengthMm: { } focalLength, PixelPitchMm: { } pitch, OpticalAxis: var (y, x) })
        {
            findings.ProfileLines.AddRange(
                ProfileLines.Line(Keys.FocalLength, Math.Round(focalLength, 4)), ProfileLines.Line(Keys.PixelPitch, pitch),
                $"# In this cube's own pixels. If it is a window of the array, add its {Keys.Origin}.",
                ProfileLines.Line(Keys.OpticalAxis, [Math.Round(y, 3), Math.Round(x, 3)]));
        }
        double[] polynomial = [.. corrected.WavenumberPolynomial!.Select((c, power) => power == 1 ? Math.Round(c, 8) : c)];
        findings.ProfileLines.Add(ProfileLines.Line(Keys.WavenumberPolynomial, polynomial));
        findings.Document[Keys.WavenumberPolynomial] = Json.Array(polynomial, coefficient => coefficient);
    }

    private static void Plot(string? path, GeometryFit fit, ArrayScales scales)
    {
        if (path is not null)
        {
            Charts.Write(
                path, "Error of the wavenumber scale",
                [Panel("As stated", GeometryFit.StatedPpm), Panel("With the fitted values", fit.RemainingPpm)],
                columns: 2, scales.Stride > 1 ? $"One pixel in {scales.Stride}, each way" : "");
        }

        MapPanel Panel(string title, Func<PixelScale, double> ppm) =>
            new(scales.Map(ppm), scales.Rows, scales.Columns, "error (ppm)")
            {
                Title = title,
                Scale = ColourScale.Diverging,
                MissingLabel = "gas not seen",
            };
    }
}
