using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Substances.Formats;

/// <summary>A spectrum in its file's own units and order, and the way from there to absorption per ppm*m.</summary>
internal sealed record StoredSpectrum(
    string Format, double[] Axis, AxisUnit AxisUnit, double[] Values, ValueUnit ValueUnit, Labels Labels)
{
    /// <summary>How far values in a quantitative unit can be trusted.</summary>
    public Amount Origin { get; init; } = Amount.Measured;

    /// <summary>Below this, a transmittance is stray light and noise.</summary>
    private const double LeastTransmittance = 1e-4;

    /// <summary>A spectrum must reach into this range, from 200 to 1.25 micrometres, to be infrared.</summary>
    private const double FarInfraredPerCm = 50, NearInfraredPerCm = 8000;

    /// <summary>A hundred times the peak of SF6.</summary>
    private const double StrongestPerPpmM = 11;

    public static void RequireInfrared(double lowPerCm, double highPerCm, ReferenceFile file)
    {
        if (!(lowPerCm is >= 0 and < NearInfraredPerCm && highPerCm is > FarInfraredPerCm and < 1e6))
        {
            throw file.NotInfrared(Invariant($"it runs from {lowPerCm:g6} to {highPerCm:g6} cm-1"));
        }
    }

    /// <summary>Takes over the arrays.</summary>
    public Substance ToSubstance(string name, ReferenceFile file)
    {
        var storedRange = ReferenceFacts.RangeOf(Values);
        var unit = ValueUnit == ValueUnit.Unstated ? GuessValueUnit(storedRange, file) : ValueUnit;
        bool saturated = unit == ValueUnit.Transmittance && storedRange.Low <= 0;
        var curve = ToCurve(unit, file);
        var formula = Labels.Formula ?? GasCatalog.FormulaOf(name) ?? GasCatalog.FindExactly(Labels["title"])?.Formula;
        return new TabulatedSubstance([new(curve, Air.Standard)])
        {
            Name = name,
            Source = file.Path,
            Amount = AmountOf(unit, saturated, file),
            Formula = formula,
            MolarMassGramsPerMole = Labels.MolarMassGramsPerMole ?? formula?.MolarMassGramsPerMole,
            Facts = new(Format, Labels["title"], Values.Length, unit.Describe(), storedRange, (curve.First, curve.Last)),
            ContentId = file.ContentId,
            Warnings = file.Warnings,
        };
    }

    /// <summary>Converts the arrays in place.</summary>
    public Curve ToCurve(ValueUnit unit, ReferenceFile file)
    {
        ConvertAxis(file);
        if (unit == ValueUnit.Transmittance)
        {
            ConvertTransmittance(file);
        }
        double factor = FactorOf(unit), highest = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            double value = Values[i] *= factor;
            highest = value > highest ? value : highest;
            if (value is not (> -1e30 and < 1e30))
            {
                throw file.Fault("it is damaged: a value is out of range.");
            }
        }
        if (highest == 0)
        {
            throw file.Fault("the spectrum shows no absorption anywhere.", "Check the sign and the unit of its values.");
        }
        if (unit.GivesAmount() && highest > StrongestPerPpmM)
        {
            file.Warn(Invariant($"its peak of {highest:g3} per ppm*m is beyond any gas. Check its unit for a power of ten."));
        }
        var curve = new Curve(Axis, Values);
        if (!unit.GivesAmount() && Baseline.TryRemove(curve))
        {
            file.Warn("its baseline does not lie at zero absorption, and was removed.");
        }
        return curve;
    }

    private double FactorOf(ValueUnit unit) => unit switch
    {
        ValueUnit.AbsorbancePerPpmM => Math.Log(10),
        ValueUnit.CrossSection => Air.MoleculesPerSquareCm,
        ValueUnit.Absorbance => Math.Log(10) / (CellColumn ?? 1),
        ValueUnit.Transmittance or ValueUnit.OpticalDepth => 1 / (CellColumn ?? 1),
        _ => 1,
    };

    private double? CellColumn =>
        ValueUnit is ValueUnit.Transmittance or ValueUnit.Absorbance or ValueUnit.OpticalDepth ? Labels.ColumnPpmM : null;

    private Amount AmountOf(ValueUnit unit, bool saturated, ReferenceFile file)
    {
        if (Labels.IsCondensed)
        {
            file.Warn($"its state is {TextFile.Quote(Labels["state"])}. A vapour's bands differ: prefer a spectrum of the gas.");
        }
        if (unit.GivesAmount())
        {
            return Origin;
        }
        if (CellColumn is null || Labels.IsCondensed)
        {
            file.Warn("gives no amount (a unit per ppm*m, or a concentration and a path length), "
                + "so it identifies its gas but gives no column.");
            return Amount.Unknown;
        }
        if (Labels.IsDigitized)
        {
            file.Warn("digitized from paper, so its columns may be several times too large or too small.");
        }
        return Labels.IsDigitized || saturated ? Amount.Approximate : Amount.Measured;
    }

    /// <summary>Most of a gas's spectrum is baseline, at the top of a transmittance and the bottom of an absorbance.</summary>
    private ValueUnit GuessValueUnit((double Low, double High) range, ReferenceFile file)
    {
        double median = Quantile(0.5);
        bool hangs = median - range.Low > range.High - median && range.High is (> 0.3 and < 1.5) or (> 30 and < 150);
        string guess = hangs ? "transmittance" : "absorbance";
        file.Warn($"does not say what its values are; by their shape they were read as {guess}.");
        return hangs ? ValueUnit.Transmittance : ValueUnit.OtherAbsorption;
    }

    private void ConvertTransmittance(ReferenceFile file)
    {
        // Not the greatest value, which may be noise where the detector is blind.
        double whole = Quantile(0.9) > 2 ? 100 : 1;
        int opaque = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            opaque += Values[i] <= 0 ? 1 : 0;
            Values[i] = -Math.Log(Values[i] > 0 ? Values[i] / whole : LeastTransmittance);
        }
        if (opaque > 0)
        {
            file.Warn(Invariant(
                $"{opaque} transmittances at or below zero were read as {LeastTransmittance}; those bands are too weak."));
        }
    }

    private void ConvertAxis(ReferenceFile file)
    {
        var unit = AxisUnit;
        if (unit == AxisUnit.Unstated)
        {
            unit = Math.Max(Axis[0], Axis[^1]) < 100 ? AxisUnit.Micrometres : AxisUnit.PerCm;
            string guess = unit == AxisUnit.PerCm ? "cm-1" : "micrometres";
            file.Warn($"does not give the unit of its axis; by its range it was read as {guess}.");
        }
        for (int i = 0; unit != AxisUnit.PerCm && i < Axis.Length; i++)
        {
            Axis[i] = (unit == AxisUnit.Micrometres ? 1e4 : 1e7) / Axis[i];
        }
        if (Axis[0] > Axis[^1])
        {
            Array.Reverse(Axis);
            Array.Reverse(Values);
        }
        RequireInfrared(Axis[0], Axis[^1], file);
        for (int i = 1; i < Axis.Length; i++)
        {
            if (!(Axis[i] >= Axis[i - 1]) || Axis[0] == Axis[^1])
            {
                throw file.Fault(Invariant($"its axis stands still or turns back near {Axis[i - 1]:g6} cm-1."),
                    "Keep one spectrum, sorted in either direction.");
            }
        }
    }

    private double Quantile(double share)
    {
        double[] sorted = [.. Values];
        Array.Sort(sorted);
        return sorted[(int)(share * sorted.Length)];
    }
}
