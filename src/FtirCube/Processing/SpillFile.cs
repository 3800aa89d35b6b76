using System.IO.MemoryMappedFiles;
using FtirCube.Kernels;

namespace FtirCube.Processing;

/// <summary>Memory in a temporary file, which the system may page out at will. The file goes away even if the process is killed.</summary>
internal sealed class SpillFile(MemoryMappedFile map, MemoryMappedViewAccessor view) : IDisposable
{
    public static ForeignMemory Create(long bytes)
    {
        string path = Path.Combine(Path.GetTempPath(), $"ftircube-{Path.GetRandomFileName()}");
        try
        {
            // Space is claimed at once, as a full disk would otherwise show as a crash in the middle of a kernel.
            var stream = new FileStream(path, new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.ReadWrite,
                Options = FileOptions.DeleteOnClose,
                PreallocationSize = bytes,
            });
            if (!OperatingSystem.IsWindows())
            {
                File.Delete(path);
            }
            var map = MemoryMappedFile.CreateFromFile(
                stream, null, bytes, MemoryMappedFileAccess.ReadWrite, HandleInheritability.None, leaveOpen: false);
            var view = map.CreateViewAccessor();
            return new(view.SafeMemoryMappedViewHandle.DangerousGetHandle(), new SpillFile(map, view));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                Path.GetTempPath(), $"{bytes / 1e6:0} MB of spectra that exceed --memory cannot be written ({error.Message.TrimEnd('.')}).",
                "Free some space, point TMPDIR elsewhere, or raise --memory.", error);
        }
    }

    public void Dispose()
    {
        // Disposing the view itself would first write its contents to the disk.
        view.SafeMemoryMappedViewHandle.Dispose();
        map.Dispose();
    }
}
