namespace FtirCube.Kernels;

/// <summary>Supplies a program with raw samples, a tile at a time and from many threads at once.</summary>
internal abstract class SampleFeed
{
    public abstract Samples Samples { get; }

    /// <summary>Fills <paramref name="tile"/> in the layout of <see cref="SampleTile"/>.</summary>
    public abstract void Read(int firstPixel, int pixelCount, Span<byte> tile);

    public int TileBytes(int pixels) => checked((int)(SampleTile.Length(pixels, Samples.Count) * Samples.Bytes));
}
