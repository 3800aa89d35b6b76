using System.Numerics.Tensors;
using FtirCube.Algebra;
using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>
/// Finds what looks like gas but is none of the library's. It has been learnt as background, and shows there as lines that few cells
/// have, in a region without an object's outline.
/// </summary>
internal sealed class UnidentifiedSearch(Cells cells, SceneConditions conditions)
{
    private const int Patterns = 6, LeastCells = 4;

    // Of the contrast. Fainter lines may be the instrument's.
    private const double LeastDepth = 0.02;

    // Of all that sets a region apart.
    private const double LeastLineShare = 0.08;

    // Lines that correlate this much with those of the whole scene are the air's.
    private const double MostLikeAir = 0.6;

    /// <summary>The features, the strongest first.</summary>
    public static UnidentifiedFeature[] Find(Cells cells, Backgrounds backgrounds, SearchResult found, SceneConditions conditions)
    {
        var learnt = backgrounds.Method == Backgrounds.FromScene ? new UnidentifiedSearch(cells, conditions).InBackground(backgrounds) : [];
        List<int[]> taken = [.. found.Clouds.Select(cloud => cloud.Region.Pixels)];
        List<UnidentifiedFeature> features = [];
        foreach (var (pixels, peakPerCm, score) in learnt.OrderByDescending(feature => feature.Score))
        {
            if (2 * taken.Sum(other => Regions.Overlap(other, pixels)) < pixels.Length)
            {
                int width = cells.PixelWidth;
                features.Add(
                    new(pixels.Length, pixels.Average(pixel => pixel / width), pixels.Average(pixel => pixel % width), peakPerCm, score));
                taken.Add(pixels);
            }
        }

        return [.. features];
    }

    private IEnumerable<Feature> InBackground(Backgrounds backgrounds)
    {
        double[][] air = Array.ConvertAll(backgrounds.Filters, own => Vectors.Unit(Lines(own.Background.Mean)));
        return Cores.Map(backgrounds.Filters.Length, index => InBackground(
            backgrounds.Filters[index].Background, Array.FindAll(backgrounds.FreeCells, cell => backgrounds.OfCell![cell] == index), air)
                .ToArray())
            .SelectMany(features => features);
    }

    private double[] Lines(ReadOnlySpan<double> contrast)
    {
        double[] lines = Vectors.Detail(contrast, conditions.LineChannels);
        return [.. lines.Select((value, channel) => AirWindows.DistancePerCm(conditions.Grid[channel]) < 0 ? value : 0)];
    }

    private IEnumerable<Feature> InBackground(Background background, int[] free, double[][] air)
    {
        var details = Matrix.Of(background.Rank, conditions.Channels, row =>
            Vectors.Scaled(Lines(background.Contrasts[row]), Math.Sqrt(background.Variances[row])));
        var patterns = PrincipalAxes.Of(details, Patterns, iterations: 3).Axes;
        for (int pattern = 0; pattern < patterns.Rows && free.Length > LeastCells; pattern++)
        {
            double[] filter = Vectors.Product(Lines(patterns[pattern]), conditions.Noise.InverseNoise);
            float[] rounded = Array.ConvertAll(filter, value => (float)value), scores = new float[cells.Count];
            float[] outputs = Array.ConvertAll(free, cell => TensorPrimitives.Dot(rounded, cells[cell]));
            var (centre, spread) = Quantiles.CentreAndSpread([.. outputs], mayHoldGas: true);
            foreach (var (cell, output) in free.Zip(outputs))
            {
                scores[cell] = Math.Abs(output - centre) / (spread + float.Epsilon);
            }

            float least = conditions.Tuning.UnidentifiedScore;
            foreach (var region in Candidates.Of(0, scores, cells.Width, new(least, least / 2))
                .Where(region => region.Pixels.Length >= LeastCells))
            {
                if (PeakOfGasLike(region, scores, background, air) is { } peakPerCm)
                {
                    yield return new(cells.PixelsOf(region.Pixels), peakPerCm, region.Score);
                }
            }
        }
    }

    /// <summary>Null unless what sets the region apart is lines, unlike the air's, and the background runs on behind it.</summary>
    private double? PeakOfGasLike(Candidate region, float[] scores, Background background, double[][] air)
    {
        int[] inside = Quantiles.Spread(Array.FindAll(region.Pixels, cell => scores[cell] > region.Score / 3), 32);
        int[] all = [.. inside,
            .. Quantiles.Spread([.. Regions.Rim(region.Pixels, cells.Width, cells.Height).Intersect(cells.Filled)], 32)];
        var contrasts = Matrix.Of(all.Length, conditions.Channels, row =>
            Vectors.Product(conditions.Contrast(cells[all[row]]), conditions.Noise.InverseNoise));
        double[] step = contrasts.Combine(
            [.. all.Select((_, row) => row < inside.Length ? 1.0 / inside.Length : -1.0 / (all.Length - inside.Length))]);
        double[] lines = Lines(step), level = contrasts.Combine([.. all.Select(_ => 1.0 / all.Length)]);
        int peak = Enumerable.Range(0, lines.Length).MaxBy(channel => Math.Abs(lines[channel]));
        double energy = Vectors.Dot(lines, lines), likeAir = air.Max(own => Math.Abs(Vectors.Dot(own, lines))) / Math.Sqrt(energy);
        double share = Outline.ExplainedShare(contrasts, inside.Length, energy * 10, 1), depth = Math.Abs(lines[peak] / level[peak]);
        return depth > LeastDepth && energy > LeastLineShare * Vectors.Dot(step, step) && likeAir < MostLikeAir
            && share < conditions.Tuning.ObjectShare ? conditions.Grid[peak] : null;
    }

    private sealed record Feature(int[] Pixels, double PeakPerCm, float Score);
}
