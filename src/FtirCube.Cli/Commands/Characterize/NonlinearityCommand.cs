using System.CommandLine;
using System.Globalization;
using FtirCube.Characterization;
using FtirCube.Cubes;
using FtirCube.Cubes.Metadata;
using FtirCube.Cubes.Profiles;
using FtirCube.Reports.Plotting;

namespace FtirCube.Cli.Commands.Characterize;

internal static class NonlinearityCommand
{
    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string>("CUBE") { Description = "A view of a hot blackbody." };
        var map = new Option<string>("--map")
        {
            Description = "Also write each pixel's value, as a table for the profile.",
            HelpName = "FILE.csv",
        };
        var dark = new Option<double[]>("--out-of-band")
        {
            Description = "Wavenumbers below the Nyquist limit that no light reaches. Default: found from the spectrum.",
            HelpName = "LOW HIGH",
            Arity = new(2, 2),
            AllowMultipleArgumentsPerToken = true,
        };
        var plot = new Option<string>("--plot")
        {
            Description = "Draw the spectrum before and after the correction.",
            HelpName = "FILE.png",
        };
        var json = SharedOptions.Json();
        var command = new ExampledCommand(
            "nonlinearity", "Estimate the detector's quadratic term from a blackbody's out-of-band signal.",
            "characterize nonlinearity hot.h5")
        {
            path, map, dark, plot, json,
        };
        var cubes = new CubeOptionSet(command, CubeUse.FewPixels);
        command.SetAction(parsed =>
        {
            using var cube = cubes.Opener(parsed)(parsed.GetRequiredValue(path));
            string? mapPath = parsed.GetValue(map), plotPath = parsed.GetValue(plot);
            foreach (string output in new[] { mapPath, plotPath }.OfType<string>())
            {
                RealPath.RefuseOverwrite(output, [.. cube.Files, .. cubes.Files(parsed)]);
            }
            (double, double)? darkPerCm = parsed.GetValue(dark) is [var low, var high] ? (low, high) : null;
            var measured = MeasuredNonlinearity.Of(cube, everyPixel: mapPath is not null, darkPerCm, terminal.Cancellation);
            var findings = new Findings(terminal);
            findings.Warn([.. cube.Warnings, .. cubes.UnusedDevice(parsed)]);
            Describe(findings, measured, cube);
            Write(findings, measured, cube.Shape, mapPath, plotPath);
            findings.Print(parsed.GetValue(json));
        });
        return command;
    }

    private static void Describe(Findings findings, MeasuredNonlinearity measured, Cube cube)
    {
        var (a, uncertainty) = measured.Coefficient;
        double Dark(double[] spectrum) =>
            100 * Math.Sqrt(measured.DarkChannels.Average(channel => spectrum[channel] * spectrum[channel]));
        findings.Add("nonlinearity", $"{a:0.000e+0} +- {uncertainty:0.0e+0} per count", Keys.Nonlinearity, a);
        findings.Document["nonlinearity_uncertainty"] = uncertainty;
        findings.Add("pixels used", $"{measured.Pixels}", "pixels", measured.Pixels);
        findings.Add("pixels differ by", $"{measured.PixelScatter:0.0e+0}", "pixel_scatter", measured.PixelScatter);
        findings.Add(
            "one pixel's uncertainty", $"{measured.PixelUncertainty:0.0e+0}", "pixel_uncertainty", measured.PixelUncertainty);
        findings.Add("out of band, before", $"{Dark(measured.Before):G2} % of the peak", "out_of_band_before_percent",
            Dark(measured.Before));
        findings.Add(
            "out of band, after", $"{Dark(measured.After):G2} % of the peak", "out_of_band_after_percent", Dark(measured.After));
        if (!cube.Attributes.IsBlackbody)
        {
            findings.Warn(WarningCode.FitWeak, $"{cube.Name} is not a blackbody view. A dim or changing scene gives a poor estimate.");
        }
        if (Math.Abs(a) < 3 * uncertainty)
        {
            findings.Warn(WarningCode.FitWeak, "The value is within its uncertainty of 0: no non-linearity was found.");
        }
        else if (Dark(measured.After) > Dark(measured.Before) / 2)
        {
            findings.Warn(WarningCode.FitIncomplete,
                "Most of the out-of-band signal remains. Unless that is noise, it has another cause: look at --plot.");
        }
        if (measured.Map is null && measured.PixelScatter > 2 * measured.PixelUncertainty
            && measured.PixelScatter > 0.05 * Math.Abs(a))
        {
            findings.Warn(WarningCode.FitIncomplete, "The pixels differ by more than their noise. --map gives each its own value.");
        }
    }

    private static void Write(
        Findings findings, MeasuredNonlinearity measured, CubeShape shape, string? mapPath, string? plotPath)
    {
        if (plotPath is not null)
        {
            double[] dark =
                [.. measured.After.Select((value, channel) => measured.DarkChannels.Contains(channel) ? value : double.NaN)];
            // Channel 0 is empty, as the mean is removed.
            Series Curve(string name, double[] spectrum) => new(name, measured.Wavenumbers[1..], spectrum[1..]);
            Charts.Write(plotPath, "Out-of-band signal",
            [
                new LinePanel(
                    "wavenumber (cm-1)", "share of the peak",
                    Curve("as recorded", measured.Before), Curve("corrected", measured.After),
                    Curve("corrected, where fitted", dark))
                {
                    LogY = true,
                },
            ]);
        }
        if (mapPath is not null)
        {
            var rows = measured.Map!.Select(a => a.ToString("0.0000e+0", CultureInfo.InvariantCulture)).Chunk(shape.Width);
            AtomicFile.WriteText(mapPath, string.Concat(rows.Select(row => string.Join(',', row) + "\n")));
        }
        findings.AddFile("map", "map", mapPath);
        findings.AddFile("plot", "plot", plotPath);
        findings.ProfileLines.Add(mapPath is null
            ? ProfileLines.Line(Keys.Nonlinearity, Results.Json.Number(measured.Coefficient.Value) ?? 0)
            : ProfileLines.FileLine(Keys.Nonlinearity, Path.GetFullPath(mapPath)));
    }
}
