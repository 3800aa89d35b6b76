namespace FtirCube.Detection;

/// <summary>Everything that detection finds in one scene. Per-pixel arrays run row by row.</summary>
internal sealed record GasMaps
{
    public required IReadOnlyList<SubstanceMap> Substances { get; init; }

    /// <summary>What lies behind the gas: its brightness temperature in K or, in transmission, the mean of its spectrum.</summary>
    public required float[] BackgroundLevel { get; init; }

    public bool IsTransmission { get; init; }

    /// <summary>In K; NaN in transmission.</summary>
    public float[] BackgroundTemperature => field ??= IsTransmission ? Array.ConvertAll(BackgroundLevel, _ => float.NaN) : BackgroundLevel;

    /// <summary>Background temperature less air temperature, in K.</summary>
    public float[] ThermalContrast => field ??= Array.ConvertAll(BackgroundTemperature, kelvin => kelvin - (float)AirTemperatureK);

    public required double AirTemperatureK { get; init; }

    /// <summary>"option", "cube", "opaque band", or "assumed" with a warning.</summary>
    public required string AirTemperatureSource { get; init; }

    /// <summary>"scene statistics", "per-pixel correlation" or "background view".</summary>
    public required string Method { get; init; }

    public required IReadOnlyList<UnidentifiedFeature> Unidentified { get; init; }

    /// <summary>Measured and fitted spectra of a few pixels inside each gas's clouds.</summary>
    public required IReadOnlyList<FittedSpectrum> Fits { get; init; }

    public required IReadOnlyList<Warning> Warnings { get; init; }
}
