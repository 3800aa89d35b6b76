using System.Runtime.InteropServices;

namespace FtirCube.Substances.Models;

/// <summary>A gas whose spectrum is computed from band constants: lines, then hot bands, then the lines' shape.</summary>
internal sealed class ModelledSubstance(BandModel model) : Substance
{
    private const double CmPerMoleculeInKmPerMol = 1.66053907e-19;

    /// <summary>Collision widths go with this power of 296 K / T, within about 0.1 for most gases in air.</summary>
    private const double WidthExponent = 0.75;

    /// <summary>Keeps the grid affordable in thin air. No imaging instrument resolves it.</summary>
    private const double NarrowestHalfWidth = 0.02;

    private const double WingHalfWidths = 150;

    private readonly Dictionary<RotationalStructure, List<Transition>> transitions = [];

    public override double[] Absorption(double firstPerCm, double stepPerCm, int count, Air air)
    {
        double collisions = model.Contour ? 1
            : air.PressureAtm * Math.Pow(Air.Standard.TemperatureK / air.TemperatureK, WidthExponent);
        double halfWidth = Math.Max(model.LineHalfWidth * collisions, NarrowestHalfWidth), step = halfWidth / 2;
        double low = Math.Max(firstPerCm - stepPerCm, Facts!.RangePerCm.Low);
        double high = Math.Min(firstPerCm + count * stepPerCm, Facts.RangePerCm.High);
        double[] absorption = new double[count];
        if (low >= high)
        {
            return absorption;
        }
        double margin = WingHalfWidths * halfWidth + 2 * step;
        var lines = Comb.Covering(low - margin, high + margin, step);
        foreach (var band in model.Bands)
        {
            if (band.Origin + Reach(band) > lines.Low && band.Origin - Reach(band) < lines.High)
            {
                AddBand(lines, band, air.TemperatureK, step);
            }
        }
        int from = (int)Math.Floor(low / step), to = (int)Math.Ceiling(high / step);
        double[] spectrum = lines.Spread(Lorentzian(halfWidth, step)).Teeth[(from - lines.First)..(to + 1 - lines.First)];
        Curve.Uniform(from * step, step, spectrum).AddBinMeans(absorption, firstPerCm, stepPerCm);
        return absorption;
    }

    private void AddBand(Comb lines, Band band, double kelvin, double step)
    {
        Comb[] parts =
            [.. band.Parts.Select(part => Comb.Of(CollectionsMarshal.AsSpan(TransitionsOf(part.Structure)), band, kelvin, step))];
        double low = parts.Min(part => part.Low) - Tail(band), high = parts.Max(part => part.High) + Tail(band);
        var comb = Comb.Covering(band.Origin + low, band.Origin + high, step);
        for (int part = 0; part < parts.Length; part++)
        {
            comb.Add(parts[part], band.Origin, band.Parts[part].Share);
        }
        for (int mode = 0; mode < band.HotShifts.Count; mode++)
        {
            for (int copy = 0; copy < model.LowModes[mode].Degeneracy; copy++)
            {
                comb.Repeat(band.HotShifts[mode], Math.Exp(-Planck.C2 * model.LowModes[mode].Wavenumber / kelvin));
            }
        }
        comb = band.Blur > 0 ? comb.Spread(Gaussian(band.Blur, step)) : comb;
        // With its hot bands, a fundamental keeps its strength at any temperature; a band from an excited level does not.
        double population = Math.Exp(-Planck.C2 * band.LowerLevel * (1 / kelvin - 1 / Air.Standard.TemperatureK));
        double area = band.StrengthKmPerMol * CmPerMoleculeInKmPerMol * Air.MoleculesPerSquareCm * population;
        lines.Add(comb, 0, area / WeighByPhotons(comb, kelvin, step));
    }

    /// <summary>A line absorbs in proportion to its wavenumber, less stimulated emission. Returns the new sum.</summary>
    private static double WeighByPhotons(Comb comb, double kelvin, double step)
    {
        double[] teeth = comb.Teeth;
        double wavenumber = comb.Low, sum = 0;
        double stimulated = Math.Exp(-Planck.C2 * wavenumber / kelvin), ratio = Math.Exp(-Planck.C2 * step / kelvin);
        for (int i = 0; i < teeth.Length; i++, wavenumber += step, stimulated *= ratio)
        {
            sum += teeth[i] *= wavenumber > 0 ? wavenumber * (1 - stimulated) : 0;
        }
        return sum;
    }

    /// <summary>How far from its origin a band can matter, known before its lines are.</summary>
    private double Reach(Band band) => Tail(band) + 4 * Math.Sqrt(band.Parts[0].Structure.Lower.Largest * model.HighestLevel);

    /// <summary>How far hot bands and blur carry a line.</summary>
    private double Tail(Band band)
    {
        double reach = 1 + 4 * band.Blur;
        for (int mode = 0; mode < band.HotShifts.Count; mode++)
        {
            reach += Math.Abs(band.HotShifts[mode]) * model.HighestLevel / model.LowModes[mode].Wavenumber;
        }
        return reach;
    }

    private List<Transition> TransitionsOf(RotationalStructure structure)
    {
        lock (transitions)
        {
            return transitions.TryGetValue(structure, out var known) ? known
                : transitions[structure] = Rotor.Transitions(model, structure);
        }
    }

    /// <summary>Per cm-1. Lowered to end without a step; the 0.8 % of area that this costs is given back.</summary>
    private static double[] Lorentzian(double halfWidth, double step)
    {
        double Height(double offset) => 1 / (offset * offset + halfWidth * halfWidth);
        double reach = WingHalfWidths * halfWidth;
        return Profile(reach, step, 1 / step, offset => Height(offset) - Height(reach));
    }

    private static double[] Gaussian(double sigma, double step) =>
        Profile(4 * sigma, step, 1, offset => Math.Exp(-offset * offset / (2 * sigma * sigma)));

    private static double[] Profile(double reach, double step, double total, Func<double, double> shape)
    {
        double[] profile = new double[2 * (int)(reach / step) + 1];
        double sum = 0;
        for (int i = 0; i < profile.Length; i++)
        {
            sum += profile[i] = shape((i - profile.Length / 2) * step);
        }
        for (int i = 0; i < profile.Length; i++)
        {
            profile[i] *= total / sum;
        }
        return profile;
    }
}
