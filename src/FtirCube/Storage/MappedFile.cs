using System.IO.MemoryMappedFiles;
using FtirCube.Kernels;

namespace FtirCube.Storage;

/// <summary>A whole file as memory. Its pages belong to the system's cache, so they are not private memory.</summary>
internal sealed unsafe class MappedFile : IDisposable
{
    private readonly MemoryMappedViewAccessor view;

    /// <summary>Maps the stream's file, for writing if the stream can write. The stream may be closed afterwards.</summary>
    public MappedFile(FileStream stream)
    {
        var access = stream.CanWrite ? MemoryMappedFileAccess.ReadWrite : MemoryMappedFileAccess.Read;
        Length = stream.Length;
        using var map = MemoryMappedFile.CreateFromFile(stream, null, Length, access, HandleInheritability.None, leaveOpen: true);
        view = map.CreateViewAccessor(0, Length, access);
    }

    public long Length { get; }

    public byte* Start
    {
        get
        {
            ObjectDisposedException.ThrowIf(view.SafeMemoryMappedViewHandle.IsClosed, this);
            return (byte*)view.SafeMemoryMappedViewHandle.DangerousGetHandle() + view.PointerOffset;
        }
    }

    public static MappedFile Open(string path)
    {
        if (Directory.Exists(path))
        {
            throw new BadInputException(path, "this is a folder.", "Name a file.");
        }
        if (!File.Exists(path))
        {
            WindowsFiles.RefuseDeviceNames(path);
            throw new BadInputException(path, "there is no such file.", "Check the path.");
        }
        try
        {
            // Pipes and devices have no length either, and opening one could wait for ever.
            var target = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
            if (target.Length == 0)
            {
                throw new BadInputException(path, "the file is empty.", "Copy or make it again.");
            }
            using var stream =
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);
            return new MappedFile(stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                path, $"cannot be read ({error.Message.TrimEnd('.')}).",
                "Check its permissions, and that it is not being written.", error);
        }
    }

    /// <summary>Memory in a temporary file, which the system may page out at will, and which vanishes with the process.</summary>
    public static MappedFile Temporary(long bytes)
    {
        string folder = Path.GetTempPath(), path = Path.Combine(folder, $"ftircube-{Path.GetRandomFileName()}");
        try
        {
            using var stream =
                new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, 0, FileOptions.DeleteOnClose);
            if (!OperatingSystem.IsWindows())
            {
                File.Delete(path);
            }

            // A full disk is an exception here; under a map it would end the process. Long writes get large pages.
            byte[] zeros = new byte[Math.Min(bytes, 2 << 20)];
            for (long written = 0; written < bytes; written += zeros.Length)
            {
                stream.Write(zeros, 0, (int)Math.Min(zeros.Length, bytes - written));
            }
            return new MappedFile(stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new BadInputException(
                folder, $"the samples and spectra that do not fit into memory cannot be written here ({error.Message.TrimEnd('.')}).",
                $"Free some space, point TMPDIR (TMP on Windows) to a larger disk, or raise {OptionName.Memory}.", error);
        }
    }

    public void Dispose()
    {
        if (!view.SafeMemoryMappedViewHandle.IsClosed)
        {
            Pages.Release(Start, Length);
        }

        // The accessor's own Dispose would first flush a writable view to disk, which scratch data does not need.
        view.SafeMemoryMappedViewHandle.Dispose();
    }
}
