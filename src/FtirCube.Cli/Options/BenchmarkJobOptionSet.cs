using System.CommandLine;
using FtirCube.Benchmarking;
using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Cubes.Profiles;
using FtirCube.Substances;

namespace FtirCube.Cli.Options;

/// <summary>What <c>bench</c> times: the user's own cube, or a simulated one of any shape.</summary>
internal sealed class BenchmarkJobOptionSet
{
    private readonly Argument<string> cube = new("CUBE")
    {
        Description = "A scene of your own. Default: a simulated one.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> calibration = new("--calibration") { Description = "For CUBE, from `calibrate`.", HelpName = "FILE" };
    private readonly Option<bool> transmission = new("--transmission") { Description = "CUBE is a source far hotter than the gas." };
    private readonly Option<string> instrument = SharedOptions.Instrument();
    private readonly Option<string> radianceUnit = SharedOptions.RadianceUnit();
    private readonly Option<string[]> library = SharedOptions.Library();
    private readonly Option<string> substances = SharedOptions.Substances();

    private readonly Option<string> preset = new("--preset")
    {
        Description = "standard (256 x 320 pixels, 2,048 samples), small (64 x 80), long (16,384 samples) or morozov (2 x 16).",
        HelpName = "NAME",
        DefaultValueFactory = _ => "standard",
    };

    private readonly Option<int[]> size = new("--size")
    {
        Description = "Other numbers of pixels.",
        HelpName = "HEIGHT WIDTH",
        Arity = new(2, 2),
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<int?> samples = new("--samples") { Description = "Another number of samples in a scan.", HelpName = "N" };
    private readonly Option<int> scans = new("--scans") { Description = "Scans in a cube.", HelpName = "N", DefaultValueFactory = _ => 1 };

    public BenchmarkJobOptionSet(Command command)
    {
        command.Add(cube);
        Array.ForEach([.. OfOwnCube, library, substances, .. OfSimulation], command.Add);
    }

    private Option[] OfOwnCube => [calibration, transmission, instrument, radianceUnit];

    private Option[] OfSimulation => [preset, size, samples, scans];

    public BenchmarkJob Read(ParseResult parsed, CancellationToken cancellation)
    {
        string? path = parsed.GetValue(cube);
        if (GivenOptions.Among(parsed, path is null ? OfOwnCube : OfSimulation) is [var given, ..])
        {
            throw path is null
                ? new BadInputException(given, "this is for a cube of your own.", "Name one: ftircube bench CUBE.")
                : new BadInputException(given, $"this shapes a simulated cube, but {path} is given.", "Leave one of them out.");
        }
        var gases = path is null && GivenOptions.Among(parsed, [library, substances]) is [] ? BenchmarkCubes.Library
            : SubstanceLibrary.FromOptions(parsed.GetValue(library), parsed.GetValue(substances));
        return path is null ? BenchmarkJob.Simulated(Shape(parsed), gases, cancellation) : Own(parsed, path, gases);
    }

    private BenchmarkJob Own(ParseResult parsed, string path, SubstanceLibrary gases)
    {
        var profile = parsed.GetValue(instrument) is { } name ? InstrumentProfile.Load(name) : null;
        var scene = Cube.Open(path, new ReadingOptions { Profile = profile, RadianceUnit = parsed.GetValue(radianceUnit) });
        try
        {
            return new(
                scene, parsed.GetValue(calibration) is { } file ? RadiometricCalibration.Open(file) : null, gases,
                new() { Transmission = parsed.GetValue(transmission) });
        }
        catch
        {
            scene.Dispose();
            throw;
        }
    }

    private CubeShape Shape(ParseResult parsed)
    {
        string name = parsed.GetRequiredValue(preset);
        if (!Benchmark.Presets.TryGetValue(name, out var shape))
        {
            throw new BadInputException("--preset", $"'{name}' is unknown.", $"Choose from {string.Join(", ", Benchmark.Presets.Keys)}.");
        }
        var (height, width) = parsed.GetValue(size) is [var rows, var columns] ? (rows, columns) : (shape.Height, shape.Width);
        return new(parsed.GetValue(scans), parsed.GetValue(samples) ?? shape.Samples, height, width);
    }
}
