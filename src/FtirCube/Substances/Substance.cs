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
    /// <summary>In one ppm*m. Columns always refer to standard air, so that they count molecules whatever the weather.</summary>
    public const double MoleculesPerSquareCm = 2.479372e15;

    public static Air Standard => new(296, 1);
}

/// <summary>A gas and its reference spectrum.</summary>
internal abstract class Substance
{
    private static readonly List<ChemicalFormula?> AirsOwnFormulas =
        [.. "H2O CO2 O3 CH4 N2O".Split(' ').Select(ChemicalFormula.Parse)];

    public required string Name { get; init; }

    /// <summary>The file that it was read from, or "built-in model".</summary>
    public required string Source { get; init; }

    public required Amount Amount { get; init; }

    /// <summary>Null where neither the file nor the name tells it.</summary>
    public double? MolarMassGramsPerMole { get; init; }

    /// <summary>Null where neither the file nor the name tells it.</summary>
    public ChemicalFormula? Formula { get; init; }

    /// <summary>Water, CO2, ozone, methane or N2O, which any long path or sky shows without a leak.</summary>
    public bool IsAirsOwn =>
        (Formula ?? GasCatalog.Find(Name)?.Formula) is { } formula && AirsOwnFormulas.Exists(formula.HasSameAtoms);

    /// <summary>What the source holds, for people to check.</summary>
    public ReferenceFacts? Facts { get; init; }

    /// <summary>Changes when the source's content does.</summary>
    public string ContentId { get; init; } = "";

    /// <summary>What had to be assumed or repaired, each naming the file.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The whole reference in standard air, at its own resolution.</summary>
    public virtual Curve Spectrum()
    {
        const double step = 0.02, widest = 20_000;
        var (low, high) = Facts?.RangePerCm ?? (700, 1400);
        return Curve.Uniform(low, step, Absorption(low, step, 2 + (int)(Math.Min(high - low, widest) / step), Air.Standard));
    }

    /// <summary>
    /// Absorption per ppm*m, base e, averaged over bins centred on first + i * step, and 0 outside the data.
    /// Its scale is arbitrary where <see cref="Amount"/> is unknown. Safe to call from several threads.
    /// </summary>
    public abstract double[] Absorption(double firstPerCm, double stepPerCm, int count, Air air);
}
