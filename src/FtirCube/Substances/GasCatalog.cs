using FtirCube.Text;

namespace FtirCube.Substances;

/// <summary>A gas that the catalogue knows.</summary>
internal sealed record KnownGas(string Name, string FormulaText)
{
    public ChemicalFormula Formula => ChemicalFormula.Parse(FormulaText)!;
}

/// <summary>Common gases by their names and usual formulas, from data/gases.csv.</summary>
internal static class GasCatalog
{
    private static readonly Dictionary<string, KnownGas> ByName = [];
    private static readonly Dictionary<string, KnownGas> ByHitranNumber = [];

    static GasCatalog()
    {
        var rows = new LineReader(EmbeddedData.Read("data/gases.csv"));
        for (rows.Next(); rows.Next();)
        {
            string[] cells = rows.Line.ToString().Split(',');
            var gas = new KnownGas(cells[0], cells[1]);
            ByHitranNumber[cells[2]] = gas;
            string[] otherNames = cells[3].Split(';', StringSplitOptions.RemoveEmptyEntries);
            foreach (string name in (string[])[gas.Name, gas.FormulaText, .. otherNames])
            {
                ByName.Add(Words.Key(name), gas);
            }
        }
    }

    /// <summary>Ignores case and punctuation.</summary>
    public static KnownGas? FindExactly(string name) => ByName.GetValueOrDefault(Words.Key(name));

    /// <summary>Also ignores endings with digits such as those of NH3_25T or ammonia-2.</summary>
    public static KnownGas? Find(string name)
    {
        while (true)
        {
            if (FindExactly(name) is { } gas)
            {
                return gas;
            }
            int ending = name.AsSpan().LastIndexOfAny("_- .");
            // An ending without a digit may make another gas, as in "ethylene oxide"; so does "-d4", for deuterium.
            if (ending < 0 || !name.AsSpan(ending).ContainsAnyInRange('0', '9') || name.AsSpan(ending) is ['-', 'd' or 'D', _])
            {
                return null;
            }
            name = name[..ending];
        }
    }

    public static KnownGas? FindHitranMolecule(int number) =>
        ByHitranNumber.GetValueOrDefault(number.ToString(System.Globalization.CultureInfo.InvariantCulture));

    /// <summary>The formula of a gas that is named, or written as an organic formula such as C4H8O.</summary>
    public static ChemicalFormula? FormulaOf(string name) => Find(name)?.Formula
        ?? (name.StartsWith('C') && name.Contains('H') && ChemicalFormula.Parse(name) is { } formula
            && name.AsSpan().ContainsAnyInRange('2', '9') && name.Length > 3 ? formula : null);
}
