using FtirCube.Algebra;
using FtirCube.Kernels;
using FtirCube.Substances;

namespace FtirCube.Detection;

/// <summary>What the air's own gases do to a spectrum, as far as their models tell. Each is computed when it is first needed.</summary>
internal sealed class AirSpectra(ChannelGrid grid, LineShape line, IReadOnlyList<Substance> sought)
{
    // The share of each gas in humid air near the ground, its column in such a sky in ppm*m, and the multiples of that which are
    // modelled: lines saturate, so a short path and a long one differ in shape.
    private static readonly Dictionary<string, (double Ppm, double Column, double[] Multiples)> Amounts = new()
    {
        ["water"] = (1.2e4, 2.9e7, [0.001, 0.03, 0.3, 1.5]),
        ["co2"] = (420, 6.4e5, [0.1, 3]),
        ["ozone"] = (0, 330, [1, 10]),
        ["methane"] = (1.9, 3e3, [1]),
        ["n2o"] = (0.33, 900, [1]),
    };

    private readonly Lazy<double[][]> resolved = new(() =>
        Cores.Map(SubstanceLibrary.AirsOwn.Count, gas => line.Resolve(SubstanceLibrary.AirsOwn[gas], Air.Standard)));

    /// <summary>Spectra that a background may hold. A gas that is being looked for is left out, or it could not be found.</summary>
    public double[][] Absorptances =>
        field ??= [.. Cores.Map(SubstanceLibrary.AirsOwn.Count, AbsorptancesOf).SelectMany(spectra => spectra)];

    /// <summary>Of the air between a cloud and the instrument.</summary>
    public double[] Transmittance(double metres)
    {
        double[] depth = new double[resolved.Value[0].Length];
        foreach (var (gas, absorption) in SubstanceLibrary.AirsOwn.Zip(resolved.Value))
        {
            Vectors.Add(depth, Amounts[gas.Name].Ppm * metres, absorption);
        }

        return line.Apply(line.Average(Array.ConvertAll(depth, value => Math.Exp(-value))));
    }

    private static string? FormulaOf(Substance gas) => (gas.Formula ?? GasCatalog.Find(gas.Name)?.Formula)?.ToString();

    private double[][] AbsorptancesOf(int index)
    {
        var gas = SubstanceLibrary.AirsOwn[index];
        if (sought.Any(other => other.IsAirsOwn && FormulaOf(other) == FormulaOf(gas)))
        {
            return [];
        }

        var (_, column, multiples) = Amounts[gas.Name];
        double[][] spectra = Array.ConvertAll(multiples, multiple =>
            line.Apply(line.Average(
                Array.ConvertAll(resolved.Value[index], absorption => -double.ExpM1(-absorption * column * multiple)))));

        // The contrast behind the air changes across the band, and water's lines may lie a little off their modelled places.
        double[] longest = spectra[^1], tilt = grid.Tabulate(wavenumber => (wavenumber - grid.FirstPerCm) / 1000);
        double[] shift = [.. longest.Select((_, channel) =>
            (longest[Math.Min(channel + 1, longest.Length - 1)] - longest[Math.Max(channel - 1, 0)]) / (4 * grid.SpacingPerCm))];
        return gas.Name == "water" ? [.. spectra, Vectors.Product(longest, tilt), shift] : spectra;
    }
}
