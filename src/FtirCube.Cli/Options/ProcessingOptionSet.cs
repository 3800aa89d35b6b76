using System.CommandLine;
using FtirCube.Detection;
using FtirCube.Processing;
using FtirCube.Substances;

namespace FtirCube.Cli.Options;

/// <summary>The options that say how scenes are processed.</summary>
internal sealed class ProcessingOptionSet
{
    private static readonly DetectionOptions Defaults = new();

    private readonly CubeOptionSet cubes;
    private readonly Option<string[]> library = SharedOptions.Library();
    private readonly Option<string> substances = SharedOptions.Substances();
    private readonly Option<bool> radiance = new("--radiance") { Description = "Keep each pixel's spectrum in result.h5." };

    private readonly Option<bool> transmission = new("--transmission")
    {
        Description = "The scene is a source far hotter than the gas. That needs no calibration, and --background is optional.",
    };

    private readonly Option<double?> distance = new("--distance")
    {
        Description = "The distance to the clouds, for their size and mass.",
        HelpName = "M",
    };

    private readonly Option<double> falseAlarmRate = new("--false-alarm-rate")
    {
        Description = "The share of gas-free pixels that noise marks, for each gas.",
        HelpName = "RATE",
        DefaultValueFactory = _ => Defaults.FalseAlarmRate,
    };

    private readonly Option<double> minCorrelation = new("--min-correlation")
    {
        Description = "The least correlation of a cloud's mean spectrum with its gas, or of a pixel's where a scene has no statistics.",
        HelpName = "R",
        DefaultValueFactory = _ => Defaults.MinCorrelation,
    };

    private readonly Option<double?> airTemperature = new("--air-temperature")
    {
        Description = "The temperature of the air. Default: the cube's ambient_temperature_k, else that of an opaque band.",
        HelpName = "KELVIN",
    };

    private readonly Option<double?> gasTemperature = new("--gas-temperature")
    {
        Description = "The temperature of the clouds. Default: the air's, unless the spectra show another.",
        HelpName = "KELVIN",
    };

    private readonly Option<double> airPressure = new("--air-pressure")
    {
        Description = "Sets the width of lines that are computed from a line list.",
        HelpName = "ATM",
        DefaultValueFactory = _ => Defaults.AirPressureAtm,
    };

    public ProcessingOptionSet(Command command, CubeOptionSet cubes)
    {
        this.cubes = cubes;
        foreach (var option in (Option[])[transmission, library, substances, radiance, distance, falseAlarmRate, minCorrelation,
            airTemperature, gasTemperature, airPressure])
        {
            command.Add(option);
        }
    }

    public SubstanceLibrary Library(ParseResult parsed) =>
        SubstanceLibrary.FromOptions(parsed.GetValue(library), parsed.GetValue(substances));

    public ProcessingOptions Read(ParseResult parsed) => new()
    {
        Detection = new()
        {
            FalseAlarmRate = parsed.GetValue(falseAlarmRate),
            MinCorrelation = parsed.GetValue(minCorrelation),
            AirTemperatureK = parsed.GetValue(airTemperature),
            GasTemperatureK = parsed.GetValue(gasTemperature),
            AirPressureAtm = parsed.GetValue(airPressure),
        },
        Compute = cubes.Compute(parsed),
        SaveRadiance = parsed.GetValue(radiance),
        Transmission = parsed.GetValue(transmission),
        DistanceM = parsed.GetValue(distance),
        Corrections = cubes.Corrections(parsed),
    };
}
