using System.Security.Cryptography;
using FtirCube.Cubes.Metadata;
using FtirCube.Text;

namespace FtirCube.Cubes.Profiles;

/// <summary>A TOML file that maps an instrument's layout onto ours, and supplies or overrides attributes.</summary>
internal sealed class InstrumentProfile
{
    public const int FormatVersion = 1;

    private const string ResourceFolder = "data/instruments/";
    private const string Extension = ".toml";
    private const long MostBytes = 4 << 20;

    private readonly string text;
    private readonly Dictionary<string, ProfileEntry> entries;

    private InstrumentProfile(string name, string text, bool isFile)
    {
        (Name, this.text) = (name, text);
        var parser = new ProfileParser(name);
        entries = parser.Parse(text);
        Files = isFile ? [name, .. parser.Files] : parser.Files;
    }

    public static IEnumerable<string> BuiltInNames => typeof(InstrumentProfile).Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(ResourceFolder, StringComparison.Ordinal))
        .Select(resource => resource[ResourceFolder.Length..^Extension.Length]).Order(StringComparer.Ordinal);

    /// <summary>Its path, or its name if it is built in.</summary>
    public string Name { get; }

    /// <summary>Its own file, and the maps that it names.</summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>Changes when the profile or one of its maps does.</summary>
    public string Fingerprint => field ??= Convert.ToHexStringLower(SHA256.HashData(
        [.. System.Text.Encoding.UTF8.GetBytes(text), .. Files.SelectMany(file => SHA256.HashData(TextFile.ReadBytes(file)))]));

    /// <summary>Whether it describes files of bare samples.</summary>
    public bool DescribesRawFiles => entries.ContainsKey(Keys.SampleType);

    /// <summary>The extension of the instrument's files, with its dot, if the profile gives one.</summary>
    public string? FileExtension =>
        Entry(Keys.FileExtension)?.Constant?.Texts is [var extension] ? "." + extension.TrimStart('.') : null;

    /// <summary>Reads a file, or else the built-in profile of that name.</summary>
    public static InstrumentProfile Load(string pathOrName)
    {
        if (File.Exists(pathOrName) || Path.GetFileName(pathOrName) != pathOrName)
        {
            return new(pathOrName, TextFile.Read(pathOrName, MostBytes), isFile: true);
        }
        string resourceName = ResourceFolder + pathOrName.ToLowerInvariant() + Extension;
        using var resource = typeof(InstrumentProfile).Assembly.GetManifestResourceStream(resourceName)
            ?? throw new BadInputException(
                pathOrName, "there is no such file, and no built-in profile of that name.",
                $"Check the path, or choose from {string.Join(", ", BuiltInNames)}.");
        using var reader = new StreamReader(resource);
        return new(pathOrName, reader.ReadToEnd(), isFile: false);
    }

    public ProfileEntry? Entry(string key) => entries.GetValueOrDefault(key);
}
