namespace FtirCube.Hdf5.Reading;

/// <summary>
/// Ends a walk over linked blocks that damage has turned into a loop. Sound blocks are met once and do not overlap, so
/// together they are no larger than the file.
/// </summary>
internal sealed class Walk(Hdf5File file)
{
    private readonly HashSet<long> visited = [];
    private long totalBytes;

    public void Visit(long address, long bytes)
    {
        totalBytes += bytes;
        if (!visited.Add(address) || totalBytes > file.Length)
        {
            throw file.Damaged("its structure has a loop");
        }
    }
}
