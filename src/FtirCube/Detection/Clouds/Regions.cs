using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>Finds groups of pixels that touch, by a side or a corner.</summary>
internal static class Regions
{
    /// <summary>The regions above <paramref name="edge"/> that somewhere rise above <paramref name="seed"/>.</summary>
    public static List<int[]> Grow(float[] map, int width, float seed, float edge)
    {
        int[] seeds = [.. Cores.OverPixels(map.Length, (first, end) => Above(map, seed, first, end)).SelectMany(run => run)];
        bool[] unclaimed = seeds is [] ? [] : Cores.MapPixels(map.Length, pixel => map[pixel] > edge);
        List<int[]> regions = [];
        foreach (int pixel in seeds)
        {
            if (unclaimed[pixel])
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

    private static int[] Above(float[] map, float level, int first, int end)
    {
        List<int> above = [];
        for (int pixel = first; pixel < end; pixel++)
        {
            if (map[pixel] > level)
            {
                above.Add(pixel);
            }
        }
        return [.. above];
    }
}
