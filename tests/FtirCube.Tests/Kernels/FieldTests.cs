using CsCheck;
using FtirCube.Kernels;

namespace FtirCube.Tests.Kernels;

public class FieldTests
{
    [Fact]
    public void Rows_runs_and_picked_pixels_hold_what_was_set() =>
        Gen.Select(Gen.Int[1, 9000], Gen.Double[0, 1], Gen.Double[0, 1]).Seeded().Sample((pixels, start, share) =>
        {
            using var field = Numbered(pixels, 0);
            int first = (int)(start * (pixels - 1));
            int[] run = [.. Enumerable.Range(first, 1 + (int)(share * (pixels - first - 1)))];
            float[] copied = new float[run.Length], expected = Array.ConvertAll(run, pixel => 3f * pixel + 1);
            var row = new FieldRow(field, 1);
            row.CopyTo(first, copied);
            using var picked = field.Pick(run);

            Assert.Equal(expected, copied);
            Assert.Equal(expected, Array.ConvertAll(run, pixel => row[pixel]));
            Assert.Equal(expected, picked.Row(1));
            Assert.Throws<ArgumentOutOfRangeException>(() => row[pixels]);
            Assert.Throws<ArgumentOutOfRangeException>(() => row.CopyTo(first, new float[pixels - first + 1]));
        }, iter: 30, threads: 1);

    [Fact]
    public void Bands_pasted_in_turn_make_the_whole()
    {
        using PixelField whole = Numbered(150, 0), pasted = new(150, 3);
        foreach (int first in (int[])[0, 64, 128])
        {
            using var band = Numbered(Math.Min(64, 150 - first), first);
            pasted.Paste(first, band);
        }
        Assert.Equal(Lab.Rows(whole), Lab.Rows(pasted));
        Assert.Throws<ArgumentOutOfRangeException>(() => pasted.Paste(32, whole));
    }

    private static PixelField Numbered(int pixels, int firstPixel)
    {
        var field = new PixelField(pixels, 3);
        for (int row = 0; row < field.Rows; row++)
        {
            field.SetRow(row, pixel => 3 * (firstPixel + pixel) + row);
        }
        return field;
    }
}
