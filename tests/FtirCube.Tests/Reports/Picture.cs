using SkiaSharp;

namespace FtirCube.Tests.Reports;

/// <summary>A PNG read back, in which the map is found by the frame around it.</summary>
internal sealed class Picture
{
    private static readonly SKColor Frame = new(0xFF9AA3AF);

    private readonly SKColor[] pixels;
    private readonly int stride;

    public Picture(string path)
    {
        using var bitmap = SKBitmap.Decode(File.ReadAllBytes(path));
        (pixels, stride) = (bitmap.Pixels, bitmap.Width);
    }

    public int Count(Func<SKColor, bool> matches) => pixels.Count(matches);

    /// <summary>All colours of the block that shows one pixel of a map.</summary>
    public HashSet<SKColor> Block(int y, int x, int height, int width)
    {
        var map = LeftmostFrame();
        int across = map.Width / width, down = map.Height / height;
        return [.. from row in Enumerable.Range(map.Top + (y * down), down)
                   from column in Enumerable.Range(map.Left + (x * across), across)
                   select pixels[(row * stride) + column]];
    }

    private SKRectI LeftmostFrame()
    {
        int Run(int start, int step) => Enumerable.Range(0, int.MaxValue).First(i => pixels[start + (i * step)] != Frame);
        int corner = Enumerable.Range(0, pixels.Length)
            .Where(pixel => pixels[pixel] == Frame && Run(pixel, 1) > 30 && Run(pixel, stride) > 30)
            .MinBy(pixel => pixel % stride);
        int height = Enumerable.Range(1, int.MaxValue).First(row => Run(corner + (row * stride), 1) > 30) - 1;
        return SKRectI.Create((corner % stride) + 1, (corner / stride) + 1, Run(corner, 1) - 2, height);
    }
}
