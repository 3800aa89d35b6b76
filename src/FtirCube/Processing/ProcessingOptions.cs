using FtirCube.Corrections;
using FtirCube.Detection;
using FtirCube.Spectra;

namespace FtirCube.Processing;

/// <summary>How scenes are processed.</summary>
public sealed record ProcessingOptions
{
    /// <summary>The thresholds and assumptions of detection.</summary>
    public DetectionOptions Detection { get; init; } = new();

    /// <summary>Where the work is done.</summary>
    public ComputeOptions Compute { get; init; } = new();

    /// <summary>Whether a saved result holds the radiance and its imaginary part.</summary>
    public bool SaveRadiance { get; init; }

    /// <summary>The distance to the clouds, which gives their size in metres and their mass.</summary>
    public double? DistanceM { get; init; }

    /// <summary>Whether the scene is a source far hotter than the gas before it. That needs no calibration.</summary>
    public bool Transmission { get; init; }

    /// <summary>
    /// The corrections, and the window and the channels of scenes that have no calibration to give them. For a cube of spectra only
    /// the band counts, and null keeps the cube's own or else all its channels.
    /// </summary>
    public SpectralOptions Spectral { get; init; } = new();

    /// <summary>For interferograms that have no calibration.</summary>
    public PhaseOptions Phase { get; init; } = new();

    internal OptionalCorrections Corrections { get => Spectral.Corrections; init => Spectral = Spectral with { Corrections = value }; }

    /// <summary>All that changes a result, by the names of the options.</summary>
    internal Dictionary<string, string> Settings()
    {
        var settings = new Dictionary<string, string>
        {
            ["false-alarm-rate"] = Names.Of(Detection.FalseAlarmRate),
            ["min-correlation"] = Names.Of(Detection.MinCorrelation),
            ["air-pressure"] = Names.Of(Detection.AirPressureAtm),
            ["radiance"] = SaveRadiance ? "true" : "false",
        };
        if (Detection.AirTemperatureK is { } kelvin)
        {
            settings["air-temperature"] = Names.Of(kelvin);
        }
        if (Detection.GasTemperatureK is { } gasKelvin)
        {
            settings["gas-temperature"] = Names.Of(gasKelvin);
        }

        if (Transmission)
        {
            settings["transmission"] = "true";
        }

        if (DistanceM is { } metres)
        {
            settings["distance"] = Names.Of(metres);
        }
        if (Corrections != OptionalCorrections.All)
        {
            settings["skip"] = (OptionalCorrections.All & ~Corrections).ToString().Replace(" ", "", StringComparison.Ordinal)
                .ToLowerInvariant();
        }
        return settings;
    }
}
