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
        Column = new float[pixels];
        ColumnUncertainty = new float[pixels];
        DetectionLimit = new float[pixels];
    }

    /// <summary>The name of the gas.</summary>
    public string Substance { get; }

    /// <summary>Pearson coefficient of the pixel's gas signal with the reference: near +1 in absorption or emission.</summary>
    public float[] Correlation { get; }

    /// <summary>Evidence for the gas, in standard deviations of gas-free pixels.</summary>
    public float[] Score { get; }

    /// <summary>Whether the pixel belongs to a cloud of the gas.</summary>
    public bool[] Detected { get; }

    /// <summary>The amount in ppm*m. NaN without thermal contrast, or if the reference gives no amount.</summary>
    public float[] Column { get; }

    /// <summary>One standard deviation of <see cref="Column"/>.</summary>
    public float[] ColumnUncertainty { get; }

    /// <summary>The least column, in ppm*m, that would have been detected. NaN where the gas cannot be seen.</summary>
    public float[] DetectionLimit { get; }

    /// <summary>True where the gas would not show whatever its amount, which is not the same as no gas.</summary>
    internal bool[]? CannotSee { get; set; }

    /// <summary>The reference at the instrument's resolution, on the result's wavenumbers, per ppm*m.</summary>
    internal double[] Absorption { get; set; } = [];

    internal double? MolarMassGramsPerMole { get; set; }

    /// <summary>The part of a column's relative error that all pixels share, and that summing over a cloud keeps.</summary>
    internal double SharedRelativeUncertainty { get; set; }
}
