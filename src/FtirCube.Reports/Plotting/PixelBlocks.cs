using System.Runtime.InteropServices;
using SkiaSharp;

namespace FtirCube.Reports.Plotting;

/// <summary>Draws each pixel of an array as a block, straight into the picture's memory.</summary>
internal static class PixelBlocks
{
    private const int HatchPeriod = 8;

    private static readonly SKColor Stripe = new(0xFFC4E6EE), Tint = new(0xFF547784);

    /// <summary>
    /// The area's sides are whole multiples of the array's. A hatched pixel is tinted too, as a stripe may miss it.
    /// </summary>
    public static void Draw(Pen pen, SKColor[] colours, bool[]? hatched, int width, SKRect area)
    {
        int height = colours.Length / width, across = (int)area.Width / width, down = (int)area.Height / height;
        var picture = MemoryMarshal.Cast<byte, uint>(pen.Bitmap.GetPixelSpan());
        int stride = pen.Bitmap.Width;
        uint[] enlarged = new uint[width * across];
        for (int row = 0; row < height; row++)
        {
            ReadOnlySpan<bool> hatchedInRow = hatched is null ? [] : hatched.AsSpan(row * width, width);
            Enlarge(colours.AsSpan(row * width, width), hatchedInRow, enlarged);
            for (int y = row * down; y < (row + 1) * down; y++)
            {
                var line = picture.Slice((((int)area.Top + y) * stride) + (int)area.Left, enlarged.Length);
                enlarged.CopyTo(line);
                if (hatchedInRow.Contains(true))
                {
                    DrawStripes(line, y, hatchedInRow);
                }
            }
        }
    }

    private static void Enlarge(ReadOnlySpan<SKColor> colours, ReadOnlySpan<bool> hatched, Span<uint> line)
    {
        int across = line.Length / colours.Length;
        for (int x = 0, next = 0; x < colours.Length; x++)
        {
            uint colour = Rgba(x < hatched.Length && hatched[x] ? Palette.Mix(colours[x], Tint, 0.55f) : colours[x]);
            for (int copy = 0; copy < across; copy++)
            {
                line[next++] = colour;
            }
        }
    }

    private static void DrawStripes(Span<uint> line, int y, ReadOnlySpan<bool> hatched)
    {
        int across = line.Length / hatched.Length;
        for (int start = -(y % HatchPeriod); start < line.Length; start += HatchPeriod)
        {
            for (int x = Math.Max(0, start); x < Math.Min(start + 2, line.Length); x++)
            {
                line[x] = hatched[x / across] ? Rgba(Stripe) : line[x];
            }
        }
    }

    private static uint Rgba(SKColor colour) => 0xFF000000 | (uint)((colour.Blue << 16) | (colour.Green << 8) | colour.Red);
}
