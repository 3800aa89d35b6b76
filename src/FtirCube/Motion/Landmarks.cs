using System.Runtime.CompilerServices;
using FtirCube.Kernels;

namespace FtirCube.Motion;

/// <summary>
/// A square of pixels, named by its first. It is so small that it mostly shows two surfaces. Their fringes then change only the offset
/// and the contrast of its picture, and neither can pass for a shift.
/// </summary>
internal readonly record struct Cell(int Y, int X)
{
    public const int Side = 4, Pixels = Side * Side;
}

/// <summary>A cell with an edge in its middle.</summary>
/// <param name="TellsY">Whether it was chosen for an edge that shows shifts in y, or else in x.</param>
/// <param name="Strength">About what a shift of one pixel changes there, beyond offset and contrast.</param>
internal sealed record Landmark(Cell Cell, bool TellsY, double Strength);

/// <summary>Finds the sharpest edge of either direction in each zone of an image, so that no one object has many of them.</summary>
internal static class Landmarks
{
    private const int ZonesPerSide = 6, LeastZoneSide = 8, LeastCount = 4;

    // An edge stands this far above the noise, and above this share of the usual radiance, which is a step of a third of a kelvin.
    private const double LeastOverNoise = 10, LeastShareOfLevel = 0.002;

    // Far weaker edges than the best few may be the array's own pattern, which would vote against any motion.
    private const double LeastShareOfBest = 0.03;

    /// <summary>The strongest first. None if they are too few or too close together to speak for the camera.</summary>
    public static Landmark[] In(ViewImage image)
    {
        int rows = Math.Min(ZonesPerSide, image.Height / LeastZoneSide), columns = Math.Min(ZonesPerSide, image.Width / LeastZoneSide);
        Landmark[] found = Cores.Map(2 * rows * columns, index =>
        {
            var (row, column) = Math.DivRem(index / 2, columns);
            return Best(
                image, Zone(row, rows, image.Height), Zone(column, columns, image.Width), tellsY: index % 2 == 0);
        });
        Array.Sort(found, (one, other) => other.Strength.CompareTo(one.Strength));
        double least = Math.Max(
            Math.Max(LeastOverNoise * image.Noise, LeastShareOfLevel * Math.Abs(Statistics.Typical(image.Values))),
            LeastShareOfBest * found[found.Length / 4].Strength);
        found = Array.FindAll(found, landmark => landmark.Strength > least);
        return AreSpread(found, image) ? found : [];
    }

    /// <summary>Whether they reach over a third of the view, which few vehicles do.</summary>
    public static bool AreSpread(Landmark[] landmarks, ViewImage image)
    {
        bool Reach(Func<Landmark, int> place, int length) => 3 * (landmarks.Max(place) - landmarks.Min(place)) >= length;
        return landmarks.Length >= LeastCount
            && (Reach(landmark => landmark.Cell.Y, image.Height) || Reach(landmark => landmark.Cell.X, image.Width));
    }

    /// <summary>Where a zone's cells may start, so that they and their rings lie in the image.</summary>
    private static (int First, int End) Zone(int index, int count, int length) =>
        (1 + index * (length - Cell.Side - 1) / count, 1 + (index + 1) * (length - Cell.Side - 1) / count);

    [MethodImpl(Compile.Hot)]
    private static Landmark Best(ViewImage image, (int First, int End) rows, (int First, int End) columns, bool tellsY)
    {
        float[] values = image.Values;
        var (across, along) = tellsY ? (image.Width, 1) : (1, image.Width);

        // How much steeper the image is between a line's middle pixels than at its ends.
        [MethodImpl(Compile.Inline)]
        float Edge(int first) => 0.25f * (values[first - across] - values[first] + values[first + 3 * across] - values[first + 4 * across])
            + 0.5f * (values[first + 2 * across] - values[first + across]);

        var (best, strongest) = (default(Cell), 0f);
        for (int y = rows.First; y < rows.End; y += tellsY ? 2 : Cell.Side)
        {
            for (int x = columns.First; x < columns.End; x += tellsY ? Cell.Side : 2)
            {
                // The two middle values of four lines, so that a lone pixel makes no edge.
                int first = y * image.Width + x;
                float a = Edge(first), b = Edge(first + along), c = Edge(first + 2 * along), d = Edge(first + 3 * along);
                float strength = Math.Abs(float.MaxNative(float.MinNative(a, b), float.MinNative(c, d))
                    + float.MinNative(float.MaxNative(a, b), float.MaxNative(c, d))) / 2;
                if (strength > strongest && image.Holds(new(y, x)))
                {
                    (best, strongest) = (new(y, x), strength);
                }
            }
        }
        return new(best, tellsY, strongest);
    }
}
