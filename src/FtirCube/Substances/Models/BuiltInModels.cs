using System.Globalization;
using System.Text;
using Tomlyn;
using Tomlyn.Model;

namespace FtirCube.Substances.Models;

/// <summary>Reads the files of data/bands, whose README explains their keys.</summary>
internal static class BuiltInModels
{
    private const string Folder = "data/bands/";

    /// <summary>The air's other gases are in every scene, and their models are good enough to fit away but not to map.</summary>
    public static List<Substance> Targets() => [.. EmbeddedData.PathsIn(Folder).Select(Path.GetFileNameWithoutExtension)
        .Where(name => name is not ("water" or "co2" or "n2o")).Select(Load!)];

    public static List<Substance> OfAir() => [Load("water"), Load("co2"), Load("ozone"), Load("methane"), Load("n2o")];

    public static Substance Parse(string name, string text)
    {
        var file = TomlSerializer.Deserialize<TomlTable>(text)!;
        var kind = (string)file["rotor"] switch
        {
            "linear" => RotorKind.Linear,
            "symmetric top" => RotorKind.SymmetricTop,
            "spherical top" => RotorKind.SphericalTop,
            _ => RotorKind.AsymmetricTop,
        };
        var ground = Constants(file["ground"], new(0, 0, 0), kind);
        List<Band> bands = [.. ((TomlTableArray)file["band"]).Select(band => ReadBand(band, file, ground, kind))];
        List<LowMode> modes = [.. List(file, "low_modes").Cast<TomlTable>().Select(mode => new LowMode(Number(mode, "at"), (int)Number(mode, "degeneracy", 1)))];
        var model = new BandModel(kind, Number(file, "line_half_width"), modes, bands) { Contour = file.ContainsKey("contour") };
        double[] range = Numbers(file, "range");
        var formula = ChemicalFormula.Parse((string)file["formula"])!;
        return new ModelledSubstance(model with { HighestLevel = Number(file, "highest_level", model.HighestLevel) })
        {
            Name = name,
            Source = "built-in model",
            Amount = Amount.Modelled,
            Formula = formula,
            MolarMassGramsPerMole = formula.MolarMassGramsPerMole,
            Facts = new($"band model, {file["rotor"]}", (string)file["title"], bands.Count, "km/mol",
                ReferenceFacts.RangeOf([.. bands.Select(band => band.StrengthKmPerMol)]), (range[0], range[1])),
            ContentId = Checksum.Of(Encoding.UTF8.GetBytes(text)),
        };
    }

    private static Substance Load(string name) => Parse(name, EmbeddedData.Read($"{Folder}{name}.toml"));

    private static Band ReadBand(TomlTable band, TomlTable file, RotationalConstants ground, RotorKind kind)
    {
        var lower = band.TryGetValue("lower", out object? own) ? Constants(own, ground, kind) : ground;
        var structure = new RotationalStructure(DipoleAxis.Parallel, lower, band.TryGetValue("upper", out own) ? Constants(own, lower, kind) : lower)
        {
            Zeta = Number(band, "zeta", 0),
            Splitting = Number(band, "splitting", 0),
            BranchB = Numbers(band, "branch_b") is [var p, var q, var r] ? (p, q, r) : default,
            SpinWeights = Numbers(band.ContainsKey("spin_weights") ? band : file, "spin_weights") is [var first, var second, .. var third]
                ? (first, second, third.FirstOrDefault(1)) : (1, 1, 1),
        };
        var shares = band.TryGetValue("dipole", out own) ? own as TomlTable ?? new TomlTable { [(string)own] = 1.0 } : new TomlTable { ["parallel"] = 1.0 };
        double total = shares.Keys.Sum(axis => Number(shares, axis));
        List<BandPart> parts = [.. shares.Keys.Select(axis => new BandPart(Number(shares, axis) / total, structure with
        {
            Axis = axis switch { "a" or "parallel" => DipoleAxis.Parallel, "b" or "perpendicular" => DipoleAxis.Perpendicular, _ => DipoleAxis.C },
        }))];
        return new(Number(band, "origin"), Number(band, "strength"), parts)
        {
            HotShifts = Numbers(band, "hot_shifts"),
            Blur = Number(band, "blur", 0),
            HermanWallis = Number(band, "herman_wallis", 0),
            Shading = Number(band, "shading", 0),
            LowerLevel = Number(band, "lower_level", 0),
        };
    }

    /// <summary>What a state does not give, it takes from the state below.</summary>
    private static RotationalConstants Constants(object value, RotationalConstants below, RotorKind kind)
    {
        var table = (TomlTable)value;
        double b = Number(table, "b", below.B);
        var (a, c) = kind switch
        {
            RotorKind.AsymmetricTop => (Number(table, "a", below.A), Number(table, "c", below.C)),
            RotorKind.SymmetricTop => (Number(table, "a", Number(table, "c", below.A)), b),
            _ => (b, b),
        };
        return new(a, b, c)
        {
            Dj = Number(table, "dj", below.Dj),
            Djk = Number(table, "djk", below.Djk),
            Dk = Number(table, "dk", below.Dk),
            DeltaJ = Number(table, "delta_j", below.DeltaJ),
            DeltaK = Number(table, "delta_k", below.DeltaK),
            Damping = Numbers(table, "damping") is [var j, var k, var offDiagonal] ? (j, k, offDiagonal) : below.Damping,
        };
    }

    private static double Number(TomlTable table, string key, double? absent = null) =>
        absent is { } usual && !table.ContainsKey(key) ? usual : Convert.ToDouble(table[key], CultureInfo.InvariantCulture);

    private static double[] Numbers(TomlTable table, string key) => [.. List(table, key).Select(item => Convert.ToDouble(item, CultureInfo.InvariantCulture))];

    private static TomlArray List(TomlTable table, string key) => table.TryGetValue(key, out object? list) ? (TomlArray)list : [];
}
