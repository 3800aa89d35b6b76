using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>
/// Accepts one gas at a time, the strongest first, and fits it before the others are judged. So a gas is not found merely
/// because it resembles a stronger one, and not missed because a stronger one covers it.
/// </summary>
internal sealed class CloudSearch
{
    private const int MaxRevisions = 3;

    private readonly PixelFit fit;
    private readonly Pooling pooling;
    private readonly List<Membership> accepted = [];

    /// <summary>Scores every gas in every usable pixel.</summary>
    public CloudSearch(PixelFit fit, Pooling pooling, bool[] usable)
    {
        (this.fit, this.pooling) = (fit, pooling);
        fit.Run(usable, []);
        Scores = Cores.Map(fit.Setting.Gases, _ => new float[usable.Length]);
        Clouds = [.. Scores.Select(_ => new List<int[]>())];
    }

    /// <summary>For each gas, its pooled score in each pixel.</summary>
    public float[][] Scores { get; }

    /// <summary>For each gas, the pixels of each of its clouds.</summary>
    public List<int[]>[] Clouds { get; }

    public IReadOnlyList<Membership> Accepted => accepted;

    /// <summary>Accepts every gas that has a cloud when those accepted before it are taken out.</summary>
    public void Accept(Thresholds thresholds)
    {
        List<int> open = [.. Enumerable.Range(0, Scores.Length)];
        for (int before = -1; before < accepted.Count;)
        {
            before = accepted.Count;
            Cores.For(open.Count, index => FindClouds(open[index], thresholds));
            List<int> candidates = open.FindAll(gas => Clouds[gas].Count > 0);
            while (candidates.Count > 0)
            {
                double[] energies = Cores.Map(candidates.Count, index => Energy(candidates[index]));
                candidates = [.. candidates.Index().OrderByDescending(gas => energies[gas.Index]).Select(gas => gas.Item)];
                for (bool changed = false; !changed && candidates.Count > 0; candidates.RemoveAt(0))
                {
                    int gas = candidates[0];
                    if (accepted.Count > before)
                    {
                        FindClouds(gas, thresholds);
                    }
                    changed = Refit(gas) && open.Remove(gas);
                }
            }
        }
    }

    /// <summary>Outlines each accepted gas anew, the last first, now that the others are fitted beside it.</summary>
    public void Revise(Thresholds thresholds)
    {
        bool vanished = true;
        for (int revision = 0; vanished && revision < MaxRevisions; revision++)
        {
            int before = accepted.Count;
            foreach (int gas in accepted.Select(membership => membership.Gas).Reverse().ToArray())
            {
                FindClouds(gas, thresholds);
                Refit(gas);
            }
            vanished = accepted.Count < before;
        }
    }

    /// <summary>Takes clouds back, and fits their pixels without them.</summary>
    public void Reject(IEnumerable<(int Gas, int[] Pixels)> clouds)
    {
        foreach (var ofGas in clouds.GroupBy(cloud => cloud.Gas, cloud => cloud.Pixels))
        {
            Clouds[ofGas.Key].RemoveAll(ofGas.Contains);
            Refit(ofGas.Key);
        }
    }

    private void FindClouds(int gas, Thresholds thresholds)
    {
        pooling.Score(fit.Estimates(gas), Scores[gas], thresholds.Seed);
        Clouds[gas] = Regions.Grow(Scores[gas], pooling.Width, thresholds.Seed, thresholds.Edge);
    }

    /// <summary>How much of the pixels' residuals a gas would explain within its clouds.</summary>
    private double Energy(int gas)
    {
        var estimates = fit.Estimates(gas);
        double energy = 0;
        foreach (int[] cloud in Clouds[gas])
        {
            foreach (int pixel in cloud)
            {
                energy += estimates.Score(pixel) * Math.Abs(estimates.Score(pixel));
            }
        }
        return energy;
    }

    /// <summary>Fits the pixels that have entered or left a gas's clouds, and returns whether there were any.</summary>
    private bool Refit(int gas)
    {
        int place = accepted.FindIndex(membership => membership.Gas == gas);
        if (place < 0 && Clouds[gas].Count == 0)
        {
            return false;
        }
        bool[] members = new bool[Scores[gas].Length], changed = place < 0 ? new bool[members.Length] : accepted[place].Pixels;
        foreach (int[] cloud in Clouds[gas])
        {
            foreach (int pixel in cloud)
            {
                (members[pixel], changed[pixel]) = (true, !changed[pixel]);
            }
        }
        if (place < 0)
        {
            accepted.Add(new(gas, members));
        }
        else if (Clouds[gas].Count > 0)
        {
            accepted[place] = new(gas, members);
        }
        else
        {
            accepted.RemoveAt(place);
        }
        fit.Run(changed, accepted);
        return true;
    }
}
