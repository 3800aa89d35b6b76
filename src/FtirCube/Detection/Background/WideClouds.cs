using FtirCube.Algebra;
using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>A gas that covers so much of one background that statistics cannot tell how much of it is there.</summary>
/// <param name="DepthUncertainty">Of the even part of its depth, which all pixels share.</param>
/// <param name="IsTakenOut">Whether that part could be measured. Else it stays in the background.</param>
internal sealed record WideCloud(int Gas, int Background, double DepthUncertainty, bool IsTakenOut = true);

/// <summary>
/// Gas that is in every cell of a background is part of its mean. A thick layer shows there by its spectral shape, and a thin one in the
/// sky by the <see cref="Horizon"/>. What either finds is taken out of the cells, and the background is learnt again.
/// </summary>
/// <param name="white">The cells' whitened contrasts, which change with them.</param>
internal sealed class WideClouds(Cells cells, Matrix white, Part[] parts, SceneConditions conditions, CancellationToken cancellation)
{
    // A residual of unmodelled lines is not white, so a depth is this much less certain than the residual's size suggests.
    private const double Colour = 2;

    // The mean of a clean sky resembles some gas up to about 0.6.
    private const double LeastCorrelation = 0.85;

    // A fainter plume is too noisy to tell whether it has an end.
    private const double LeastSignificance = 15;

    // An even part that cannot be measured is uncertain by this many times the depth of the uneven one.
    private const double UnknownShare = 1.5;

    // Of a depth that is carried across the horizon.
    private const double HorizonError = 0.25;

    /// <param name="learnt">Each background, with its cells that seem free of gas.</param>
    /// <param name="plumes">Those that were parted from them. One without an end in the sky may have an even part as well.</param>
    public WideCloud[] TakeOut(Background[] learnt, int[][] free, Footprint[] plumes)
    {
        WideCloud[] thick = [.. free.SelectMany((own, background) => ByShape(background, own))];
        IEnumerable<WideCloud> Measured(Footprint plume)
        {
            // A plume that stays on one side of the horizon is more likely just large.
            bool crosses = plumes.Any(other => other.Gas == plume.Gas && other.Part != plume.Part);
            return crosses && ByHorizon(plume.Gas, learnt[0]) is [_, ..] measured ? measured
                : parts.Select(part => new WideCloud(plume.Gas, part.Index, UnknownShare * plume.HighDepth, IsTakenOut: false));
        }

        return thick is not [] ? thick
            : [.. plumes.Where(plume => plume.Part.Index == 0 && plume.Significance > LeastSignificance && plume.IsWide)
                .SelectMany(Measured)];
    }

    private WideCloud[] ByShape(int background, int[] free)
    {
        var assumed = Backgrounds.Assumed(AssumedBackground.Of(cells.TypicalContrast(free, conditions), conditions), conditions);
        var (filters, mean, own) = (assumed.Filters[0], cells.Mean(free), parts[background].Cells);
        using var field = PixelField.Of(1, mean.Length, mean);
        using var fit = new PixelFit(Device.Host, field, PixelTraits.Alike(1), conditions, cancellation);
        fit.Fit([filters], []);
        Membership[] gases = [.. assumed.Search(conditions).Look(fit).Clouds
            .Where(cloud => cloud.Correlation > LeastCorrelation && !conditions.Gases[cloud.Gas].Substance.IsAirsOwn)
            .SelectMany(cloud => cloud.Memberships).DistinctBy(cloud => cloud.Gas)];
        if (gases is [])
        {
            return [];
        }

        fit.Refit(gases);
        var clean = fit.Inspect(
            new int[own.Length], [.. own.SelectMany(cell => cells[cell].ToArray())], filters,
            Array.ConvertAll(gases, gas => gas with { Pixels = [.. Enumerable.Range(0, own.Length)] }));
        Cores.For(own.Length, index =>
            cells.Replace(own[index], conditions.SpectrumOf(filters.Background, clean[index].White), white, conditions));
        return Array.ConvertAll(gases, gas =>
            new WideCloud(gas.Gas, background, Colour / Math.Sqrt(fit.Row(gas.Gas, Estimate.Precision)[0])));
    }

    private WideCloud[] ByHorizon(int gas, Background sky)
    {
        if (new Horizon(cells, Array.ConvertAll(parts, part => part.Cells), conditions).Measure(gas, sky) is not var (depths, even))
        {
            return [];
        }

        TakeOut(gas, depths);
        return [new(gas, 0, HorizonError * even), new(gas, 1, HorizonError * even / 2)];
    }

    private void TakeOut(int gas, double[] depths)
    {
        int[] own = cells.Filled;
        double[] emission = conditions.Emission(conditions.ExcessK);
        Cores.For(own.Length, 16, index =>
        {
            double[] behind = conditions.Contrast(cells[own[index]]);
            GasRemoval.TakeOut(behind, conditions.Gases[gas].Passed(depths[own[index]]), emission);
            Vectors.Add(behind, 1, conditions.AirRadiance);
            cells.Replace(own[index], Array.ConvertAll(behind, value => (float)value), white, conditions);
        });
    }
}
