using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FtirCube.Corrections;
using FtirCube.Kernels;
using FtirCube.Kernels.Corrections;

namespace FtirCube.Motion;

/// <summary>
/// One scan of some cells, frame after frame in the forward direction: linear, divided by the pixels' gains, and less their level at ZPD.
/// That last step takes off whatever offsets the pixels have.
/// </summary>
internal sealed class CellFrames : IDisposable
{
    private readonly CorrectedCube cube;
    private readonly float[] gains;

    // A field's block has as many pixels as a cell, so that a cell's frames lie one after another.
    private readonly PixelField frames;

    /// <param name="gains">Of all pixels, about 1.</param>
    public CellFrames(CorrectedCube cube, int scan, double zpd, Cell[] cells, float[] gains, MemoryBudget? budget)
    {
        (this.cube, this.gains, Count) = (cube, gains, cube.Cube.Shape.Samples);
        Zpd = Math.Clamp((int)Math.Round(zpd), 0, Count - 1);
        BurstReach = BurstReachOf(cube);
        Levels = new double[cells.Length][];
        frames = new(cells.Length * Cell.Pixels, Count, budget);
        try
        {
            var feed = new ScanFeed(cube.Cube, scan, PixelSelection.All(cube.Cube.Shape.Pixels));
            bool isForward = cube.Cube.Attributes.DirectionOf(scan) == Direction.Forward;
            Cores.For(cells.Length, index => Levels[index] = Read(feed, isForward, cells[index], index));
        }
        catch
        {
            frames.Dispose();
            throw;
        }
    }

    public int Count { get; }

    public int Zpd { get; }

    public SampledBand Band => cube.Band;

    /// <summary>The frames on either side of ZPD over which the centre burst averages out.</summary>
    public int BurstReach { get; }

    /// <summary>For each cell, its pixels' levels at ZPD in counts.</summary>
    public double[][] Levels { get; }

    public unsafe Span<float> this[int cell, int frame]
    {
        [MethodImpl(Compile.Inline)]
        get => new(frames.HostAddress(cell * Cell.Pixels) + (nint)frame * Cell.Pixels, Cell.Pixels);
    }

    /// <summary>Four periods of the slowest fringe.</summary>
    public static int BurstReachOf(CorrectedCube cube) => (int)Math.Min(4 / Math.Max(cube.Band.Low, 1e-6), cube.Cube.Shape.Samples / 16);

    public bool IsInBurst(int frame) => Math.Abs(frame - Zpd) <= 2 * BurstReach;

    public void Dispose() => frames.Dispose();

    private double[] Read(ScanFeed feed, bool isForward, Cell cell, int index)
    {
        const int Block = SampleTile.BlockPixels;
        var (shape, levels) = (cube.Cube.Shape, new double[Cell.Pixels]);
        byte[] tile = ArrayPool<byte>.Shared.Rent(feed.TileBytes(2 * Block));
        for (int member = 0, first = 0; member < Cell.Pixels; member++)
        {
            int pixel = (cell.Y + member / Cell.Side) * shape.Width + cell.X + member % Cell.Side;
            if (member % Cell.Side == 0)
            {
                first = pixel / Block * Block;
                feed.Read(first, Math.Min(shape.Pixels - first, SampleTile.Blocks(pixel - first + Cell.Side) * Block), tile);
            }
            var own = tile.AsSpan((int)SampleTile.Index(pixel - first, 0, feed.Samples.Count) * feed.Samples.Bytes);
            double pedestal = feed.Format == SampleFormat.Relative ? MemoryMarshal.Cast<byte, float>(own)[Count * Block] : 0;
            levels[member] = feed.Format switch
            {
                SampleFormat.UInt16 => Convert<ushort>(own, pedestal, isForward, pixel, index, member),
                SampleFormat.Int16 => Convert<short>(own, pedestal, isForward, pixel, index, member),
                _ => Convert<float>(own, pedestal, isForward, pixel, index, member),
            };
        }
        ArrayPool<byte>.Shared.Return(tile);
        return levels;
    }

    /// <summary>Returns the pixel's level.</summary>
    [MethodImpl(Compile.Hot)]
    private unsafe double Convert<T>(ReadOnlySpan<byte> tile, double pedestal, bool isForward, int pixel, int cell, int member)
        where T : unmanaged, System.Numerics.INumber<T>
    {
        var stored = MemoryMarshal.Cast<byte, T>(tile);
        var (start, step) = isForward ? (0, SampleTile.BlockPixels) : ((Count - 1) * SampleTile.BlockPixels, -SampleTile.BlockPixels);
        double curvature = cube.Cube.Attributes.Nonlinearity is { } map ? map[map.Count == 1 ? 0 : pixel] : 0, level = 0, total = 0;
        for (int frame = Math.Max(0, Zpd - BurstReach); frame <= Math.Min(Count - 1, Zpd + BurstReach); frame++)
        {
            double counts = pedestal + double.CreateTruncating(stored[start + frame * step]), place = (frame - Zpd) / (BurstReach + 1.0);
            double weight = (1 - place * place) * (1 - place * place);
            (level, total) = (level + weight * counts * (1 + curvature * counts), total + weight);
        }
        level /= total;

        float* values = frames.HostAddress(cell * Cell.Pixels) + member;
        double scale = 1 / gains[pixel];
        for (int frame = 0; frame < Count; frame++, values += Cell.Pixels)
        {
            double counts = pedestal + double.CreateTruncating(stored[start + frame * step]);
            *values = (float)((counts * (1 + curvature * counts) - level) * scale);
        }
        return level;
    }
}
