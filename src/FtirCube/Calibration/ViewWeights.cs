namespace FtirCube.Calibration;

/// <summary>
/// Least squares for G = R L - beta B at one wavenumber (Dvoruk et al. 2002, eq. 8; for two views, their eq. 6). The matrix
/// holds only temperatures, so one inversion serves all pixels: R and beta are weighted sums of the scans' spectra.
/// </summary>
internal readonly struct ViewWeights
{
    private readonly Housing housing;
    private readonly double wavenumber, sourceSquares, products, housingSquares, determinant;

    /// <param name="scans">How many scans of each source take part.</param>
    public ViewWeights(IReadOnlyList<Blackbody> sources, IReadOnlyList<int> scans, Housing housing, double wavenumber)
    {
        (this.housing, this.wavenumber) = (housing, wavenumber);
        for (int view = 0; view < sources.Count; view++)
        {
            double source = sources[view].Radiance(wavenumber), own = housing.Radiance(wavenumber, sources[view].HousingK);
            sourceSquares += scans[view] * source * source;
            products += scans[view] * source * own;
            housingSquares += scans[view] * own * own;
        }
        determinant = sourceSquares * housingSquares - products * products;
    }

    /// <summary>The sine of the angle between the matrix's columns: 0 where R and beta cannot be told apart.</summary>
    public double Independence => Math.Sqrt(Math.Max(0, determinant / (sourceSquares * housingSquares)));

    /// <summary>The variance of R, the covariance, and the variance of beta, in units of one scan's variance.</summary>
    public double[] Covariance => [housingSquares / determinant, products / determinant, sourceSquares / determinant];

    /// <summary>The weights of one scan of a source.</summary>
    public (double Responsivity, double Emission) Of(Blackbody source)
    {
        double radiance = source.Radiance(wavenumber), own = housing.Radiance(wavenumber, source.HousingK);
        return ((housingSquares * radiance - products * own) / determinant, (products * radiance - sourceSquares * own) / determinant);
    }
}
