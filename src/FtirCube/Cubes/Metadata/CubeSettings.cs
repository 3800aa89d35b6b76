using FtirCube.Cubes.Channels;
using FtirCube.Cubes.Profiles;
using FtirCube.Storage;

namespace FtirCube.Cubes.Metadata;

/// <summary>
/// All that describes a cube. What the profile states or points to comes first, then the file, then the profile's defaults.
/// </summary>
/// <param name="path">The cube.</param>
/// <param name="findAttribute">Looks for one of our <see cref="Keys"/> in the file.</param>
/// <param name="findNamed">Looks for what a profile names in the file.</param>
/// <param name="profile">The instrument profile, if there is one.</param>
internal sealed class CubeSettings(
    string path, Func<string, StoredValue?> findAttribute, Func<string, StoredValue?> findNamed, InstrumentProfile? profile)
{
    /// <summary>The <see cref="Exception.HelpLink"/> of a refusal that a profile would cure.</summary>
    public const string ProfileHelp = "docs/guides/instrument-profiles.md";

    public string Path => path;

    public List<Warning> Warnings { get; init; } = [];

    /// <summary>Whether FtirCube made the file from another. A profile's word on the instrument's layout then does not apply.</summary>
    public bool IsOurOutput { get; init; }

    /// <summary>Programs put a spectral axis on interferograms, or a step on spectra. With both, the values' name decides.</summary>
    public bool DescribesSpectra
    {
        get
        {
            bool hasAxis = Find(Keys.Wavenumber, Keys.Wavelength) is not null;
            bool isNamed = CubeFile.NamesSpectra(Find(Keys.Quantity)?.Value.ToString() ?? "")
                || SpectralUnit.Parse(Find(Keys.Units)?.Value.ToString() ?? "") is { Quantity: not StoredQuantity.Signal };
            return Find(Keys.OpdStep, Keys.LaserWavelength, Keys.LaserWavenumber) is null ? hasAxis || isNamed : hasAxis && isNamed;
        }
    }

    public static BadInputException NeedsProfile(string file, string cause, string remedy) =>
        new(file, cause, remedy) { HelpLink = ProfileHelp };

    public void Warn(WarningCode code, string text) => Warnings.Add(new(code, $"{path}: {text}"));

    /// <summary>Finds a quantity under any of the keys that it may have.</summary>
    public StatedValue? Find(params string[] keys) => First(keys, Stated) ?? First(keys, InFile) ?? First(keys, Default);

    public StatedValue? FindInProfile(string key) => Stated(key) ?? Default(key);

    public StatedValue Require(params string[] keys) => Find(keys) ?? throw NeedsProfile(
        path, $"the attribute {keys[0]} is missing{(Entry(keys[0])?.From is { } name ? $": the file has no '{name}'" : "")}.",
        $"Add it, or give it in an instrument profile ({OptionName.Instrument}).");

    private static StatedValue? First(string[] keys, Func<string, StatedValue?> find)
    {
        foreach (string key in keys)
        {
            if (find(key) is { } stated)
            {
                return stated;
            }
        }
        return null;
    }

    private ProfileEntry? Entry(string key) =>
        profile?.Entry(key) is { } entry && (!IsOurOutput || Keys.OfScene.Contains(key)) ? entry : null;

    private StatedValue? Stated(string key) => Entry(key) switch
    {
        { Constant: { } value } => new(profile!.Name, key, value),
        { From: { } name } entry when findNamed(name) is { IsBlank: false } value => entry.Translate(new(path, key, value)),
        _ => null,
    };

    private StatedValue? InFile(string key) => findAttribute(key) is { IsBlank: false } value ? new(path, key, value) : null;

    private StatedValue? Default(string key)
    {
        var entry = Entry(key);
        // Scenes rightly lack a blackbody's values; anything else that is not found may be misspelt.
        if (entry is { Default: null, From: { } name } && !IsOurOutput && !key.StartsWith("blackbody", StringComparison.Ordinal))
        {
            Warn(WarningCode.AttributeMissing, $"it has no '{name}', where {profile!.Name} looks for {key}.");
        }
        return entry?.Default is { } value ? new(profile!.Name, key, value) : null;
    }
}
