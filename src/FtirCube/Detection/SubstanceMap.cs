namespace FtirCube.Detection;

/// <summary>What a scene shows of one gas. Every map runs row by row; unusable pixels are NaN and not detected.</summary>
public sealed class SubstanceMap
{
    internal SubstanceMap(string substance, int pixels, float[]? score = null)
    {
        Substance = substance;
        Correlation = new float[pixels];
        Score = score ?? new float[pixels];
        Detected = new bool[pixels];
        CannotSee = new bool[pixels];
        Column = new float[pixels];
        ColumnUncertainty = new float[pixels];
        DetectionLimit = new float[pixels];
    }

    /// <summary>The name of the gas.</summary>
    public string Substance { get; }

    /// <summary>
    /// The cosine of the angle between the pixel's spectrum and the gas's, after the background is cancelled and the noise made white.
    /// It is near +1 for a strong, clear match, in absorption or emission.
    /// </summary>
    public float[] Correlation { get; }

    /// <summary>Evidence for the gas, in standard deviations of gas-free pixels.</summary>
    public float[] Score { get; }

    /// <summary>Whether the pixel belongs to a cloud of the gas.</summary>
    public bool[] Detected { get; }

    /// <summary>The amount in ppm*m. NaN without thermal contrast, or if the reference gives no amount.</summary>
    public float[] Column { get; }

    /// <summary>One standard deviation of <see cref="Column"/>.</summary>
    public float[] ColumnUncertainty { get; }

    /// <summary>
    /// The column, in ppm*m, that this pixel alone would need to be detected half of the time. A cloud of many pixels is found well
    /// below it. NaN where the gas cannot be seen.
    /// </summary>
    public float[] DetectionLimit { get; }

    /// <summary>True where the gas would not show whatever its amount, which is not the same as no gas.</summary>
    public bool[] CannotSee { get; internal set; }

    /// <summary>The reference at the instrument's resolution, on the result's wavenumbers, per ppm*m.</summary>
    internal double[] Absorption { get; set; } = [];

    internal double? MolarMassGramsPerMole { get; set; }

    /// <summary>The part of a column's relative error that all pixels share, and that summing over a cloud keeps.</summary>
    internal double SharedRelativeUncertainty { get; set; }

    /// <summary>What the maps cannot say of the gas's clouds, the clearest first.</summary>
    internal IReadOnlyList<CloudNote> Notes { get; set; } = [];
}

/// <summary>The temperature of the cloud in some ascending pixels, and the gases that it may consist of.</summary>
internal sealed record CloudNote(int[] Pixels, CloudTemperature Temperature, GasOdds[] Odds);
