namespace FtirCube;

/// <summary>A file that appears whole or not at all: it is written under another name, and renamed by <see cref="Commit"/>.</summary>
internal sealed class AtomicFile : IDisposable
{
    /// <summary>Ends the name of every file that is still being written, or whose writer was killed.</summary>
    public const string PartialSuffix = ".partial";

    private readonly string path;

    public AtomicFile(string path)
    {
        this.path = path;
        string fullPath = Path.GetFullPath(path);
        if (Directory.Exists(fullPath))
        {
            throw new BadInputException(path, "this is a folder, so the output cannot be written.", "Name a file.");
        }
        string folder = Path.GetDirectoryName(fullPath)!;
        PartialPath = Path.Combine(folder, $".{Path.GetRandomFileName()}{PartialSuffix}");
        Guard(() =>
        {
            Directory.CreateDirectory(folder);
            File.Create(PartialPath).Dispose();
        });
    }

    /// <summary>An empty file to write to.</summary>
    public string PartialPath { get; }

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        file.Guard(() =>
        {
            using var stream = File.OpenWrite(file.PartialPath);
            write(stream);
        });
        file.Commit();
    }

    /// <summary>Writes UTF-8 without a byte-order mark.</summary>
    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    /// <summary>Runs a write, and turns a full disk or a missing permission into a message that names the output.</summary>
    public void Guard(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string reason = error.Message.Replace(PartialPath, path, StringComparison.Ordinal).TrimEnd('.');
            throw new BadInputException(path, $"cannot be written ({reason}).", "Free some space, or choose another output.", error);
        }
    }

    public void Commit() => Guard(() => File.Move(PartialPath, path, overwrite: true));

    public void Dispose()
    {
        if (File.Exists(PartialPath))
        {
            File.Delete(PartialPath);
        }
    }
}
