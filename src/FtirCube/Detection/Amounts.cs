using System.Runtime.CompilerServices;
using FtirCube.Kernels;
using FtirCube.Substances;

namespace FtirCube.Detection;

/// <summary>Turns a gas's depths into the maps that users read: columns in ppm*m, with their uncertainties and limits.</summary>
internal sealed class Amounts(PixelFit fit, CloudSearch search, Pooling pooling, bool[] usable, AirTemperature air, float seedScore)
{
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
    [MethodImpl(Compile.Hot)]
    private double Fill(SubstanceMap map, int gas, float ppmMPerDepth, float strength)
    {
        using var estimates = fit.Estimates(gas);
        float[] contrastK = map.ColumnUncertainty, score = map.Score;
        fit.CopyContrastK(gas, contrastK);
        var (zero, unit) = pooling.Level(score);
        bool[] cannotSee = map.CannotSee = new bool[usable.Length];
        float dimensions = (float)fit.Tables.DegreesOfFreedom, airK = (float)air.UncertaintyK;
        double total = 0, fromAir = 0;
        for (int pixel = 0; pixel < usable.Length; pixel++)
        {
            if (estimates.Precision[pixel] <= 0)
            {
                (cannotSee[pixel], map.Detected[pixel]) = (usable[pixel], false);
                map.Correlation[pixel] = score[pixel] = usable[pixel] ? 0 : float.NaN;
                map.Column[pixel] = map.ColumnUncertainty[pixel] = map.DetectionLimit[pixel] = float.NaN;
                continue;
            }
            float depth = estimates.Depth[pixel], noise = 1 / MathF.Sqrt(estimates.Precision[pixel]), airShare = airK / contrastK[pixel];
            map.Correlation[pixel] = depth / MathF.Sqrt(depth * depth + dimensions * noise * noise);
            score[pixel] = (score[pixel] - zero) / unit;
            map.Column[pixel] = depth * ppmMPerDepth;
            map.ColumnUncertainty[pixel] = MathF.Sqrt(noise * noise + depth * depth * (strength * strength + airShare * airShare)) * ppmMPerDepth;
            map.DetectionLimit[pixel] = seedScore * noise * ppmMPerDepth;
            if (map.Detected[pixel])
            {
                (total, fromAir) = (total + Math.Abs(depth), fromAir + Math.Abs(depth) * airShare);
            }
        }
        return total > 0 ? fromAir / total : 0;
    }
}
