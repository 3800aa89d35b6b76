using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>
/// The contrasts that may lie behind a gas: a mean, and a few components whose weights differ from pixel to pixel. With white noise
/// they make up the covariance C, which therefore needs neither many pixels nor a large inverse (Tipping and Bishop 1999).
/// </summary>
internal sealed class Background
{
    // A component that the filters would cancel by less than this share is not worth its time.
    private const double LeastShrinkage = 0.15;

    private readonly double noiseVariance;

    /// <param name="noise">What whitened the components, and whose units the contrasts have.</param>
    /// <param name="variation">Whitened components, and the variance of their weights.</param>
    /// <param name="noiseVariance">A component of this variance is cancelled by half.</param>
    public Background(NoiseModel noise, double[] mean, double[] typical, PrincipalAxes variation, double noiseVariance)
    {
        (Noise, Mean, Typical, this.noiseVariance) = (noise, mean, typical, noiseVariance);
        Shrinkage = [.. variation.Energies.Select(variance => variance / (variance + noiseVariance))
            .Where(share => share > LeastShrinkage)];
        Variances = variation.Energies[..Rank];
        Components = Matrix.Of(Rank, mean.Length, component => variation.Axes[component]);
        Contrasts = Matrix.Of(Rank, mean.Length, component => noise.Unwhiten(Components[component]));
    }

    public NoiseModel Noise { get; }

    /// <summary>The noise's variance in the cells that it was learnt from, as a multiple of what the cube states.</summary>
    public double NoiseLevel { get; private init; } = 1;

    public double[] Mean { get; }

    /// <summary>Each channel's root mean square, which shapes the signal that a gas gives before this background.</summary>
    public double[] Typical { get; }

    public int Rank => Shrinkage.Length;

    /// <summary>Orthonormal, whitened, one in each row.</summary>
    public Matrix Components { get; }

    /// <summary>The components before whitening.</summary>
    public Matrix Contrasts { get; }

    public double[] Variances { get; }

    /// <summary>The share of each component that the filters cancel.</summary>
    public double[] Shrinkage { get; }

    /// <summary>What the background leaves of a spectrum's independent channels.</summary>
    public double DegreesOfFreedom => Math.Max(Noise.DegreesOfFreedom - Shrinkage.Sum(), Noise.DegreesOfFreedom / 4);

    /// <param name="earlier">Learnt from nearly the same cells.</param>
    public static Background Learn(Deviations cells, SceneConditions conditions, Background? earlier = null)
    {
        var (axes, energies) = PrincipalAxes.Of(cells.Rows, conditions.Tuning.MostComponents, earlier is null ? 3 : 1, earlier?.Components);
        var (rank, noise) = SplitOffNoise(energies, cells.Rows.RowSquares().Sum(), cells.Count, conditions.Noise.DegreesOfFreedom);
        var variation = new PrincipalAxes(axes, Array.ConvertAll(energies[..rank], energy => (energy - noise) * cells.NoiseVariance));
        return new(conditions.Noise, conditions.Noise.Unwhiten(cells.Mean), cells.Typical(conditions.Noise), variation,
            noise / conditions.Tuning.FilteredPixels)
        { NoiseLevel = noise };
    }

    /// <summary>With further whitened spectra, each of which may vary by about its own size.</summary>
    public Background With(IReadOnlyList<double[]> variations, double noiseVariance)
    {
        var scaled = Components.ScaledRows(Array.ConvertAll(Variances, Math.Sqrt));
        var (spreads, axes) = Matrix.Of(Rank + variations.Count, Mean.Length, row => row < Rank ? scaled[row] : variations[row - Rank])
            .Decompose();
        return new(Noise, Mean, Typical, new(axes, Vectors.Product(spreads, spreads)), noiseVariance);
    }

    /// <summary>The same background, where some channels count less and errors have another correlation.</summary>
    public Background Trusted(double[] trust, double[] correlation, SceneConditions conditions)
    {
        var noise = conditions.NoiseWith(Vectors.Product(trust, Noise.Trust), correlation);
        var none = new PrincipalAxes(new(0, Mean.Length), []);
        double[][] variations = [.. Variances.Select((variance, component) =>
            noise.Whiten(Vectors.Scaled(Vectors.Product(trust, Contrasts[component]), Math.Sqrt(variance))))];
        return new Background(noise, Vectors.Product(trust, Mean), Vectors.Product(trust, Typical), none, 1)
            .With(variations, noiseVariance);
    }

    /// <summary>The contrast that the background has in a whitened deviation from its mean.</summary>
    public double[] ContrastIn(ReadOnlySpan<double> white)
    {
        double[] contrast = Contrasts.Combine(Vectors.Product(Components.Times(white), Shrinkage));
        Vectors.Add(contrast, 1, Mean);
        return contrast;
    }

    /// <summary>The same background, of whose lines the filters cancel less.</summary>
    /// <param name="loading">A component of this variance has its lines cancelled by half.</param>
    /// <param name="lineChannels">Features wider than this are cancelled as before.</param>
    public Background Loaded(double loading, double lineChannels)
    {
        double[][] broad = [.. Enumerable.Range(0, Rank).Select(component =>
        {
            double[] smooth = Vectors.Scaled(Components[component], Math.Sqrt(Variances[component]));
            Vectors.Add(smooth, -1, Vectors.Detail(smooth, lineChannels));
            return smooth;
        })];
        return new Background(Noise, Mean, Typical, new(Components, Vectors.Scaled(Variances, noiseVariance / loading)), noiseVariance)
            .With(broad, noiseVariance);
    }

    /// <summary>What a thin layer of unit depth does to a contrast, whitened.</summary>
    public double[] Signal(double[] shape, double[] contrast) => Noise.Whiten(Vectors.Scaled(Vectors.Product(shape, contrast), -1));

    /// <summary>A whitened spectrum times C^-1.</summary>
    public double[] Unexplained(ReadOnlySpan<double> white) => Without(white, Shrinkage);

    /// <summary>A whitened spectrum times C^-1/2, in which what the background leaves is plain geometry.</summary>
    public double[] Cancelled(ReadOnlySpan<double> white) => Without(white, Array.ConvertAll(Shrinkage, share => 1 - Math.Sqrt(1 - share)));

    /// <summary>Keeps the components that exceed the greatest that noise gives (Marchenko and Pastur 1967).</summary>
    private static (int Rank, double Noise) SplitOffNoise(double[] energies, double total, double cells, double dimensions)
    {
        // Fewer cells cannot tell their own noise from their differences.
        const int CellsToMeasureNoise = 32;
        double edge = Math.Pow(1 + Math.Sqrt(dimensions / cells), 2);
        for (int rank = 0; ; total -= energies[rank++])
        {
            double measured = total / Math.Max(1, dimensions - rank) * cells / Math.Max(1, cells - 1 - rank);
            double noise = cells < CellsToMeasureNoise ? 1 : Math.Max(PixelFit.LeastVariance, measured);
            if (rank == energies.Length || energies[rank] < edge * noise)
            {
                return (rank, noise);
            }
        }
    }

    private double[] Without(ReadOnlySpan<double> white, double[] shares)
    {
        double[] rest = white.ToArray();
        Vectors.Add(rest, -1, Components.Combine(Vectors.Product(Components.Times(white), shares)));
        return rest;
    }
}
