namespace FtirCube.Substances;

/// <summary>How far the size of a reference spectrum can be trusted.</summary>
internal enum Amount
{
    /// <summary>Only the shape is known: the gas can be identified, but has no column.</summary>
    Unknown,

    /// <summary>The file gives an amount but is not a quantitative measurement, so columns carry a warning.</summary>
    Approximate,

    /// <summary>Computed from band constants.</summary>
    Modelled,

    /// <summary>A quantitative measurement, or a line list.</summary>
    Measured,
}

/// <summary>The state of the air that a gas is mixed into.</summary>
internal readonly record struct Air(double TemperatureK, double PressureAtm)
{
    public static Air Standard => new(296, 1);
}

/// <summary>A gas and its reference spectrum.</summary>
internal abstract class Substance
{
    public required string Name { get; init; }

    /// <summary>The file that it was read from, or "built-in model".</summary>
    public required string Source { get; init; }

    public required Amount Amount { get; init; }

    /// <summary>Null where neither the file nor the name tells it.</summary>
    public double? MolarMassGramsPerMole { get; init; }

    /// <summary>
    /// Absorption per ppm*m, base e, averaged over bins centred on first + i * step, and 0 outside the data.
    /// Its scale is arbitrary where <see cref="Amount"/> is unknown.
    /// </summary>
    public abstract double[] Absorption(double firstPerCm, double stepPerCm, int count, Air air);
}
