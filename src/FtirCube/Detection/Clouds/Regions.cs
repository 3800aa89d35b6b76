namespace FtirCube.Detection;

/// <summary>Finds groups of pixels that touch, by a side or a corner.</summary>
internal static class Regions
{
    /// <summary>The regions above <paramref name="edge"/> that somewhere rise above <paramref name="seed"/>.</summary>
    public static List<int[]> Grow(float[] map, int width, float seed, float edge)
    {
        bool[]? unclaimed = null;
        List<int[]> regions = [];
        for (int pixel = NextAbove(map, seed, 0); pixel < map.Length; pixel = NextAbove(map, seed, pixel + 1))
        {
            if ((unclaimed ??= Above(map, edge))[pixel])
            {
                regions.Add(Claim(unclaimed, pixel, width));
            }
        }
        return regions;
    }

    /// <summary>The region around a pixel, which is then no longer unclaimed.</summary>
    public static int[] Claim(bool[] unclaimed, int seed, int width)
    {
        List<int> pixels = [seed];
        unclaimed[seed] = false;
        for (int next = 0, height = unclaimed.Length / width; next < pixels.Count; next++)
        {
            var (row, column) = Math.DivRem(pixels[next], width);
            for (int y = Math.Max(row - 1, 0); y <= Math.Min(row + 1, height - 1); y++)
            {
                int last = y * width + Math.Min(column + 1, width - 1);
                for (int neighbour = y * width + Math.Max(column - 1, 0); neighbour <= last; neighbour++)
                {
                    if (unclaimed[neighbour])
                    {
                        unclaimed[neighbour] = false;
                        pixels.Add(neighbour);
                    }
                }
            }
        }
        return [.. pixels];
    }

    /// <summary>How many pixels two ascending lists share.</summary>
    public static int Overlap(int[] first, int[] second)
    {
        int shared = 0;
        for (int one = 0, other = 0; one < first.Length && other < second.Length;)
        {
            int difference = first[one] - second[other];
            (shared, one, other) = (shared + (difference == 0 ? 1 : 0), one + (difference <= 0 ? 1 : 0), other + (difference >= 0 ? 1 : 0));
        }

        return shared;
    }

    /// <summary>A pixel and those that touch it.</summary>
    public static int[] Around(int pixel, int width, int height)
    {
        var (row, column) = Math.DivRem(pixel, width);
        int top = Math.Max(row - 1, 0), left = Math.Max(column - 1, 0), across = Math.Min(column + 2, width) - left;
        int[] around = new int[(Math.Min(row + 2, height) - top) * across];
        for (int index = 0, first = top * width + left; index < around.Length; first += width)
        {
            for (int x = 0; x < across; x++)
            {
                around[index++] = first + x;
            }
        }

        return around;
    }

    /// <summary>Some pixels and those that touch them.</summary>
    public static IEnumerable<int> Widened(IEnumerable<int> pixels, int width, int height) =>
        pixels.SelectMany(pixel => Around(pixel, width, height)).Distinct();

    /// <summary>For each pixel, the number of steps to the nearest of some pixels.</summary>
    public static int[] Distances(int[] pixels, int width, int height)
    {
        int[] steps = [.. Enumerable.Repeat(int.MaxValue, width * height)];
        for (int step = 0; pixels is not []; step++)
        {
            Array.ForEach(pixels, pixel => steps[pixel] = step);
            pixels = [.. Widened(pixels, width, height).Where(pixel => steps[pixel] == int.MaxValue)];
        }

        return steps;
    }

    /// <summary>The pixels two steps outside an ascending list of them, which the optics no longer blur with it.</summary>
    public static IEnumerable<int> Rim(int[] region, int width, int height)
    {
        (int Y, int X)[] steps = [(-2, 0), (0, -2), (0, 2), (2, 0)];
        bool[] seen = new bool[height * width];
        Array.ForEach(region, pixel => seen[pixel] = true);
        foreach (int pixel in region)
        {
            foreach (var step in steps)
            {
                int y = pixel / width + step.Y, x = pixel % width + step.X;
                if ((uint)y < height && (uint)x < width && !seen[y * width + x])
                {
                    seen[y * width + x] = true;
                    yield return y * width + x;
                }
            }
        }
    }

    private static int NextAbove(float[] map, float level, int pixel)
    {
        while (pixel < map.Length && !(map[pixel] > level))
        {
            pixel++;
        }
        return pixel;
    }

    private static bool[] Above(float[] map, float level)
    {
        bool[] above = new bool[map.Length];
        for (int pixel = 0; pixel < map.Length; pixel++)
        {
            above[pixel] = map[pixel] > level;
        }
        return above;
    }
}
