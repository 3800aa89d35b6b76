namespace FtirCube.Simulation;

/// <summary>
/// The layout of a <see cref="Landscape"/>: hills, a chemical plant, and fields with a road, in sunshine from the left.
/// Places are fractions of the frame, from the top left.
/// </summary>
internal sealed class Terrain(int seed)
{
    /// <summary>Where the plant stands on the plain.</summary>
    private const double PlantFoot = 0.66;

    private static readonly Surface[] Crops = [Surface.Vegetation, Surface.Sand, Surface.Vegetation, Surface.Clay];

    /// <summary>Stacks, columns and tanks, nearest first.</summary>
    private static readonly (double X, double Radius, double Top, double Dome, Surface Surface)[] Cylinders =
    [
        (0.53, 0.048, 0.585, 0.018, Surface.Paint), (0.645, 0.048, 0.585, 0.018, Surface.Paint),
        (0.745, 0.034, 0.605, 0.014, Surface.Paint), (0.16, 0.011, 0.30, 0, Surface.Concrete),
        (0.345, 0.014, 0.43, 0.012, Surface.Paint), (0.385, 0.009, 0.48, 0.008, Surface.Paint),
    ];

    /// <summary>The mouth of the tall stack.</summary>
    public static (double Y, double X) Stack => (0.30, 0.16);

    /// <summary>A valve at the foot of the first tank.</summary>
    public static (double Y, double X) Valve => (0.70, 0.44);

    /// <summary>The material at a place, and how much warmer than the air it is. Null in the sky.</summary>
    public (Surface Surface, double WarmthK)? At(double y, double x) => Plant(y, x) ?? Plain(y, x) ?? Hills(y, x);

    /// <summary>How much of the sky a cloud hides, from 0 to 1.</summary>
    public double CloudCover(double y, double x) => 0.4 * Texture.Ease(Texture.At(seed + 1, 3.5 * x, 13 * y) - 0.15);

    private static (Surface, double)? Plant(double y, double x)
    {
        if (y > PlantFoot)
        {
            return null;
        }
        foreach (var (centre, radius, top, dome, surface) in Cylinders)
        {
            double across = (x - centre) / radius;
            if (Math.Abs(across) < 1 && y > top - dome * Math.Sqrt(1 - across * across))
            {
                return (surface, y < top ? 22 - 3 * across : 15 - 7 * across);
            }
        }
        if (x is > 0.08 and < 0.30 && y > 0.565 - 0.022 * ((x - 0.08) / 0.055 % 1))
        {
            bool window = y is > 0.595 and < 0.62 && (x - 0.08) / 0.0275 % 1 is > 0.3 and < 0.7;
            return y < 0.575 ? (Surface.Asphalt, 23) : window ? (Surface.Paint, 8) : (Surface.Concrete, 16);
        }
        bool pipe = x is > 0.30 and < 0.49 && (y is > 0.612 and < 0.622 || (y > 0.612 && x / 0.04 % 1 < 0.15));
        return pipe ? (Surface.Paint, 21) : null;
    }

    private (Surface, double)? Plain(double y, double x)
    {
        if (y < 0.63)
        {
            return null;
        }
        double distance = 1 / (y - 0.5), sideways = (x - 0.5) * distance;
        double grain = Texture.At(seed + 2, 14 * sideways, 9 * distance);
        if (y < PlantFoot + 0.025 && x is > 0.05 and < 0.82)
        {
            return (Surface.Concrete, 15 + grain);
        }
        if (Math.Abs(sideways + 0.35 + 0.25 * Math.Sin(1.1 * distance)) < 0.11)
        {
            return (Surface.Asphalt, 20 + 0.5 * grain);
        }
        double column = 1.3 * sideways + 0.25 * distance, row = 1.1 * distance;
        var crop = Crops[(int)(2 * (Texture.Cell(seed + 3, column, row) + 1))];
        return (crop, (crop == Surface.Vegetation ? 9 : 14) + 2 * Texture.Cell(seed + 4, column, row) + 0.9 * grain);
    }

    private (Surface, double)? Hills(double y, double x)
    {
        if (y > 0.555 + 0.025 * Texture.At(seed + 5, 4 * x, 0) + 0.005 * Texture.At(seed + 6, 45 * x, 0))
        {
            return (Surface.Vegetation, 6 + 1.2 * Texture.At(seed + 7, 35 * x, 45 * y));
        }
        bool mountain = y > 0.47 + 0.05 * Texture.At(seed + 8, 3.5 * x, 0);
        return mountain ? (Surface.Clay, 2 + 1.5 * Texture.At(seed + 9, 12 * x + 8 * y, 14 * y)) : null;
    }
}
