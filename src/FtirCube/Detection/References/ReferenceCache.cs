using System.Collections.Concurrent;
using FtirCube.Kernels;
using FtirCube.Substances;

namespace FtirCube.Detection;

/// <summary>A library's gases and the air's own, as one instrument shows them.</summary>
internal sealed record InstrumentReferences(GasReference[] Gases, AirSpectra Air);

/// <summary>Keeps the references of some gases from cube to cube. Safe for several threads.</summary>
internal sealed class ReferenceCache(IReadOnlyList<Substance> substances)
{
    private const int Capacity = 16;

    private readonly ConcurrentDictionary<(ChannelGrid, Air, int, double), Lazy<InstrumentReferences>> entries = [];
    private readonly ConcurrentDictionary<ChannelGrid, AirSpectra> airSpectra = [];

    public InstrumentReferences For(ChannelGrid grid, double[] relativeWidths, Air air)
    {
        if (entries.Count > Capacity)
        {
            entries.Clear();
            airSpectra.Clear();
        }

        // A kelvin changes no band noticeably, and the air of a campaign is a little different in every cube.
        air = air with { TemperatureK = Math.Round(air.TemperatureK) };
        return entries.GetOrAdd((grid, air, relativeWidths.Length, relativeWidths[^1]), _ => new(() =>
        {
            var lineShapes = Array.ConvertAll(relativeWidths, width => new LineShape(grid, width));
            return new(
                Cores.Map(substances.Count, gas => new GasReference(substances[gas], air, lineShapes)),
                airSpectra.GetOrAdd(grid, _ => new(grid, lineShapes[0], substances)));
        })).Value;
    }
}
