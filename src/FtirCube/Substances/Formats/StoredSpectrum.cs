using System.Runtime.CompilerServices;
using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Substances.Formats;

/// <summary>A spectrum in its file's own units and order, and the way from there to absorption per ppm*m.</summary>
internal sealed record StoredSpectrum(
    string Format, double[] Axis, AxisUnit AxisUnit, double[] Values, ValueUnit ValueUnit, Labels Labels)
{
    /// <summary>How far values in a quantitative unit can be trusted.</summary>
    public Amount Origin { get; init; } = Amount.Measured;

    /// <summary>The words in which the file gives the unit of its values.</summary>
    public string ValueText { get; init; } = "";

    /// <summary>Below this, a transmittance is stray light and noise.</summary>
    private const double LeastTransmittance = 1e-4;

    /// <summary>A spectrum must reach into this range, from 200 to 1.25 micrometres, to be infrared.</summary>
    private const double FarInfraredPerCm = 50, NearInfraredPerCm = 8000;

    /// <summary>A hundred times the peak of SF6.</summary>
    private const double StrongestPerPpmM = 11;

    public static bool IsInfrared(double lowPerCm, double highPerCm) =>
        lowPerCm is >= 0 and < NearInfraredPerCm && highPerCm is > FarInfraredPerCm and < 1e6;

    /// <summary>Takes over the arrays.</summary>
    public Substance ToSubstance(string name, ReferenceFile file)
    {
        var storedRange = ReferenceFacts.RangeOf(Values);
        var cell = new GasCell(Labels, ValueText);
        Multiply(ValueScale.Of(ValueText, Labels, ValueUnit == ValueUnit.Transmittance, storedRange.High, file));
        var unit = LogBase.Apply(new ValueShape(Values).Judge(ValueUnit, cell.ColumnPpmM is not null, file), ValueText, Labels, file);
        double? column = ColumnOf(cell, unit, file);
        var curve = ToCurve(unit, column, file);
        var formula = ChemicalFormula.Parse(Labels[Topic.Formula]) ?? GasCatalog.FormulaOf(name)
            ?? GasCatalog.FindExactly(Labels["title"])?.Formula;
        return new TabulatedSubstance([new(curve, Air.Standard)])
        {
            Name = name,
            Source = file.Path,
            Amount = AmountOf(unit, column, file),
            Formula = formula,
            MolarMassGramsPerMole = MolarMassOf(formula, file),
            Facts = new(Format, Labels["title"], Values.Length, unit.Describe(), storedRange, (curve.First, curve.Last)),
            ContentId = file.ContentId,
            Warnings = file.Warnings,
        };
    }

    /// <summary>Converts the arrays in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Curve ToCurve(ValueUnit unit, double? columnPpmM, ReferenceFile file)
    {
        ConvertAxis(file);
        if (unit == ValueUnit.Transmittance)
        {
            ConvertTransmittance(file);
        }
        double factor = (unit.IsBaseTen() ? Math.Log(10) : unit == ValueUnit.CrossSection ? Air.MoleculesPerSquareCm : 1)
            / (columnPpmM ?? 1);
        double highest = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            double value = Values[i] *= factor;
            highest = value > highest ? value : highest;
            if (value is not (> -1e30 and < 1e30))
            {
                throw file.Fault("it is damaged: a value is out of range.");
            }
        }
        if (highest < 1e-30)
        {
            throw file.Fault("the spectrum shows no absorption anywhere.", "Check the sign and the unit of its values.");
        }
        if ((unit.GivesAmount() || columnPpmM is not null) && highest > StrongestPerPpmM)
        {
            file.Doubt(Invariant($"its peak of {highest:g3} per ppm*m is beyond any gas. Check its unit for a power of ten."));
        }
        var curve = new Curve(Axis, Values);
        if (!unit.GivesAmount() && Baseline.TryRemove(curve))
        {
            file.Warn(WarningCode.ReferenceUnitAssumed, "its baseline does not lie at zero absorption, and was removed.");
        }
        return curve;
    }

    private void Multiply(double factor)
    {
        for (int i = 0; factor != 1 && i < Values.Length; i++)
        {
            Values[i] *= factor;
        }
    }

    /// <summary>What to divide the values by. Null if they are per amount already, or the amount is not known.</summary>
    private double? ColumnOf(GasCell cell, ValueUnit unit, ReferenceFile file)
    {
        // Libraries differ: PNNL's refers every temperature to standard air, while others count ppm in the cell as it was.
        if (unit is ValueUnit.AbsorbancePerPpmM or ValueUnit.AbsorptionPerPpmM && Math.Abs(cell.Density - 1) > 0.05 && !file.IsFromPnnl
            && !ValueText.Contains("296", StringComparison.Ordinal))
        {
            file.Doubt(Invariant($"its ppm*m were taken to be at 296 K and 1 atm. If they are at the temperature and pressure that it ")
                + Invariant($"states, multiply its columns by {cell.Density:g3}."));
        }
        if (unit is not (ValueUnit.Transmittance or ValueUnit.Absorbance or ValueUnit.OpticalDepth) || Labels.IsCondensed)
        {
            return null;
        }
        cell.Doubts.ToList().ForEach(file.Doubt);
        return ValueUnit.GivesAmount() ? null : cell.ColumnPpmM;
    }

    private Amount AmountOf(ValueUnit unit, double? columnPpmM, ReferenceFile file)
    {
        if (Labels.IsCondensed)
        {
            file.Warn(WarningCode.ReferenceOtherState,
                $"its state is {TextFile.Quote(Labels[Topic.State])}. A vapour's bands differ: prefer a spectrum of the gas.");
        }
        if (!unit.GivesAmount() && columnPpmM is null)
        {
            file.Warn(WarningCode.NoAmount,
                "gives no amount (a unit per ppm*m, or a concentration and a path length), "
                + "so it identifies its gas but gives no column.");
            return Amount.Unknown;
        }
        if (!unit.GivesAmount() && Labels.IsDigitized)
        {
            file.Doubt("digitized from paper, so its columns may be several times too large or too small.");
        }
        return file.IsInDoubt ? Amount.Approximate : Origin;
    }

    private double? MolarMassOf(ChemicalFormula? formula, ReferenceFile file)
    {
        double? mass = Labels.MolarMassGramsPerMole ?? formula?.MolarMassGramsPerMole;
        if (mass is null && Labels.On(Topic.Formula).Concat(Labels.On(Topic.MolarMass)).FirstOrDefault() is { } unread)
        {
            file.Warn(WarningCode.NoMolarMass, $"{TextFile.Quote(unread.ToString())} was not understood, so its clouds get no mass.");
        }
        else if (mass / formula?.MolarMassGramsPerMole is > 1.02 or < 0.98)
        {
            file.Warn(WarningCode.ReferenceInconsistent,
                Invariant($"its molar mass of {mass:g4} g/mol was used, but is not that of {TextFile.Quote(formula!.ToString())}."));
        }
        return mass;
    }

    private void ConvertTransmittance(ReferenceFile file)
    {
        double whole = new ValueShape(Values).Top > 2 ? 100 : 1;
        int opaque = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            opaque += Values[i] <= 0 ? 1 : 0;
            Values[i] = -Math.Log(Values[i] > 0 ? Values[i] / whole : LeastTransmittance);
        }
        if (opaque > 0)
        {
            file.Doubt(Invariant(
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
            file.Warn(WarningCode.ReferenceUnitAssumed, $"does not give the unit of its axis; by its range it was read as {guess}.");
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
        if (!IsInfrared(Axis[0], Axis[^1]))
        {
            throw file.NotInfrared(Invariant($"it runs from {Axis[0]:g6} to {Axis[^1]:g6} cm-1"));
        }
        for (int i = 1; i < Axis.Length; i++)
        {
            if (!(Axis[i] >= Axis[i - 1]) || Axis[0] == Axis[^1])
            {
                throw file.Fault(Invariant($"its axis stands still or turns back near {Axis[i - 1]:g6} cm-1."),
                    "Keep one spectrum, sorted in either direction.");
            }
        }
    }
}
