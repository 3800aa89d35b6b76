using System.Collections.Concurrent;
using FtirCube.Kernels;
using FtirCube.Substances;

namespace FtirCube.Detection;

/// <summary>Keeps the references of some gases from cube to cube. Safe for several threads.</summary>
internal sealed class ReferenceCache(IReadOnlyList<Substance> substances)
{
    private const int Capacity = 16;

    private readonly ConcurrentDictionary<(ChannelGrid, Air, int, double), Lazy<GasReference[][]>> entries = [];
    private readonly ConcurrentDictionary<ChannelGrid, double[][]> airSpectra = [];

    public double[][] AirFor(ChannelGrid grid) => airSpectra.GetOrAdd(grid, _ => AirSpectra.Of(grid, substances));

    /// <summary>For each class of line width, the reference of each gas.</summary>
    public GasReference[][] For(ChannelGrid grid, double[] relativeWidths, Air air)
    {
        if (entries.Count > Capacity)
        {
            entries.Clear();
            airSpectra.Clear();
        }

        // A kelvin changes no band noticeably, and the air of a campaign is a little different in every cube.
        air = air with { TemperatureK = Math.Round(air.TemperatureK) };
        var key = (grid, air, relativeWidths.Length, relativeWidths[^1]);
        return entries.GetOrAdd(key, _ => new(() => Prepare(grid, relativeWidths, air))).Value;
    }

    private GasReference[][] Prepare(ChannelGrid grid, double[] relativeWidths, Air air)
    {
        LineShape[] lineShapes = [.. relativeWidths.Select(width => new LineShape(grid, width))];
        var byGas = Cores.Map(substances.Count, gas => GasReference.Of(substances[gas], air, lineShapes));
        return [.. lineShapes.Select((_, lineClass) => Array.ConvertAll(byGas, references => references[lineClass]))];
    }
}
