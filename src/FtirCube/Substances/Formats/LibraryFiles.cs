using FtirCube.Text;

namespace FtirCube.Substances.Formats;

/// <summary>Gathers substances from the files and folders that a user names.</summary>
internal sealed class LibraryFiles
{
    private readonly Dictionary<string, string> pathByName = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> seen = [];

    public List<Substance> Substances { get; } = [];

    public List<string> Warnings { get; } = [];

    public void Add(string path)
    {
        if (Directory.Exists(path))
        {
            AddFolder(path);
        }
        else if (!TryAddFile(path))
        {
            throw ReferenceFile.NotASpectrum(path);
        }
    }

    /// <summary>Notes, pictures and system files are passed over with a warning. A damaged spectrum is an error.</summary>
    private void AddFolder(string folder)
    {
        string[] entries = Directory.GetFileSystemEntries(folder);
        Array.Sort(entries, StringComparer.Ordinal);
        List<string> others = [];
        foreach (string path in entries)
        {
            if (Directory.Exists(path))
            {
                others.Add($"the subfolder {Path.GetFileName(path)}");
            }
            else if (IsOtherKind(path))
            {
                others.Add(Path.GetFileName(path));
            }
            else if (!TryAddFile(path))
            {
                others.Add(MustBeSpectrum(path) ? throw ReferenceFile.NotASpectrum(path) : Path.GetFileName(path));
            }
        }
        string passedOver = TextFile.Printable(string.Join(", ", others));
        if (others.Count == entries.Length)
        {
            throw new BadInputException(folder,
                $"this folder holds no reference spectrum{(others.Count > 0 ? $", only {passedOver}" : "")}.",
                "Name the folder that holds the JCAMP-DX, SPC, HITRAN or CSV files.");
        }
        if (others.Count > 0)
        {
            Warnings.Add($"{folder}: passed over what is not a reference spectrum: {passedOver}.");
        }
    }

    private bool TryAddFile(string path)
    {
        if (path.Length > 0 && seen.Contains(Path.GetFullPath(path)))
        {
            return true;
        }
        if (ReferenceFile.TryRead(path) is not { } substances)
        {
            return false;
        }
        seen.Add(Path.GetFullPath(path));
        foreach (var substance in substances)
        {
            if (!pathByName.TryAdd(substance.Name, path))
            {
                throw new BadInputException(path,
                    $"gives the same name, {TextFile.Quote(substance.Name)}, as {pathByName[substance.Name]}.",
                    "A gas is named by its file's stem: rename or remove one of the two.");
            }
            Substances.Add(substance);
        }
        return true;
    }

    private static bool IsOtherKind(string path) =>
        Path.GetFileName(path) is ['.' or '~', ..] or [.., '~']
        || Words.Has(Path.GetFileNameWithoutExtension(path), "readme", "license", "licence", "copying", "changelog")
        || ExtensionOf(path) is ".md" or ".rst" or ".html" or ".pdf" or ".docx" or ".xlsx" or ".png" or ".jpg" or ".svg"
            or ".zip" or ".gz" or ".h5" or ".py" or ".m" or ".ipynb" or ".json" or ".header" or ".toml" or ".log" or ".bak";

    private static bool MustBeSpectrum(string path) =>
        ExtensionOf(path) is ".jdx" or ".dx" or ".jcm" or ".jcamp" or ".spc" or ".par" or ".xsc" or ".xs" or ".csv" or ".tsv";

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();
}
