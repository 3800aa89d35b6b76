namespace FtirCube.Detection;

/// <summary>
/// Finds what looks like gas outside the clouds of the library's gases: strong clouds that failed their check, and sharp lines,
/// which the background's statistics would otherwise swallow.
/// </summary>
internal sealed class UnidentifiedSearch
{
    private const float LeastScore = 8;
    private const int LeastCloudPixels = 5;

    private readonly Cells cells;
    private readonly float[] scores;
    private readonly double[] peaksPerCm;

    private UnidentifiedSearch(Cells cells) =>
        (this.cells, scores, peaksPerCm) = (cells, new float[cells.Count], new double[cells.Count]);

    /// <summary>The features, the strongest first.</summary>
    public static UnidentifiedFeature[] Find(Cells cells, Setting setting, CloudSearch search, IEnumerable<CloudCheck> rejected)
    {
        var found = new UnidentifiedSearch(cells);
        var lines = new SharpLines(setting);
        cells.ForEachFilled(cell => found.Note(cell, lines.Clearest(cells[cell], 1 / cells.Weights[cell], LeastScore)));
        foreach (var cloud in rejected.Where(cloud => cloud.Pixels.Length >= LeastCloudPixels && !cloud.MayBeSurface))
        {
            Array.ForEach(
                cloud.Pixels, pixel => found.Note(cells.CellOf(pixel), (search.Scores[cloud.Gas][pixel], cloud.PeakPerCm)));
        }
        foreach (int[] cloud in search.Clouds.SelectMany(clouds => clouds))
        {
            Array.ForEach(cloud, pixel => found.scores[cells.CellOf(pixel)] = 0);
        }
        return [.. Regions.Grow(found.scores, cells.Width, LeastScore, 0).Select(found.Describe)
            .OrderByDescending(feature => feature.PeakScore)];
    }

    private void Note(int cell, (double Score, double PerCm) feature)
    {
        if (feature.Score > scores[cell])
        {
            (scores[cell], peaksPerCm[cell]) = ((float)feature.Score, feature.PerCm);
        }
    }

    private UnidentifiedFeature Describe(int[] region)
    {
        int pixels = 0, strongest = region.MaxBy(cell => scores[cell]);
        double sumY = 0, sumX = 0;
        foreach (var (top, bottom, left, right) in region.Select(cells.Bounds))
        {
            int area = (bottom - top) * (right - left);
            pixels += area;
            sumY += area * (top + bottom - 1) / 2.0;
            sumX += area * (left + right - 1) / 2.0;
        }
        return new(pixels, sumY / pixels, sumX / pixels, peaksPerCm[strongest], scores[strongest]);
    }
}
