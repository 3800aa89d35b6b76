using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>What one search has found.</summary>
/// <param name="Scores">For each gas, its pooled score in each pixel.</param>
/// <param name="Findings">Every region that was verified, the highest score first.</param>
internal sealed record SearchResult(float[][] Scores, Finding[] Findings)
{
    public IEnumerable<Finding> Clouds => Findings.Where(finding => finding.IsCloud);

    /// <summary>The gases to fit in each cloud.</summary>
    public Membership[] Memberships => [.. Clouds.SelectMany(cloud => cloud.Memberships)];
}

/// <summary>
/// Pools, segments and verifies. The clouds that it finds are fitted before it looks again, so a gas is not found merely because it
/// resembles a stronger one, and not missed because a stronger one covers it.
/// </summary>
/// <param name="Thresholds">What a region must reach to be verified.</param>
/// <param name="Expects">See <see cref="Backgrounds.Expects"/>.</param>
internal sealed record CloudSearch(ScoreScales Scales, Thresholds Thresholds, Func<int, int, bool> Expects)
{
    /// <summary>One look at the latest fit.</summary>
    public SearchResult Look(PixelFit fit)
    {
        float[][] scores = Pooling.Scores(fit, Scales, Thresholds.Seed);
        var samples = RegionSample.Of(Candidates.In(scores, fit.Traits, Thresholds, fit.Clouds), fit, scores);
        var findings = Cores.Map(samples.Length, index => Verifier.Verify(samples[index], fit.Conditions, scores, Expects));
        return new(scores, CloudTemperature.AddTo(findings, fit));
    }

    /// <summary>Looks and fits in turn, until the same clouds are found as were fitted. The fit is left with them.</summary>
    public SearchResult Run(PixelFit fit)
    {
        for (int round = 1; ; round++)
        {
            var found = Look(fit);
            var (before, after) = (fit.Clouds, found.Memberships);
            bool isSettled = after.All(cloud => IsAmong(cloud, before)) && before.All(cloud => IsAmong(cloud, after));
            fit.Refit(after);
            if (isSettled || round == fit.Conditions.Tuning.SearchRounds)
            {
                return found;
            }
        }
    }

    private static bool IsAmong(Membership cloud, IEnumerable<Membership> clouds) =>
        2 * clouds.Where(other => other.Gas == cloud.Gas).Sum(other => Regions.Overlap(cloud.Pixels, other.Pixels)) > cloud.Pixels.Length;
}
