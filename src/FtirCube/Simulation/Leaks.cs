using FtirCube.Substances;

namespace FtirCube.Simulation;

/// <summary>Amounts and places that show any gas well.</summary>
internal static class Leaks
{
    /// <summary>Each source, and the optical depth of its plume's core.</summary>
    private static readonly ((double Y, double X) Source, double Length, double Rise, double Depth)[] Sources =
    [
        (Terrain.Stack, 0.72, 0.13, 0.3), (Terrain.Valve, 0.52, -0.12, 0.5), ((0.92, 0.04), 0.4, 0.1, 0.4), ((0.36, 0.97), -0.45, 0.03, 0.2),
    ];

    public static IReadOnlyList<string> UsualGases { get; } = ["ammonia", "sf6"];

    /// <summary>Gives each gas a plume of its own.</summary>
    public static Scene Over(Landscape landscape, IReadOnlyList<Substance> gases) => gases.Count > Sources.Length
        ? throw new BadInputException($"The landscape has room for {Sources.Length} plumes. Name the gases with --substances.")
        : landscape.Behind(gases.Select((gas, i) => new Plume(gas, Column(gas, Sources[i].Depth), Sources[i].Source.Y, Sources[i].Source.X)
        {
            Length = Sources[i].Length,
            Rise = Sources[i].Rise,
            Seed = 10 * landscape.Seed + i,
        }));

    /// <summary>The column that gives a gas this optical depth at its peak in the window, at a resolution of 4 cm-1.</summary>
    public static double Column(Substance gas, double opticalDepth)
    {
        double peak = gas.Absorption(760, 4, 130, Air.Standard).Max();
        return peak > 0 ? opticalDepth / peak
            : throw new BadInputException(gas.Source, $"{gas.Name} does not absorb from 760 to 1280 cm-1.", "Choose another gas.");
    }
}
