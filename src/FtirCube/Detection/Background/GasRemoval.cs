using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>The cells as they would be without their plumes.</summary>
internal sealed class GasRemoval
{
    // Behind gas that passes less than this, little of the background is left to recover.
    private const double LeastTransmittance = 0.05;

    // A thick plume is taken out less exactly: by about this share of its signal, times the square of its greatest depth.
    private const double ThickShare = 0.3, MostDepth = 1.5;

    // As good as leaving a cell out.
    private const double UnknownSignal = 1e5;

    private readonly double[] deepest;
    private readonly bool[] isThick;

    /// <param name="white">The whitened contrasts as measured.</param>
    /// <param name="earlier">Where it had thick gas, the cells stay in doubt, since a thin layer's filter can lose that again.</param>
    public GasRemoval(Cells cells, Matrix white, Footprint[] plumes, SceneConditions conditions, GasRemoval? earlier = null)
    {
        (Plumes, Signals, deepest, isThick) = (plumes, new double[cells.Count], new double[cells.Count], new bool[cells.Count]);
        double[][] emissions = Array.ConvertAll(plumes, plume => conditions.Emission(plume.ExcessK));
        double[] greatest = Array.ConvertAll(plumes, plume => Math.Min(MostDepth, Vectors.Max(plume.Depths)));
        White = plumes is [] ? white : Matrix.Filled(cells.Count, white.Columns, (cell, row) =>
        {
            double[]? contrast = null;
            for (int index = 0; index < plumes.Length; index++)
            {
                if (Array.BinarySearch(plumes[index].Cells, cell) is >= 0 and var place)
                {
                    double depth = plumes[index].Depths[place];
                    contrast ??= conditions.Contrast(cells[cell]);
                    TakeOut(contrast, conditions.Gases[plumes[index].Gas].Passed(depth), emissions[index]);
                    deepest[cell] = Math.Max(deepest[cell], greatest[index]);
                    isThick[cell] |= depth > conditions.Tuning.ThickDepth;
                }
            }

            if (contrast is null)
            {
                white[cell].CopyTo(row);
            }
            else
            {
                conditions.Noise.Whiten(Vectors.Product(contrast, conditions.Noise.InverseNoise), row);
                white[cell].CopyTo(contrast);
                Vectors.Add(contrast, -1, row);
                Signals[cell] = Math.Sqrt(Vectors.Dot(contrast, contrast) * cells.Weights[cell]);
            }

            if (earlier?.isThick[cell] == true && earlier.Signals[cell] > Signals[cell])
            {
                (Signals[cell], deepest[cell], isThick[cell]) = (earlier.Signals[cell], earlier.deepest[cell], true);
            }
        });
        foreach (int cell in plumes.Where((_, index) => greatest[index] > conditions.Tuning.ThickDepth).SelectMany(plume => plume.Holes))
        {
            (Signals[cell], deepest[cell]) = (UnknownSignal, MostDepth);
        }
    }

    public Footprint[] Plumes { get; }

    /// <summary>A whitened contrast for each cell.</summary>
    public Matrix White { get; }

    /// <summary>What was taken out of each cell, in units of its noise.</summary>
    public double[] Signals { get; }

    /// <summary>The variance of what may be left of the gas in each cell, in units of its noise.</summary>
    /// <param name="share">Of a thin layer's signal.</param>
    /// <param name="most">Of that part of the variance.</param>
    public double[] Left(double share, double most)
    {
        double[] left = new double[Signals.Length];
        for (int cell = 0; cell < left.Length; cell++)
        {
            double thin = share * Signals[cell], thick = ThickShare * deepest[cell] * deepest[cell] * Signals[cell];
            left[cell] = Math.Min(thin * thin, most) + thick * thick;
        }

        return left;
    }

    /// <summary>Undoes what a layer passes and emits.</summary>
    public static void TakeOut(double[] contrast, double[] passed, double[] emission)
    {
        for (int channel = 0; channel < contrast.Length; channel++)
        {
            contrast[channel] = emission[channel] + (contrast[channel] - emission[channel]) / Math.Max(LeastTransmittance, passed[channel]);
        }
    }
}
