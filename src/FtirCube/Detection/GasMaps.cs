namespace FtirCube.Detection;

/// <summary>Everything that detection finds in one scene. Per-pixel arrays run row by row.</summary>
internal sealed record GasMaps
{
    public required IReadOnlyList<SubstanceMap> Substances { get; init; }

    /// <summary>The brightness temperature of what lies behind the gas, in K.</summary>
    public required float[] BackgroundTemperature { get; init; }

    /// <summary>Background temperature less air temperature, in K.</summary>
    public required float[] ThermalContrast { get; init; }

    public required double AirTemperatureK { get; init; }

    /// <summary>"option", "cube", "opaque band", or "assumed" with a warning.</summary>
    public required string AirTemperatureSource { get; init; }

    /// <summary>"scene statistics", "per-pixel correlation" or "background view".</summary>
    public required string Method { get; init; }

    public required IReadOnlyList<UnidentifiedFeature> Unidentified { get; init; }

    /// <summary>Measured and fitted spectra of a few pixels inside each gas's clouds.</summary>
    public required IReadOnlyList<FittedSpectrum> Fits { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }
}

/// <summary>One pixel's radiance beside the model without and with its gases.</summary>
internal sealed record FittedSpectrum(string Substance, int Y, int X, float[] Measured, float[] Background, float[] Fitted);
