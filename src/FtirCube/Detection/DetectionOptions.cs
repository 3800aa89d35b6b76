namespace FtirCube.Detection;

/// <summary>The thresholds and assumptions of detection.</summary>
public sealed record DetectionOptions
{
    /// <summary>The share of gas-free pixels that noise marks as detected, for each gas.</summary>
    public double FalseAlarmRate { get; init; } = 1e-7;

    /// <summary>
    /// The correlation that identifies a gas: in a cloud's mean spectrum, and without statistics in each pixel.
    /// </summary>
    public double MinCorrelation { get; init; } = 0.7;

    /// <summary>The temperature of the air. Null: the cube's ambient temperature, else that of an opaque band.</summary>
    public double? AirTemperatureK { get; init; }

    /// <summary>The temperature of the clouds. Null: the air's, unless the spectra show another.</summary>
    public double? GasTemperatureK { get; init; }

    /// <summary>The pressure of the air, which sets the width of lines computed from a line list.</summary>
    public double AirPressureAtm { get; init; } = 1;

    internal Tuning Tuning { get; init; } = Tuning.Default;

    internal void Validate()
    {
        Require(FalseAlarmRate is >= 1e-12 and <= 0.1, FalseAlarmRate, "false-alarm rate", "a share from 1e-12 to 0.1");
        Require(MinCorrelation is > 0 and < 1, MinCorrelation, "least correlation", "a value above 0 and below 1");
        Require(AirTemperatureK is not (< 150 or > 2000 or double.NaN), AirTemperatureK, "air temperature", "150 to 2000 kelvin");
        Require(GasTemperatureK is not (< 100 or > 2000 or double.NaN), GasTemperatureK, "gas temperature", "100 to 2000 kelvin");
        Require(AirPressureAtm is >= 0.001 and <= 20, AirPressureAtm, "air pressure", "0.001 to 20 atmospheres");
    }

    private static void Require(bool holds, double? value, string name, string expected)
    {
        if (!holds)
        {
            throw new BadInputException(FormattableString.Invariant($"The {name} cannot be {value}. Give {expected}."));
        }
    }
}
