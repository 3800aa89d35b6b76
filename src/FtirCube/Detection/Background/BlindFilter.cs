using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>
/// A matched filter as a regression (Griffiths and Jim 1982). A cell's amount along the gas's signature is predicted from the
/// background's components with that signature taken out of them, which the gas therefore cannot reach. What is left is the filter's
/// output. Unlike a covariance, the regression can be told where gas is, and then does not cancel it.
/// </summary>
internal sealed class BlindFilter
{
    private const int MostLoadings = 16;

    // Noise in the components flattens the slopes, so this share of it is taken off their scatter. More would make that singular.
    private const double NoiseShare = 0.5;

    private readonly CellCoordinates cells;
    private readonly double[] signature, amounts, overlaps;
    private readonly Cholesky equations;

    /// <param name="signature">Whitened, and of unit length.</param>
    /// <param name="amounts">Each cell's deviation along it.</param>
    /// <param name="mostGain">
    /// The filter may raise the noise's variance this many times. A strong plume differs from its signature, and only a noisy filter can
    /// use that to cancel it (Cox, Zeskind and Owen 1987).
    /// </param>
    public BlindFilter(CellCoordinates cells, double[] signature, double[] amounts, double mostGain)
    {
        (this.cells, this.signature, this.amounts, overlaps) = (cells, signature, amounts, cells.Background.Components.Times(signature));
        double[] weighted = Vectors.Product(amounts, cells.Weights), cross = cells.Along.Times(weighted);
        double square = Vectors.Dot(weighted, amounts), noise = cells.Count * cells.Background.NoiseLevel;
        int trial = 0;
        do
        {
            double loading = noise * (trial == 0 ? -NoiseShare : Math.Pow(4, trial - 1));
            equations = new(overlaps.Length, (row, terms) =>
            {
                cells.Scatter[row].CopyTo(terms);
                Vectors.Add(terms, -overlaps[row], cross);
                Vectors.Add(terms, (square - loading) * overlaps[row] - cross[row], overlaps);
                terms[row] += loading;
            });
            double[] slopes = Slopes(cells.Centred(amounts));
            Spectrum = Vectors.Scaled(signature, 1 + Vectors.Dot(slopes, overlaps));
            Vectors.Add(Spectrum, -1, cells.Background.Components.Combine(slopes));
        }
        while (!(Vectors.Dot(Spectrum, Spectrum) <= mostGain) && ++trial < MostLoadings);
        IsLimited = trial > 0;
        Variance = Vectors.Dot(Spectrum, Spectrum) * cells.Background.NoiseLevel;
    }

    /// <summary>The filter for whitened spectra.</summary>
    public double[] Spectrum { get; }

    /// <summary>Whether it would have had more noise than it may.</summary>
    public bool IsLimited { get; }

    /// <summary>Of its output in a typical pixel.</summary>
    public double Variance { get; }

    /// <summary>What the regression leaves of an amount for each cell.</summary>
    public double[] Output(double[] target)
    {
        double[] left = cells.Centred(target), slopes = Slopes(left);
        Vectors.Add(left, -1, cells.Along.Combine(slopes));
        Vectors.Add(left, Vectors.Dot(slopes, overlaps), amounts);
        return left;
    }

    /// <summary>
    /// The score of a plume's picture in the output, and the energy beyond noise of all else in the spectrum that goes with the picture.
    /// A weak surface that the components lack has much of that, and a gas has none.
    /// </summary>
    /// <param name="ownShares">How much of each cell's own noise is in the picture. That is no evidence.</param>
    public (double Score, double Stray) Judge(double[] picture, double[] output, double[] ownShares)
    {
        double[] shown = Output(picture), weighted = Vectors.Product(shown, cells.Weights), common = cells.Combine(weighted);
        double size = Vectors.Dot(weighted, shown), noise = Vectors.Dot(Vectors.Product(weighted, shown), cells.Trust);
        double other = Vectors.Dot(common, common) - Math.Pow(Vectors.Dot(common, signature), 2);
        return (
            (Vectors.Dot(weighted, output) - Variance * Vectors.Dot(ownShares, cells.Trust)) / Math.Sqrt(Variance * size),
            other / (noise * cells.Background.NoiseLevel) - cells.Background.DegreesOfFreedom);
    }

    private double[] Slopes(double[] centred)
    {
        double[] weighted = Vectors.Product(centred, cells.Weights), right = cells.Along.Times(weighted);
        Vectors.Add(right, -Vectors.Dot(weighted, amounts), overlaps);
        return equations.Solve(right);
    }
}
