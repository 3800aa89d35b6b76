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
    private const int Patterns = 6, LeastCells = 5;

    // Of the contrast. Fainter lines may be the instrument's or a surface's.
    private const double LeastDepth = 0.05;

    // The share of the lines that is as narrow as the instrument can show. Polymers reach 0.18, and most light gases 0.25 or more.
    private const double LeastSharpness = 0.2;

    // Lines that correlate this much with those of the whole scene are the air's.
    private const double MostLikeAir = 0.9;

    // A broader feature may be a surface's. That would mirror the sky within its band, and so bring the air's lines with it.
    private const double MostLikeAirIfBroad = 0.6;

    // Sharp lines speak against an object, so the background may explain this share of their outline.
    private const double MostShareIfSharp = 0.75;

    // The lines of a component with this share of the second strongest one's variance are cancelled by half.
    private const double CancelledShare = 0.06;

    private readonly double[] inWindows = conditions.Grid.Tabulate(wavenumber => AirWindows.DistancePerCm(wavenumber) < 0 ? 1 : 0);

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
        int[][] free = [.. backgrounds.Filters.Select((_, own) =>
            Array.FindAll(backgrounds.FreeCells, cell => backgrounds.OfCell![cell] == own))];
        double[][] everywhere =
        [
            .. free.Where(own => own is not []).Select(MedianLines)
                .Concat(conditions.AirSpectra.Absorptances.Select(shape => Vectors.Product(shape, conditions.AirRadiance)))
                .Select(contrast => Vectors.Product(contrast, conditions.Noise.InverseNoise)),
        ];

        // The ground mirrors the sky, whose components hold the air's lines as they really are.
        var sky = backgrounds.Filters[0].Background;
        Matrix Air(int background)
        {
            double[][] rows = [.. everywhere, .. Enumerable.Range(0, background * sky.Rank).Select(row => sky.Contrasts[row].ToArray())];
            return Matrix.Of(rows.Length, conditions.Channels, row => Vectors.Unit(Lines(rows[row]))).Orthonormalized();
        }

        IEnumerable<Feature> Search(int own) =>
            InBackground(backgrounds.Filters[own].Background, free[own], Air(own));
        return Cores.Map(free.Length, own => Search(own).ToArray()).SelectMany(features => features);
    }

    private double[] MedianLines(int[] own)
    {
        double[][] lines = Array.ConvertAll(Quantiles.Spread(own, 31), cell => Lines(conditions.Contrast(cells[cell])));
        return [.. Enumerable.Range(0, conditions.Channels)
            .Select(channel => Quantiles.Of(Array.ConvertAll(lines, one => one[channel]), 0.5))];
    }

    /// <summary>The lines of a contrast that are not the air's.</summary>
    private double[] Foreign(ReadOnlySpan<double> contrast, Matrix air)
    {
        double[] lines = Lines(contrast);
        Vectors.Add(lines, -1, air.Combine(air.Times(lines)));
        return lines;
    }

    private double[] Lines(ReadOnlySpan<double> contrast) => Vectors.Product(Vectors.Detail(contrast, conditions.LineChannels), inWindows);

    private IEnumerable<Feature> InBackground(Background background, int[] free, Matrix air)
    {
        // The filter cancels only the lines of the strongest components, or it would cancel the feature.
        double loading = CancelledShare * background.Variances.ElementAtOrDefault(1);
        var cautious = background.Loaded(Math.Max(1 / conditions.Tuning.FilteredPixels, loading), 2 * conditions.LineChannels);
        var details = Matrix.Of(background.Rank, conditions.Channels, row =>
            Vectors.Scaled(Foreign(background.Contrasts[row], air), Math.Sqrt(background.Variances[row])));
        var patterns = PrincipalAxes.Of(details, Patterns, iterations: 3).Axes;
        for (int pattern = 0; pattern < patterns.Rows && free.Length > LeastCells; pattern++)
        {
            double[] filter = Vectors.Product(
                conditions.Noise.BeforeWhitening(cautious.Unexplained(conditions.Noise.Whiten(patterns[pattern]))),
                    conditions.Noise.InverseNoise);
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
                if (PeakOfGasLike(region, scores, air) is { } peakPerCm)
                {
                    yield return new(cells.PixelsOf(region.Pixels), peakPerCm, region.Score);
                }
            }
        }
    }

    /// <summary>Null unless what sets the region apart is lines, unlike the air's, and the background runs on behind it.</summary>
    private double? PeakOfGasLike(Candidate region, float[] scores, Matrix air)
    {
        int[] inside = Quantiles.Spread(Array.FindAll(region.Pixels, cell => scores[cell] > region.Score / 8), 32);
        int[] all = [.. inside,
            .. Quantiles.Spread([.. Regions.Rim(region.Pixels, cells.Width, cells.Height).Intersect(cells.Filled)], 32)];
        var contrasts = Matrix.Of(all.Length, conditions.Channels, row =>
            Vectors.Product(conditions.Contrast(cells[all[row]]), conditions.Noise.InverseNoise));
        double[] step = contrasts.Combine(
            [.. all.Select((_, row) => row < inside.Length ? 1.0 / inside.Length : -1.0 / (all.Length - inside.Length))]);
        double[] lines = Foreign(step, air), level = contrasts.Combine([.. all.Select(_ => 1.0 / all.Length)]);
        int peak = Enumerable.Range(0, lines.Length).MaxBy(channel => Math.Abs(lines[channel]));
        double energy = Vectors.Dot(lines, lines), likeAir = Math.Sqrt(1 - energy / Vectors.Dot(Lines(step), Lines(step)));
        double share = Outline.ExplainedShare(contrasts, inside.Length, energy * 10, 1), depth = Math.Abs(lines[peak] / level[peak]);
        double[] sharp = Vectors.Detail(lines, conditions.LineChannels / 3);
        bool isGasLike = Vectors.Dot(sharp, sharp) > LeastSharpness * energy ? likeAir < MostLikeAir && share < MostShareIfSharp
            : likeAir < MostLikeAirIfBroad && share < conditions.Tuning.ObjectShare;
        return depth > LeastDepth && isGasLike ? conditions.Grid[peak] : null;
    }

    private sealed record Feature(int[] Pixels, double PeakPerCm, float Score);
}
