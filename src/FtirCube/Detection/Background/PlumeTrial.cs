using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>
/// Parts one gas's filter output into surfaces and a plume. A surface's likeness to the gas comes with its other features, which the
/// <see cref="BlindFilter"/> learns to allow for. A plume is smooth, never negative, and follows no surface. So the two are estimated
/// in turn, each without the other (as in Foote et al. 2020).
/// </summary>
internal sealed class PlumeTrial
{
    // A filter with more noise than this is cancelling the plume's own misfit, which says nothing about surfaces.
    private const double MostGain = 8;

    private const double HoleScore = 6;

    private readonly Part part;
    private readonly BlindFilter filter;
    private readonly Tuning tuning;
    private readonly double[] output, response, weights, inverseSums, inverseErrors;

    /// <param name="output">The filter's, in each cell, if no plume is allowed for.</param>
    /// <param name="response">Its output for a unit of depth.</param>
    public PlumeTrial(int gas, double excessK, Part part, BlindFilter filter, double[] output, double[] response, Tuning tuning)
    {
        (Gas, ExcessK, this.part, this.filter, this.output, this.response, this.tuning) =
            (gas, excessK, part, filter, output, response, tuning);
        weights = Vectors.Product(response, part.Weights);
        double[] information = Vectors.Product(weights, response);
        (inverseSums, inverseErrors) = (part.Blur.Of(information), part.Blur.VarianceOf(information));
        for (int member = 0; member < output.Length; member++)
        {
            inverseErrors[member] = inverseSums[member] / Math.Sqrt(filter.Variance * inverseErrors[member] + 1e-30);
            inverseSums[member] = 1 / (inverseSums[member] + 1e-30);
        }

        Peak = Vectors.Max(Vectors.Product(Smooth(output), inverseErrors));
    }

    public int Gas { get; }

    /// <summary>How much warmer than the air the gas is taken to be.</summary>
    public double ExcessK { get; }

    /// <summary>Whether its filter lets surfaces through, so that a plume's whole spectrum must be the gas's.</summary>
    public bool IsPlain { get; init; }

    /// <summary>The highest score of any cell's neighbourhood.</summary>
    public double Peak { get; }

    /// <summary>Null if no neighbourhood keeps the score <paramref name="seed"/>.</summary>
    public Footprint? Separate(double seed)
    {
        double[] uncancelled = output, smooth = [], depths = [];
        int[] inside = [];
        for (int turn = 0; turn < tuning.SeparationTurns; turn++)
        {
            smooth = Smooth(uncancelled);
            inside = part.Within(Vectors.Product(smooth, inverseErrors), seed, tuning.SkirtScore);
            if (inside is [])
            {
                return null;
            }

            // The regression is linear, so without the plume it no longer cancels what it would of the plume alone.
            depths = Depths(uncancelled, smooth, inside);
            uncancelled = Picture(depths, inside);
            Vectors.Add(uncancelled, -1, filter.Output(uncancelled));
            Vectors.Add(uncancelled, 1, output);
        }

        var (score, stray) = filter.Judge(Picture(Vectors.At(smooth, inside), inside), output, OwnShares(inside));
        if (IsPlain && score * score * (1 / Math.Pow(tuning.PlainCosine, 2) - 1) < stray)
        {
            return null;
        }

        double gain = Math.Min(MostGain, Vectors.Dot(filter.Spectrum, filter.Spectrum));
        double significance = score / Math.Sqrt(1 + Math.Max(0, stray) / tuning.StrayEnergy) / Math.Pow(gain, tuning.GainPower);
        double[] signals = new double[inside.Length];
        for (int place = 0; place < inside.Length; place++)
        {
            signals[place] = Math.Abs(depths[place] * response[inside[place]]) * Math.Sqrt(part.Weights[inside[place]]);
        }

        return new(Gas, part, ExcessK, inside, depths, signals, score, significance)
        {
            Holes = [.. part.Cells.Where((_, member) =>
                uncancelled[member] * double.CopySign(Math.Sqrt(part.Weights[member] / filter.Variance), response[member]) < -HoleScore)],
        };
    }

    /// <summary>The mean depth around each cell.</summary>
    private double[] Smooth(double[] outputs) => Vectors.Product(part.Blur.Of(Vectors.Product(outputs, weights)), inverseSums);

    /// <summary>How much of each cell's own output, and so of its noise, is in its smooth picture.</summary>
    private double[] OwnShares(int[] inside) =>
        Picture(Array.ConvertAll(inside, member => CellBlur.Middle * weights[member] * inverseSums[member]), inside);

    private double[] Picture(double[] depths, int[] inside)
    {
        double[] picture = new double[output.Length];
        for (int place = 0; place < inside.Length; place++)
        {
            picture[inside[place]] = depths[place] * response[inside[place]];
        }

        return picture;
    }

    /// <summary>
    /// A blur would spread a plume beyond its edge, and the regression would then raise all of it. So what the blur missed is blurred
    /// and added (Tukey 1977), and where the plume is strong a cell's own depth counts. The skirts fade out (Breiman 1995).
    /// </summary>
    private double[] Depths(double[] outputs, double[] smooth, int[] inside)
    {
        double[] missed = [.. outputs], depths = new double[inside.Length];
        Vectors.Add(missed, -1, Vectors.Product(smooth, response));
        missed = Smooth(missed);
        for (int place = 0; place < inside.Length; place++)
        {
            int member = inside[place];
            double around = smooth[member] + missed[member], step = tuning.PlumeRoughness * around;
            double faintness = tuning.SkirtScore / (smooth[member] * inverseErrors[member]);
            double trust = step * step * weights[member] / filter.Variance;
            depths[place] = (around + trust * outputs[member]) / (1 + trust * response[member]) * (1 - faintness * faintness);
        }

        return depths;
    }
}
