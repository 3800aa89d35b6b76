namespace FtirCube.Hdf5.Chunks;

/// <summary>
/// Memory that temporary files stand behind, so that the system may take it back. They vanish with the process.
/// </summary>
/// <param name="cubePath">For messages.</param>
internal sealed unsafe class SpillSpace(string cubePath) : IDisposable
{
    private const long FirstSegmentBytes = 1 << 20, LargestSegmentBytes = 32 << 20;

    private readonly List<MappedFile> segments = [];
    private long usedOfLast;

    public long Bytes { get; private set; }

    public nint Allocate(int bytes)
    {
        lock (segments)
        {
            if (segments.Count == 0 || usedOfLast + bytes > segments[^1].Length)
            {
                segments.Add(NewSegment(Math.Max(1, Math.Clamp(Bytes, FirstSegmentBytes, LargestSegmentBytes) / bytes) * bytes));
                usedOfLast = 0;
            }
            (usedOfLast, Bytes) = (usedOfLast + bytes, Bytes + bytes);
            return (nint)(segments[^1].Start + usedOfLast - bytes);
        }
    }

    public void Dispose() => segments.ForEach(segment => segment.Dispose());

    private MappedFile NewSegment(long bytes)
    {
        string folder = Path.GetTempPath();
        try
        {
            string path = Path.Combine(folder, $"ftircube-{Path.GetRandomFileName()}");
            using var stream =
                new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, 0, FileOptions.DeleteOnClose);
            // A full disk is an exception here; under a map it would end the process.
            byte[] zeros = new byte[1 << 16];
            for (long written = 0; written < bytes; written += zeros.Length)
            {
                stream.Write(zeros);
            }
            return new MappedFile(stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new BadInputException(
                cubePath, $"its decompressed samples do not fit into memory, nor into {folder} ({error.Message.TrimEnd('.')}).",
                "Free some space, point TMPDIR (TMP on Windows) to a larger disk, or raise --memory.", error);
        }
    }
}
