using FtirCube.Text;

namespace FtirCube.Substances.Formats;

/// <summary>What a file says about its spectrum, as labels and their texts, found by <see cref="Words.Key"/>.</summary>
internal sealed class Labels
{
    private const double TorrPerAtm = 760, PascalPerAtm = 101_325, ZeroCelsius = 273.15;

    private readonly Dictionary<string, string> texts = [];

    /// <summary>Empty if absent.</summary>
    public string this[string key] => texts.GetValueOrDefault(key, "");

    public ChemicalFormula? Formula => ChemicalFormula.Parse(First("molform", "formula", "molecularformula"));

    public double? MolarMassGramsPerMole =>
        Measure(First("mw", "molarmass", "molecularweight")) is ( >= 1 and < 1e4 and var mass, "" or "gmol" or "gmol1") ? mass
            : null;

    /// <summary>Read off a printed chart, with the chart's baseline and the bands of a prism or grating instrument.</summary>
    public bool IsDigitized =>
        Words.HasPart(this["class"] + this["nistsource"] + this["dataprocessing"], "coblentz", "digitized", "digitised");

    public bool IsCondensed => Words.HasPart(this["state"], "liquid", "solid", "solution", "film", "pellet", "mull")
        && !Words.HasPart(this["state"], "gas", "vapo");

    /// <summary>The amount of gas in the cell, in ppm*m of standard air.</summary>
    public double? ColumnPpmM
    {
        get
        {
            double? column = Measure(this["column"]) is (var stated, "ppmm") ? stated : PartialPressurePpm * PathLengthM;
            column *= Air.Standard.TemperatureK / (TemperatureK ?? Air.Standard.TemperatureK);
            return column is > 1e-9 and < 1e15 ? column : null;
        }
    }

    private double? TemperatureK => Measure(this["temperature"]) switch
    {
        ( > 0 and var kelvin, "k" or "kelvin") => kelvin,
        ( > -ZeroCelsius and var celsius, "c" or "degc" or "celsius") => celsius + ZeroCelsius,
        _ => null,
    };

    private double? PathLengthM => Measure(First("pathlength", "path")) switch
    {
        (var length, "m" or "meter" or "meters" or "metre" or "metres") => length,
        (var length, "cm") => length / 100,
        (var length, "mm") => length / 1000,
        _ => null,
    };

    /// <summary>In millionths of an atmosphere. A mixing ratio is taken to be at 1 atm.</summary>
    private double? PartialPressurePpm => Measure(First("partialpressure", "concentration", "concentrations")) switch
    {
        (var ratio, "ppm" or "ppmv") => ratio,
        (var ratio, "ppb" or "ppbv") => ratio / 1000,
        (var ratio, "percent") => ratio * 1e4,
        (var pressure, "mmhg" or "torr") => 1e6 * pressure / TorrPerAtm,
        (var pressure, "atm") => 1e6 * pressure,
        (var pressure, "pa") => 1e6 * pressure / PascalPerAtm,
        (var pressure, "hpa" or "mbar") => 1e8 * pressure / PascalPerAtm,
        (var pressure, "kpa") => 1e9 * pressure / PascalPerAtm,
        _ => null,
    };

    /// <summary>Takes the lines that read "label: text" or "label = text".</summary>
    public static Labels FromLines(IEnumerable<string> lines)
    {
        var labels = new Labels();
        foreach (string line in lines)
        {
            if (line.AsSpan().IndexOfAny(':', '=') is > 0 and var mark)
            {
                labels.Set(line.AsSpan(0, mark), line[(mark + 1)..].Trim(',', ';', '"', ' ', '\t'));
            }
        }
        return labels;
    }

    public void Set(ReadOnlySpan<char> label, string text) => texts[Words.Key(label)] = text;

    /// <summary>A finite number with either decimal mark, or null.</summary>
    public static double? Number(ReadOnlySpan<char> text) =>
        (NumberText.TryParse(text, out double value) || NumberText.TryParse(text, out value, ',')) && double.IsFinite(value)
            ? value : null;

    /// <summary>Splits "50 mmHg" into its number and the key of its unit. "1,000 cm" is ambiguous, so gives null.</summary>
    private static (double Value, string Unit)? Measure(string text)
    {
        int end = text.Length - text.AsSpan().TrimStart("0123456789.,+-eE").Length;
        var number = text.AsSpan(0, end);
        return Number(number) is { } value && !(number.Contains(',') && NumberText.ProvenDecimalMark(number) is null)
            ? (value, Words.Key(text[end..].Replace("%", "percent"))) : null;
    }

    private string First(params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            if (this[key].Length > 0)
            {
                return this[key];
            }
        }
        return "";
    }
}
