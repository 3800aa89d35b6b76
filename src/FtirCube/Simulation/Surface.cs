namespace FtirCube.Simulation;

/// <summary>A modelled material: a grey body with Gaussian dips in emissivity, where its minerals or polymers reflect.</summary>
internal sealed record Surface(double Grey, params (double Centre, double Width, double Depth)[] Dips)
{
    public static Surface Vegetation { get; } = new(0.98, (900, 120, 0.012));

    /// <summary>With the doublet of quartz.</summary>
    public static Surface Sand { get; } = new(0.96, (1100, 32, 0.17), (1195, 28, 0.14), (790, 14, 0.04));

    public static Surface Clay { get; } = new(0.965, (1035, 38, 0.06), (912, 12, 0.025));

    /// <summary>With a carbonate's narrow band.</summary>
    public static Surface Concrete { get; } = new(0.955, (1120, 60, 0.07), (876, 7, 0.035));

    public static Surface Asphalt { get; } = new(0.96, (1080, 70, 0.03));

    public static Surface Paint { get; } = new(0.91, (1020, 20, 0.04), (1265, 16, 0.03), (745, 12, 0.02));

    public static Surface[] All { get; } = [Vegetation, Sand, Clay, Concrete, Asphalt, Paint];

    /// <summary>
    /// A random material. One that is not natural may be bare metal, or a polymer whose bands are nearly as narrow as a gas's.
    /// </summary>
    public static Surface Invent(int seed, int number, bool isNatural)
    {
        var random = new RandomStream(seed, number, RandomStream.Key(nameof(Surface)));
        double Between(double low, double high) => low * Math.Pow(high / low, random.Uniform());
        double kind = isNatural ? 1 : random.Uniform(), narrowest = kind < 0.5 ? 4 : 7;
        return kind < 0.15 ? new(Between(0.08, 0.4), (Between(850, 1200), 80, -0.05))
            : new(Between(0.92, 0.985), [.. Enumerable.Range(0, 5).Select(_ => Between(narrowest, 60))
                .Select(width => (Between(750, 1300), width, Between(0.001, 0.02) * Math.Sqrt(width)))]);
    }

    public double Emissivity(double wavenumber) =>
        Grey - Dips.Sum(dip => dip.Depth * Math.Exp(-0.5 * Math.Pow((wavenumber - dip.Centre) / dip.Width, 2)));
}
