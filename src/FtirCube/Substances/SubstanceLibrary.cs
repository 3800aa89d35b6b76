using System.Security.Cryptography;
using System.Text;
using FtirCube.Substances.Formats;
using FtirCube.Substances.Models;
using FtirCube.Text;

namespace FtirCube.Substances;

/// <summary>The gases to look for, each with its reference spectrum. It never changes, and threads may share it.</summary>
public sealed class SubstanceLibrary
{
    private static readonly Lazy<SubstanceLibrary> Models = new(() => new(BuiltInModels.Targets(), [], []));
    private static readonly Lazy<List<Substance>> AirModels = new(BuiltInModels.OfAir);

    private readonly IReadOnlyList<Warning> passedOver;
    private readonly IReadOnlyList<SkippedFile> skipped;

    private SubstanceLibrary(List<Substance> substances, IReadOnlyList<Warning> passedOver, IReadOnlyList<SkippedFile> skipped)
    {
        (this.passedOver, this.skipped) = (passedOver, skipped);
        Substances = substances;
        Names = substances.ConvertAll(substance => substance.Name).AsReadOnly();
    }

    /// <summary>Gases modelled from molecular and band constants. Measured references give better columns.</summary>
    public static SubstanceLibrary BuiltIn => Models.Value;

    /// <summary>The names of the gases, in the order of their maps.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Models of water, CO2, ozone, methane and N2O, to fit away whichever gases are looked for.</summary>
    internal static IReadOnlyList<Substance> AirsOwn => AirModels.Value;

    internal IReadOnlyList<Substance> Substances { get; }

    /// <summary>The files that were passed over, and what had to be assumed about the others. Each kind stands once.</summary>
    internal IReadOnlyList<Warning> Warnings => field ??=
    [
        .. FileWarnings.Summarize(skipped.Select(file => (file.Path, new Warning(WarningCode.ReferenceSkipped,
            $"skipped, so its gas is not looked for: {FileWarnings.WithoutPath(file.Path, file.Error.Message)}")))),
        .. passedOver,
        .. FileWarnings.Summarize(Substances.SelectMany(gas => gas.Warnings, (gas, warning) => (gas.Source, warning))),
    ];

    /// <summary>Changes with the gases' names, order or content, but not with where their files lie.</summary>
    internal string Fingerprint => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        string.Concat(Substances.Select(substance => $"{substance.Name}\0{substance.ContentId}\0")))))[..32];

    /// <summary>Reads JCAMP-DX, SPC, HITRAN and two-column text files. A gas is named by its file's stem.</summary>
    /// <param name="paths">Files, or folders of them. A faulty file in a folder is skipped, and each result warns of it.</param>
    /// <exception cref="BadInputException">A named file is missing, damaged or not infrared, or two have one stem.</exception>
    public static SubstanceLibrary Load(params IEnumerable<string> paths)
    {
        ArgumentNullException.ThrowIfNull(paths);
        var files = new LibraryFiles();
        foreach (string path in paths)
        {
            files.Add(path);
        }
        return files.Substances.Count > 0 ? new(files.Substances, files.Warnings, files.Skipped)
            : throw new BadInputException("No reference spectrum was given. Name a file or a folder.");
    }

    /// <summary>A library of just these gases, in this order. Case does not matter, and NH3 finds ammonia.</summary>
    /// <exception cref="BadInputException">The library lacks one, or its file is faulty.</exception>
    public SubstanceLibrary Select(params IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        List<Substance> chosen = [.. names.Select(name => Find(name.Trim())).Distinct()];
        return chosen.Count > 0 ? new(chosen, passedOver, skipped)
            : throw new BadInputException($"No gas was named. Choose from {string.Join(", ", Names)}.");
    }

    /// <summary>What the options --library and --substances ask for; either may be absent.</summary>
    internal static SubstanceLibrary FromOptions(IReadOnlyList<string>? paths, string? commaSeparatedNames)
    {
        var library = paths is { Count: > 0 } ? Load(paths) : BuiltIn;
        return commaSeparatedNames is null ? library : library.Select(library.SplitNames(commaSeparatedNames));
    }

    /// <summary>Splits at commas, except those within a name such as 1,3-butadiene.</summary>
    private IEnumerable<string> SplitNames(string list)
    {
        var known = Names.Concat(skipped.Select(file => file.Stem)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        string[] pieces = list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        for (int start = 0, end; start < pieces.Length; start = end)
        {
            end = pieces.Length;
            while (end > start + 1 && !known.Contains(string.Join(',', pieces[start..end])))
            {
                end--;
            }
            yield return string.Join(',', pieces[start..end]);
        }
    }

    private Substance Find(string name)
    {
        if (Substances.FirstOrDefault(substance => substance.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } named)
        {
            return named;
        }
        var gas = GasCatalog.FindExactly(name);
        bool IsTheGas(string other) => gas is not null && GasCatalog.Find(other) == gas;
        var faulty = skipped.FirstOrDefault(file => file.Stem.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (faulty is null && Substances.Where(other => IsTheGas(other.Name)).ToList() is [var only])
        {
            return only;
        }
        if ((faulty ?? skipped.FirstOrDefault(file => IsTheGas(file.Stem))) is { Error: var error })
        {
            throw new BadInputException(error.Message, error);
        }
        string known = Names.Count <= 30 ? $"The library has {string.Join(", ", Names)}." : "`ftircube library list` shows all.";
        throw new BadInputException(
            $"The library has no gas {TextFile.Quote(name)}; the nearest name is \"{Spelling.Nearest(name, Names)}\". {known}");
    }
}
