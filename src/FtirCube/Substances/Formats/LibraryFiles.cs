using FtirCube.Kernels;
using FtirCube.Text;

namespace FtirCube.Substances.Formats;

/// <summary>A spectrum in a folder that could not be read.</summary>
internal sealed record SkippedFile(string Path, BadInputException Error)
{
    public string Stem => System.IO.Path.GetFileNameWithoutExtension(Path);
}

/// <summary>Gathers substances from the files and folders that a user names.</summary>
internal sealed class LibraryFiles
{
    private readonly Dictionary<string, string> pathByName = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> added = [];

    public List<Substance> Substances { get; } = [];

    public List<SkippedFile> Skipped { get; } = [];

    /// <summary>On what is no spectrum at all.</summary>
    public List<Warning> Warnings { get; } = [];

    /// <summary>A file that is named must be readable. One among many in a folder need not be.</summary>
    public void Add(string path)
    {
        if (Directory.Exists(path))
        {
            AddFolder(path);
        }
        else
        {
            Add(path, ReferenceFile.TryRead(path) ?? throw ReferenceFile.NotASpectrum(path));
        }
    }

    private void AddFolder(string folder)
    {
        string[] entries = Directory.GetFileSystemEntries(folder);
        Array.Sort(entries, StringComparer.Ordinal);
        var readings = Cores.Map(entries.Length, index => Read(entries[index]));
        List<string> others = [];
        foreach (var (path, (substances, error)) in entries.Zip(readings))
        {
            if (substances is not null)
            {
                Add(path, substances);
            }
            else if (error is not null)
            {
                Skipped.Add(new(path, error));
            }
            else
            {
                others.Add(Directory.Exists(path) ? $"the subfolder {Path.GetFileName(path)}" : Path.GetFileName(path));
            }
        }
        string passedOver = TextFile.Printable(Listing.Of(others));
        if (Array.TrueForAll(readings, reading => reading.Substances is null))
        {
            throw Array.Find(readings, reading => reading.Error is not null).Error ?? new BadInputException(folder,
                $"this folder holds no reference spectrum{(others.Count > 0 ? $", only {passedOver}" : "")}.",
                "Name the folder that holds the JCAMP-DX, SPC, HITRAN or CSV files.");
        }
        if (others.Count > 0)
        {
            Warnings.Add(new(WarningCode.ReferencePartsPassedOver,
                $"{folder}: passed over what is not a reference spectrum: {passedOver}."));
        }
    }

    /// <summary>Gives neither substances nor an error for notes, pictures, system files and subfolders.</summary>
    private static (List<Substance>? Substances, BadInputException? Error) Read(string path)
    {
        try
        {
            var substances = Directory.Exists(path) || IsOtherKind(path) ? null
                : ReferenceFile.TryRead(path) ?? (MustBeSpectrum(path) ? throw ReferenceFile.NotASpectrum(path) : null);
            return (substances, null);
        }
        catch (BadInputException error)
        {
            return (null, error);
        }
    }

    private void Add(string path, List<Substance> substances)
    {
        foreach (var substance in added.Add(Path.GetFullPath(path)) ? substances : [])
        {
            if (!pathByName.TryAdd(substance.Name, path))
            {
                throw new BadInputException(path,
                    $"gives the same name, {TextFile.Quote(substance.Name)}, as {pathByName[substance.Name]}.",
                    "A gas is named by its file's stem: rename or remove one of the two.");
            }
            Substances.Add(substance);
        }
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
