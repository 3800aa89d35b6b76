using FtirCube.Substances;

namespace FtirCube.Simulation;

/// <summary>Amounts and places that show any gas well.</summary>
internal static class Leaks
{
    private const double CellDepth = 0.3;

    private static readonly Source[] Sources =
    [
        new(Terrain.Stack, Length: 0.72, Rise: 0.13, Depth: 0.3),
        new(Terrain.Valve, Length: 0.52, Rise: -0.12, Depth: 0.5),
        new((0.92, 0.04), Length: 0.4, Rise: 0.1, Depth: 0.4),
        new((0.36, 0.97), Length: -0.45, Rise: 0.03, Depth: 0.2),
    ];

    private static readonly (double Y, double X, double Depth)[] SiteSources = [(0.75, 0.1, 0.3), (0.2, 0.25, 0.1), (0.55, 0.35, 0.25)];

    public static IReadOnlyList<string> UsualGases { get; } = ["ammonia", "sf6"];

    /// <summary>Gives each gas a plume of its own.</summary>
    public static Scene Over(Landscape landscape, IReadOnlyList<Substance> gases) => gases.Count > Sources.Length
        ? throw new BadInputException($"The landscape has room for {Sources.Length} plumes. Name the gases with --substances.")
        : landscape.Behind(gases.Select((gas, i) => Sources[i].Release(gas, 10 * landscape.Seed + i)));

    /// <summary>Gives each gas a leak of its own: before the ground, before the sky, and along the horizon.</summary>
    /// <param name="warmerK">Than the air, at each source. The plumes cool as they widen.</param>
    public static Scene At(Site site, IReadOnlyList<Substance> gases, double warmerK = 0, double windMPerS = Leak.UsualWindMPerS)
    {
        const double ReachM = 90;
        Leak Release((Substance Gas, (double Y, double X, double Depth) Source) leak, int index) =>
            new(leak.Gas, Column(leak.Gas, leak.Source.Depth), leak.Source.Y, leak.Source.X)
            {
                Seed = 10 * site.Seed + 2 * index,
                WarmerK = warmerK,
                WindMPerS = windMPerS,
                LifeS = ReachM / windMPerS,
            };
        return gases.Count <= SiteSources.Length ? site.Behind(gases.Zip(SiteSources).Select(Release))
            : throw new BadInputException($"The site has room for {SiteSources.Length} leaks. Name the gases with --substances.");
    }

    /// <summary>Mixes the gases in a cell in front of a blackbody.</summary>
    public static Scene InCell(IEnumerable<Substance> gases, double sourceK) => Scene
        .Uniform(wavenumber => Planck.Radiance(wavenumber, sourceK))
        .Behind(gases.Select(gas => new EvenLayer(gas, Column(gas, CellDepth))));

    /// <summary>The column that gives a gas this optical depth at its peak in the window, at a resolution of 4 cm-1.</summary>
    public static double Column(Substance gas, double opticalDepth)
    {
        double peak = gas.Absorption(760, 4, 130, Air.Standard).Max();
        return peak > 0 ? opticalDepth / peak
            : throw new BadInputException(
                gas.Source, $"{gas.Name} does not absorb from 760 to 1280 cm-1.", "Choose another gas.");
    }

    /// <summary>Where a plume starts and goes, and the optical depth of its core.</summary>
    private sealed record Source((double Y, double X) Place, double Length, double Rise, double Depth)
    {
        public Plume Release(Substance gas, int seed) =>
            new(gas, Column(gas, Depth), Place.Y, Place.X) { Length = Length, Rise = Rise, Seed = seed };
    }
}
