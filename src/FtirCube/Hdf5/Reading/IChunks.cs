namespace FtirCube.Hdf5.Reading;

/// <summary>An array as a grid of equal blocks in memory, numbered with the last dimension fastest. Safe on many threads.</summary>
internal interface IChunks : IDisposable
{
    /// <summary>The shape of every chunk, also of those that reach past the array's edge.</summary>
    long[] ChunkShape { get; }

    /// <summary>The bytes, as stored, of each element of a chunk that was never written.</summary>
    long FillValue => 0;

    /// <summary>How many chunks were never written.</summary>
    int Unwritten => 0;

    /// <summary>Gives the address of each chunk, or 0 if it was never written, and keeps it there until it is released.</summary>
    void Acquire(ReadOnlySpan<int> chunks, Span<nint> addresses);

    /// <summary>Takes the chunks back, with how many elements of each were used: one that is used up makes room first.</summary>
    void Release(ReadOnlySpan<int> chunks, ReadOnlySpan<int> elementsUsed)
    {
    }
}

/// <summary>An array that lies in memory whole, as a single chunk.</summary>
internal sealed class WholeArray(long[] shape, nint address) : IChunks
{
    public long[] ChunkShape => shape;

    public void Acquire(ReadOnlySpan<int> chunks, Span<nint> addresses) => addresses.Fill(address);

    public void Dispose()
    {
    }
}
