using FtirCube.Substances;

namespace FtirCube.Detection;

/// <summary>Turns a gas's depths into the maps that users read: columns in ppm*m, with their uncertainties and limits.</summary>
internal sealed class Amounts(
    PixelFit fit, CloudSearch search, Pooling pooling, bool[] usable, AirTemperature air, float seedScore)
{
    // Columns differ from those of their neighbours by about this share.
    private const float Roughness = 0.15f;

    // With more, neighbours would share so much noise that their uncertainties could no longer be summed as independent.
    private const float MaxBorrowed = 0.35f;

    /// <summary>The relative uncertainty of a reference's strength.</summary>
    public static double StrengthUncertainty(Amount amount) => amount switch
    {
        Amount.Measured => 0.03,
        Amount.Modelled => 0.15,
        _ => 0.5,
    };

    /// <summary>The share of a gas's signal that its reference may fail to fit, and that may look like another gas.</summary>
    public static double ShapeUncertainty(Amount amount) => amount == Amount.Measured ? 0.02 : 0.15;

    public SubstanceMap Map(Substance substance, int gas)
    {
        var reference = fit.Setting.TypicalReferences[gas];
        var map = new SubstanceMap(substance.Name, usable.Length, search.Scores[gas])
        {
            Absorption = Vectors.Scaled(reference.Shape, reference.DepthPerPpmM),
            MolarMassGramsPerMole = substance.MolarMassGramsPerMole,
        };
        search.Clouds[gas].ForEach(cloud => Array.ForEach(cloud, pixel => map.Detected[pixel] = true));
        bool quantitative = substance.Amount != Amount.Unknown && !air.IsAssumed;
        double strength = StrengthUncertainty(substance.Amount);
        double airShare = Fill(map, gas, quantitative ? (float)(1 / reference.DepthPerPpmM) : float.NaN, (float)strength);
        map.SharedRelativeUncertainty = double.Hypot(strength, airShare);
        return map;
    }

    /// <summary>Returns the relative error that the air's temperature gives the sum of the detected columns.</summary>
    private double Fill(SubstanceMap map, int gas, float ppmMPerDepth, float strength)
    {
        using var estimates = fit.Estimates(gas);
        float[] precision = estimates.Precision, score = map.Score, correlation = map.Correlation;
        float[] column = map.Column, uncertainty = map.ColumnUncertainty, limit = map.DetectionLimit;

        // Each pixel's contrast waits where its uncertainty will go.
        fit.CopyContrastK(gas, uncertainty);
        var (zero, unit) = pooling.Level(score);
        bool[] cannotSee = map.CannotSee = new bool[usable.Length], detected = map.Detected;
        float dimensions = (float)fit.Tables.DegreesOfFreedom, airK = (float)air.UncertaintyK;
        double total = 0, fromAir = 0;
        for (int pixel = 0; pixel < usable.Length; pixel++)
        {
            if (precision[pixel] <= 0)
            {
                (cannotSee[pixel], detected[pixel]) = (usable[pixel], false);
                correlation[pixel] = score[pixel] = usable[pixel] ? 0 : float.NaN;
                column[pixel] = uncertainty[pixel] = limit[pixel] = float.NaN;
                continue;
            }
            float depth = estimates.Depth[pixel], variance = 1 / precision[pixel], airShare = airK / uncertainty[pixel];
            correlation[pixel] = depth / MathF.Sqrt(depth * depth + dimensions * variance);
            score[pixel] = (score[pixel] - zero) / unit;
            limit[pixel] = seedScore * MathF.Sqrt(variance) * ppmMPerDepth;
            if (detected[pixel])
            {
                (depth, variance) = Steadied(estimates, pixel);
                variance += pooling.SharedVariance(pixel) / precision[pixel];
                (total, fromAir) = (total + Math.Abs(depth), fromAir + Math.Abs(depth) * airShare);
            }
            column[pixel] = depth * ppmMPerDepth;
            variance += depth * depth * (strength * strength + airShare * airShare);
            uncertainty[pixel] = MathF.Sqrt(variance) * ppmMPerDepth;
        }
        return total > 0 ? fromAir / total : 0;
    }

    /// <summary>Draws a noisy depth part of the way towards its neighbours', unless it clearly differs from them.</summary>
    private (float Depth, float Variance) Steadied(GasEstimates estimates, int pixel)
    {
        int width = pooling.Width, row = pixel / width, column = pixel % width;
        float depth = estimates.Depth[pixel], variance = 1 / estimates.Precision[pixel], sum = 0, precision = 0;
        for (int y = Math.Max(row - 1, 0); y <= Math.Min(row + 1, usable.Length / width - 1); y++)
        {
            for (int other = y * width + Math.Max(column - 1, 0); other <= y * width + Math.Min(column + 1, width - 1); other++)
            {
                float weight = other == pixel ? 0 : estimates.Precision[other];
                (sum, precision) = (sum + weight * estimates.Depth[other], precision + weight);
            }
        }
        if (precision == 0)
        {
            return (depth, variance);
        }
        float around = sum / precision, step = around - depth;
        float roughness = Roughness * Roughness * around * around + Math.Max(0, step * step - 4 * variance);
        float share = Math.Min(MaxBorrowed, variance / (variance + roughness + 1 / precision));
        return (depth + share * step, variance * (1 - share));
    }
}
