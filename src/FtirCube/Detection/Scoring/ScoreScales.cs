using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>The centre and the spread of gas-free scores, for each width of pooling, gas and background.</summary>
/// <param name="Widths">For each, a table as <see cref="PoolingWidth.Scales"/> reads it.</param>
internal sealed record ScoreScales(float[][] Widths)
{
    public const int PerGas = 4;

    /// <summary>Scores with these spreads at every width, and centres of 0.</summary>
    public static ScoreScales Of(int gases, IEnumerable<double> spreads) =>
        new([.. spreads.Select(spread => Enumerable.Range(0, gases * PerGas).Select(index => index % 2 * (float)spread).ToArray())]);

    /// <summary>
    /// For a scene's pixels, from its gas-free cells. What the filters leave of the background does not average out as noise does, and
    /// is the same in pixels as in cells that are pooled about as widely.
    /// </summary>
    /// <param name="free">For each background.</param>
    public static ScoreScales Measure(
        Cells cells, PixelTraits traits, MatchedFilters[] filters, int[][] free, SceneConditions conditions, CancellationToken cancellation)
    {
        float[] shares = Pooling.NoiseShares.ToArray();
        int area = cells.Side * cells.Side, narrower = shares[1..].Count(share => share * 2 > shares[^1] * area);
        int widths = Pooling.Widths(cells.Height, cells.Width, Math.Max(1, narrower));
        using var field = cells.ToField();
        using var fit = new PixelFit(Device.Host, field, traits, conditions, cancellation);
        fit.Fit(filters, []);
        var ofCells = Pooling.Measure(fit, widths, free);
        double weight = Statistics.Median(cells.Filled.Select(cell => cells.Weights[cell]));
        return new([.. shares[..cells.PixelWidths(conditions.Tuning)].Select(share =>
        {
            int alike = Enumerable.Range(0, widths).MinBy(own => Math.Abs(Math.Log(shares[own] / share / area)));
            double ratio = shares[alike] / weight / share;
            return ofCells.Widths[alike]
                .Select((value, index) => index % 2 == 0 ? 0 : (float)Math.Sqrt(1 + (value * value - 1) * ratio)).ToArray();
        })]);
    }

    public float Spread(int width, int gas, int background) => Widths[width][gas * PerGas + 2 * background + 1];
}
