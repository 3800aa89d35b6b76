using FtirCube.Algebra;

namespace FtirCube.Motion;

/// <summary>
/// How the detector's level follows an image in counts. Light outside the band and a weak modulation make the slope more than 1, an
/// inverting amplifier negative, and a high-pass filter 0.
/// </summary>
internal readonly record struct LevelResponse(double Slope, double Uncertainty)
{
    private const double UsualSlope = 1.2, UsualSpread = 0.3;

    public bool IsMissing => Math.Abs(Slope) + 3 * Uncertainty < 0.5;

    /// <summary>The measured slope as far as it is sure, and the usual one otherwise.</summary>
    public double Best => IsMissing ? UsualSlope : double.Lerp(
        Slope, Math.CopySign(UsualSlope, Slope + Uncertainty), 1 / (1 + Math.Pow(UsualSpread / Uncertainty, 2)));

    /// <summary>Each cell has an offset of its own, and another that goes with the pixels' gains.</summary>
    public static LevelResponse Of(ViewImage image, Cell[] cells, double[][] levels, float[] gains)
    {
        var gainImage = image with { Values = gains };
        double products = 0, imagePower = 0, levelPower = 0;
        for (int index = 0; index < cells.Length; index++)
        {
            double[] gain = Array.ConvertAll(gainImage.At(cells[index]), value => (double)value), level = [.. levels[index]];
            double[] light = Vectors.Product(gain, Array.ConvertAll(image.At(cells[index]), value => (double)value));
            CellPatterns.Orthogonalize(gain, light);
            CellPatterns.Orthogonalize(gain, level);
            if (double.IsFinite(Vectors.Dot(light, level)))
            {
                products += Vectors.Dot(light, level);
                (imagePower, levelPower) = (imagePower + Vectors.Dot(light, light), levelPower + Vectors.Dot(level, level));
            }
        }
        double slope = products / imagePower;
        return new(slope, Math.Sqrt(Math.Max(0, levelPower - slope * products) / (cells.Length * (Cell.Pixels - 2) * imagePower)));
    }
}
