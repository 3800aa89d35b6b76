using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>
/// One gas before one background, out to its faintest skirts. Some of it has been learnt, so a filter's zero is not the gas's. But an
/// amount is never negative: the true zero lies where the cells' depths pile up at their lower end.
/// </summary>
/// <param name="Cells">In ascending order.</param>
internal sealed record Footprint(int Gas, int Background, int[] Cells, double ExcessK)
{
    private const int Descents = 12;

    // The pile of gas-free depths is taken to reach this many standard deviations above its middle.
    private const double PileWidth = 2.5;

    // A tail on the wrong side shows gas of another temperature if the skewness exceeds this.
    private const double LeastSkew = 1;

    /// <summary>The depth that a gas-free cell shows.</summary>
    public double Zero { get; private init; }

    /// <summary>For all cells: the mean depth of each one's neighbourhood, above the zero.</summary>
    public double[] Depths { get; private init; } = [];

    public Membership Membership => new(Gas, Cells, ExcessK);

    /// <summary>Traces the earlier plumes again, on across the horizon too, and those of newly found clouds.</summary>
    /// <param name="members">The cells of each background.</param>
    public static Footprint[] Of(Footprint[] earlier, IEnumerable<Finding> clouds, PixelFit fit, int[][] members, ScoreScales scales)
    {
        var traits = fit.Traits;
        IEnumerable<Footprint> Parts(int gas, IEnumerable<int> cells, double excessK) => cells.GroupBy(cell => traits.Backgrounds[cell])
            .Where(part => part.Key >= 0).Select(part => new Footprint(gas, part.Key, [.. part], excessK));
        var groups = clouds.SelectMany(cloud => Parts(cloud.Gas, cloud.Region.Pixels, cloud.Temperature.ExcessK))
            .Concat(earlier.SelectMany(plume => Parts(plume.Gas, Regions.Widened(plume.Cells, traits.Width, traits.Height), plume.ExcessK)))
            .GroupBy(plume => (plume.Gas, plume.Background)).ToArray();
        return [.. Cores.Map(groups.Length, index => Likeliest([.. groups[index]], fit, members[groups[index].Key.Background], scales))
            .Where(plume => plume.Cells is not [])];
    }

    /// <summary>
    /// Beside a learnt plume the opposite sign shows, as if of warm gas. Of the two readings, the true one has the long tail.
    /// </summary>
    /// <param name="parts">Of one gas before one background, the highest score first.</param>
    private static Footprint Likeliest(Footprint[] parts, PixelFit fit, int[] own, ScoreScales scales)
    {
        FieldRow evidence = fit.Row(parts[0].Gas, Estimate.Evidence), gain = fit.Row(parts[0].Gas, Estimate.Gain);
        double[] signals = Array.ConvertAll(own, cell => evidence[cell] / (gain[cell] + 1e-20)), atAir = fit.ContrastsK(parts[0].Gas);
        double mean = signals.Average(), contrastK = own.Average(cell => atAir[cell]);
        double Moment(int order) => signals.Average(signal => Math.Pow(signal - mean, order));
        bool isReversed = Math.Sign(contrastK) * Moment(3) < -LeastSkew * Math.Pow(Moment(2), 1.5);
        double excessK = parts.Select(part => part.ExcessK).FirstOrDefault(
            excessK => contrastK * (contrastK - excessK) < 0 == isReversed, fit.Conditions.ExcessK);
        double warmth = fit.Conditions.EmissionK(excessK);
        return (parts[0] with { Cells = [.. parts.SelectMany(part => part.Cells)], ExcessK = excessK })
            .Traced(Array.ConvertAll(atAir, value => value - warmth), fit, own, scales);
    }

    private Footprint Traced(double[] contrastsK, PixelFit fit, int[] own, ScoreScales scales)
    {
        var (traits, tuning) = (fit.Traits, fit.Conditions.Tuning);
        FieldRow evidence = fit.Row(Gas, Estimate.Evidence), gain = fit.Row(Gas, Estimate.Gain);
        double spread = scales.Spread(Math.Min(1, scales.Widths.Length - 1), Gas, Background);
        double[] depths = new double[traits.Count], noise = [.. Enumerable.Repeat(double.PositiveInfinity, traits.Count)];
        foreach (int cell in own)
        {
            var (sum, weight) = (0.0, 1e-20);
            foreach (int near in Regions.Around(cell, traits.Width, traits.Height))
            {
                double response = traits.Backgrounds[near] == Background ? gain[near] * contrastsK[near] : 0;
                (sum, weight) = (sum + evidence[near] * response, weight + response * response);
            }

            (depths[cell], noise[cell]) = (sum / weight, spread / Math.Sqrt(weight));
        }

        int[] ranked = [.. own.OrderBy(cell => depths[cell])];
        double zero = depths[ranked[^1]];
        for (int descent = 0; descent < Descents; descent++)
        {
            int[] low = Array.FindAll(ranked, cell => depths[cell] <= zero + PileWidth * noise[cell]);
            zero = depths[low[low.Length / 2]];
        }

        Array.ForEach(own, cell => depths[cell] -= zero);
        bool[] unclaimed = [.. depths.Select((depth, cell) => depth > tuning.SkirtScore * noise[cell])];
        int[] cells = [.. Cells.Where(cell => unclaimed[cell]).Select(cell => Regions.Claim(unclaimed, cell, traits.Width))
            .Where(part => part.Any(cell => depths[cell] > tuning.FootprintScore * noise[cell])).SelectMany(part => part).Order()];
        return this with { Cells = cells, Zero = zero, Depths = depths };
    }
}
