using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>
/// Tells an object from a cloud by what else changes at its edge. Gas is clear outside its bands, so the background runs on behind
/// it. An object differs from its surroundings in warmth and colour too.
/// </summary>
internal static class Outline
{
    private const int Dimensions = 3;

    // A change of the background below this share of the gas's own signal may be that signal, imperfectly fitted.
    private const double LeastChange = 0.3;

    /// <summary>
    /// How much of being inside rather than around the backgrounds alone explain, from 0 to 1: the squared correlation of Fisher's
    /// (1936) discriminant.
    /// </summary>
    /// <param name="backgrounds">A row for each sample, in units of the noise: first those inside, then those around.</param>
    /// <param name="signalEnergy">Of the gas, in the same units.</param>
    public static double ExplainedShare(Matrix backgrounds, int inside, double signalEnergy, double noiseVariance)
    {
        int around = backgrounds.Rows - inside;
        if (around == 0)
        {
            return 0;
        }

        double[] weights = [.. Enumerable.Range(0, backgrounds.Rows).Select(row => 0.5 / (row < inside ? inside : around))];
        double[] mean = backgrounds.Combine(weights);
        backgrounds.ForEachRow(row => Vectors.Add(backgrounds[row], -1, mean));
        double[] halfStep = backgrounds.Combine([.. weights.Select((weight, row) => row < inside ? weight : -weight)]);
        var (axes, variances) = PrincipalAxes.Of(backgrounds.ScaledRows(Array.ConvertAll(weights, Math.Sqrt)), Dimensions, iterations: 3);
        double floor = LeastChange * LeastChange * signalEnergy + noiseVariance;
        return axes.Times(halfStep).Zip(variances, (step, variance) => step * step / (variance + floor)).Sum();
    }
}
