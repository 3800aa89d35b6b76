using FtirCube.Detection;
using FtirCube.Results;

namespace FtirCube.Reports;

/// <summary>A gas that a scene shows, with its detected pixels in ascending order.</summary>
internal sealed record FoundGas(SubstanceMap Map, int[] Pixels)
{
    /// <summary>False where the reference gives no amount. Pictures then show the score in place of the column.</summary>
    public bool HasColumn { get; } = Array.Exists(Pixels, pixel => float.IsFinite(Map.Column[pixel]));

    /// <summary>The gases with any detected pixel, the most confident first.</summary>
    public static List<FoundGas> In(SceneResult scene)
    {
        var ranking = scene.Clouds.Select(cloud => cloud.Substance).Distinct().ToList();
        return [.. scene.Maps
            .Where(map => map.Detected.AsSpan().Contains(true))
            .OrderBy(map => (uint)ranking.IndexOf(map.Substance))
            .Select(map => new FoundGas(map, DetectedPixels(map.Detected)))];
    }

    /// <summary>A pixel on the upper edge of the largest cloud, for the gas's name to stand on.</summary>
    public (int Y, int X) Crest(SceneResult scene)
    {
        int width = scene.Width;
        var cloud = scene.Clouds.Where(cloud => cloud.Substance == Map.Substance).MaxBy(cloud => cloud.Pixels);
        var (centreY, centreX) = (cloud?.CentroidY ?? 0, cloud?.CentroidX ?? 0);
        int crest = Pixels[0];
        double Distance(int pixel) => Math.Abs((pixel / width) - centreY) + Math.Abs((pixel % width) - centreX);
        foreach (int pixel in Pixels)
        {
            crest = Distance(pixel) < Distance(crest) ? pixel : crest;
        }
        while (crest >= width && Map.Detected[crest - width])
        {
            crest -= width;
        }
        return Math.DivRem(crest, width);
    }

    private static int[] DetectedPixels(bool[] detected)
    {
        var pixels = new List<int>();
        for (int pixel = 0; pixel < detected.Length; pixel++)
        {
            if (detected[pixel])
            {
                pixels.Add(pixel);
            }
        }
        return [.. pixels];
    }
}
