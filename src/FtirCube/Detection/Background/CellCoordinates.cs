using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>The cells of one background in terms of its components, as the regressions of all gases need them.</summary>
internal sealed class CellCoordinates
{
    private readonly Deviations deviations;
    private readonly double total;

    public CellCoordinates(Deviations deviations, Background background)
    {
        (this.deviations, Background, total) = (deviations, background, deviations.Weights.Sum());
        Along = Project(background.Components);
        Scatter = Matrix.Of(Along.Rows, Along.Rows, row => Along.Times(Vectors.Product(Along[row], Weights)));
    }

    public Background Background { get; }

    /// <summary>The inverse variance of each cell: of its noise, and of what may be left of gas in it.</summary>
    public double[] Weights => deviations.Weights;

    /// <inheritdoc cref="Deviations.Trust"/>
    public double[] Trust => deviations.Trust;

    /// <summary>The number of fully trusted cells that they are worth.</summary>
    public double Count => deviations.Count;

    /// <summary>A row for each component, with each cell's deviation along it.</summary>
    public Matrix Along { get; }

    /// <summary>The weighted products of those rows.</summary>
    public Matrix Scatter { get; }

    /// <summary>A row for each of some whitened spectra, with each cell's deviation along it.</summary>
    public Matrix Project(Matrix spectra)
    {
        double[] scales = Array.ConvertAll(Weights, weight => Math.Sqrt(Count / weight));
        return deviations.Rows.Times(spectra.Transposed()).ScaledRows(scales).Transposed();
    }

    /// <summary>The sum of the cells' whitened deviations, each times a factor.</summary>
    public double[] Combine(double[] factors) =>
        deviations.Rows.Combine([.. factors.Zip(Weights, (factor, weight) => factor * Math.Sqrt(Count / weight))]);

    /// <summary>A value for each cell, less their weighted mean.</summary>
    public double[] Centred(double[] values) => Vectors.Shifted(values, -Vectors.Dot(values, Weights) / total);
}
