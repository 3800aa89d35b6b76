using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>A region in which a gas scores highly.</summary>
/// <param name="Pixels">Ascending.</param>
/// <param name="Peak">The pixel with the highest score.</param>
internal sealed record Candidate(int Gas, int[] Pixels, int Peak, float Score);

/// <summary>The stage "segment": from maps of scores to the regions that are worth verifying.</summary>
internal static class Candidates
{
    /// <summary>
    /// A strong cloud raises the scores of many gases. So a region counts only if its gas has the best score at its peak, among the
    /// gases that are not fitted there, or if it overlaps a fitted cloud of its gas. The highest score comes first.
    /// </summary>
    public static Candidate[] In(float[][] scores, PixelTraits traits, Thresholds thresholds, IReadOnlyList<Membership> fitted)
    {
        var cloudsOf = fitted.ToLookup(cloud => cloud.Gas, cloud => cloud.Pixels);
        bool IsFitted(int gas, int pixel) => cloudsOf[gas].Any(cloud => Array.BinarySearch(cloud, pixel) >= 0);
        bool Beats(int gas, Candidate region) => (scores[gas][region.Peak], -gas).CompareTo((region.Score, -region.Gas)) > 0;
        bool Leads(Candidate region) => !Enumerable.Range(0, scores.Length).Any(gas => Beats(gas, region) && !IsFitted(gas, region.Peak));

        // Pooling gives unusable pixels a score too, but they have no spectrum to verify.
        IEnumerable<Candidate> Usable(Candidate region) => region.Pixels.Where(pixel => traits.Backgrounds[pixel] >= 0)
            .OrderByDescending(pixel => scores[region.Gas][pixel]).Take(1)
            .Select(peak => region with { Peak = peak, Score = scores[region.Gas][peak] });
        return [.. Cores.Map(scores.Length, gas => Of(gas, scores[gas], traits.Width, thresholds)
                .SelectMany(region => traits.Backgrounds[region.Peak] >= 0 ? [region] : Usable(region)).ToList()
                .FindAll(region => IsFitted(gas, region.Peak) || Leads(region)))
            .SelectMany(regions => regions).OrderByDescending(region => region.Score)];
    }

    /// <summary>All regions of one gas, by Canny's (1986) two thresholds.</summary>
    public static List<Candidate> Of(int gas, float[] scores, int width, Thresholds thresholds) =>
        Regions.Grow(scores, width, thresholds.Seed, thresholds.Edge).ConvertAll(pixels =>
        {
            Array.Sort(pixels);
            int peak = pixels[0];
            foreach (int pixel in pixels)
            {
                peak = scores[pixel] > scores[peak] ? pixel : peak;
            }

            return new Candidate(gas, pixels, peak, scores[peak]);
        });
}
