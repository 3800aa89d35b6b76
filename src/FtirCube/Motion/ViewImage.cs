using FtirCube.Kernels;
using FtirCube.Spectra;

namespace FtirCube.Motion;

/// <summary>Radiance summed over the band, row by row. Pixels that say nothing of the scene are NaN.</summary>
/// <param name="Noise">Of one pixel; 0 if it is not known.</param>
internal sealed record ViewImage(int Height, int Width, float[] Values, double Noise)
{
    /// <summary>A smaller array is taken for a set of single detectors.</summary>
    public const int LeastSide = 16;

    // Motion itself makes the pixels at edges pass for noisy or unsteady, and those tell the most about it.
    private const PixelQuality Blind =
        PixelQuality.Dead | PixelQuality.Saturated | PixelQuality.NotFinite | PixelQuality.Masked | PixelQuality.BadCalibration
        | PixelQuality.OutOfView;

    /// <summary>From the centre to a corner.</summary>
    public double Radius => double.Hypot(Height, Width) / 2;

    public static ViewImage Of(Cubes.CubeShape shape, PixelField sums, PixelQuality[] quality, double noise)
    {
        float[] values = sums.Row(0);
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            if ((quality[pixel] & Blind) != 0)
            {
                values[pixel] = float.NaN;
            }
        }
        return new(shape.Height, shape.Width, values, noise);
    }

    /// <summary>The values of a cell, or of one that lies some pixels beside it.</summary>
    public float[] At(Cell cell, int down = 0, int across = 0)
    {
        var values = new float[Cell.Pixels];
        for (int row = 0; row < Cell.Side; row++)
        {
            Values.AsSpan((cell.Y + down + row) * Width + cell.X + across, Cell.Side).CopyTo(values.AsSpan(row * Cell.Side));
        }
        return values;
    }

    /// <summary>Whether a cell and the ring of pixels around it lie in the image, and are all known.</summary>
    public bool Holds(Cell cell)
    {
        bool holds = cell.Y >= 1 && cell.X >= 1 && cell.Y + Cell.Side < Height && cell.X + Cell.Side < Width;
        for (int y = cell.Y - 1; holds && y <= cell.Y + Cell.Side; y++)
        {
            for (int x = cell.X - 1; x <= cell.X + Cell.Side; x++)
            {
                holds &= float.IsFinite(Values[y * Width + x]);
            }
        }
        return holds;
    }
}
