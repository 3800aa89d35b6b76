namespace FtirCube.Kernels;

/// <summary>
/// The layout of raw samples on their way to the kernels: blocks of 32 pixels, and in each block sample after sample.
/// A block's 16-bit row is one cache line and one GPU warp, and a block is read from front to back.
/// </summary>
internal static class SampleTile
{
    public const int BlockPixels = 32;

    public static int Blocks(int pixels) => (pixels + BlockPixels - 1) / BlockPixels;

    /// <summary>The number of elements in a tile, with the padding of its last block.</summary>
    public static long Length(int pixels, int samples) => (long)Blocks(pixels) * samples * BlockPixels;

    /// <summary>The element that holds a sample of a pixel, which is counted from the tile's first.</summary>
    public static long Index(int pixel, int sample, int samples) =>
        ((long)(pixel / BlockPixels) * samples + sample) * BlockPixels + pixel % BlockPixels;
}
