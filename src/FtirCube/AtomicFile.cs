namespace FtirCube;

/// <summary>
/// A file that appears whole or not at all, even if the power fails: it is written under another name, and <see cref="Commit"/>
/// flushes it to the disk before renaming it. Its folder appears only with it.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string path, folder;
    private bool handedOver;

    public AtomicFile(string path)
    {
        this.path = path;
        string fullPath = Path.GetFullPath(path);
        if (Directory.Exists(fullPath))
        {
            throw new BadInputException(path, "this is a folder, so the output cannot be written.", "Name a file.");
        }
        WindowsFiles.RefuseDeviceNames(path);
        folder = Path.GetDirectoryName(fullPath)!;
        if (PartialFiles.NearestExisting(folder) is var nearest && File.Exists(nearest))
        {
            throw new BadInputException(path, $"cannot be written, because {nearest} is a file.", "Choose another output.");
        }
        Guard(() =>
        {
            try
            {
                CreateIn(PartialFiles.HomeFor(folder));
            }
            catch (UnauthorizedAccessException) when (!Directory.Exists(folder))
            {
                // The root of a Windows drive takes folders, but no files.
                CreateIn(Directory.CreateDirectory(folder).FullName);
            }
        });
    }

    /// <summary>An empty file to write to.</summary>
    public string PartialPath { get; private set; } = PartialFiles.NewName();

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        file.Fill(write);
        file.Commit();
    }

    /// <summary>Writes UTF-8 without a byte-order mark.</summary>
    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    public void Fill(Action<Stream> write) => Guard(() =>
    {
        using var stream = File.OpenWrite(PartialPath);
        write(stream);
    });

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

    /// <summary>Makes the file appear, or leaves that to the <see cref="FileBatch"/> that collects its folder's files.</summary>
    public void Commit()
    {
        if (FileBatch.Collecting(folder) is { } batch)
        {
            CommitWith(batch);
            return;
        }
        Flush();
        Reveal();
    }

    public void CommitWith(FileBatch batch)
    {
        batch.Add(this);
        handedOver = true;
    }

    public void Dispose()
    {
        if (!handedOver)
        {
            Discard();
        }
    }

    /// <summary>A rename can reach the disk before the data do, and a crash then leaves an empty file under the final name.</summary>
    internal void Flush() => Guard(() =>
    {
        using var handle = File.OpenHandle(PartialPath, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.FlushToDisk(handle);
    });

    internal void Reveal() => Guard(() =>
    {
        Directory.CreateDirectory(folder);
        WindowsFiles.WhenFree(path, () => File.Move(PartialPath, path, overwrite: true));
    });

    internal void Discard()
    {
        if (File.Exists(PartialPath))
        {
            File.Delete(PartialPath);
        }
    }

    private void CreateIn(string home)
    {
        PartialPath = Path.Combine(home, Path.GetFileName(PartialPath));
        File.OpenHandle(PartialPath, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite).Dispose();
    }
}
