namespace FtirCube.Detection;

/// <summary>The thresholds and assumptions of detection.</summary>
public sealed record DetectionOptions
{
    /// <summary>The share of gas-free pixels that may be marked as detected, for each gas.</summary>
    public double FalseAlarmRate { get; init; } = 1e-4;

    /// <summary>The correlation that identifies a gas in a pixel that has no scene statistics to go by.</summary>
    public double MinCorrelation { get; init; } = 0.7;

    /// <summary>The temperature of the gas. Null: the cube's ambient temperature, else that of an opaque band.</summary>
    public double? AirTemperatureK { get; init; }

    /// <summary>The pressure of the air, which sets the width of lines computed from a line list.</summary>
    public double AirPressureAtm { get; init; } = 1;
}
