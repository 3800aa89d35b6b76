namespace FtirCube.Detection;

/// <summary>Finds groups of pixels that touch, by a side or a corner.</summary>
internal static class Regions
{
    /// <summary>The regions above <paramref name="edge"/> that somewhere rise above <paramref name="seed"/>.</summary>
    public static List<int[]> Grow(ReadOnlySpan<float> map, int width, float seed, float edge)
    {
        List<int[]> regions = [];
        bool[]? unclaimed = null;
        for (int pixel = 0; pixel < map.Length; pixel++)
        {
            if (map[pixel] > seed && (unclaimed ??= Above(map, edge))[pixel])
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

    private static bool[] Above(ReadOnlySpan<float> map, float level)
    {
        bool[] above = new bool[map.Length];
        for (int pixel = 0; pixel < map.Length; pixel++)
        {
            above[pixel] = map[pixel] > level;
        }
        return above;
    }
}
