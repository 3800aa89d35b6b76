using FtirCube.Algebra;
using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>
/// Measures a cloud that leaves no part of the sky free. The air's own lines hide a thin, even layer there. But gas runs on across the
/// horizon, and thins out before the ground, which therefore has a true zero.
/// </summary>
internal sealed class Horizon
{
    // Cells this near to the sky's may have a part of it, and those up to the second distance tell how the depth runs.
    private const int MixedCells = 2, NearCells = 7;

    private const int Rounds = 4;

    // The ground's depth must rise towards the sky by this many times its scatter.
    private const double LeastRise = 1.8;

    // The bands of surfaces can pass for a rise of the depth by about half of this.
    private const double LeastDepth = 0.02;

    // This share of the ground is taken to be free of the gas.
    private const double FreeShare = 0.05;

    private readonly Cells cells;
    private readonly SceneConditions conditions;
    private readonly int[] sky, open, ground;

    // In cells from the edge of the sky's: negative within it.
    private readonly double[] distances;

    private readonly double[] emission;

    /// <param name="members">The cells of the sky, and those of the ground.</param>
    public Horizon(Cells cells, int[][] members, SceneConditions conditions)
    {
        (this.cells, this.conditions, sky, emission) = (cells, conditions, members[0], conditions.Emission(conditions.ExcessK));
        float[] isSky = new float[cells.Count];
        Array.ForEach(sky, cell => isSky[cell] = 1);

        // Bare metal mirrors the sky, and is among its cells.
        open = Regions.Grow(isSky, cells.Width, 0.5f, 0.5f).MaxBy(region => region.Length)!;
        int[] fromSky = Regions.Distances(open, cells.Width, cells.Height);
        int[] fromGround = Regions.Distances(members[1], cells.Width, cells.Height);
        distances = [.. fromSky.Zip(fromGround, (below, above) => below > 0 ? below : 1.0 - above)];
        ground = Array.FindAll(members[1], cell => distances[cell] > MixedCells);
    }

    /// <summary>A depth for each cell, and the even part of it in the sky. Null unless the cloud crosses the horizon as a whole.</summary>
    /// <param name="ofSky">Learnt without what varies of the gas.</param>
    public (double[] Depths, double Even)? Measure(int gas, Background ofSky)
    {
        int[] below = Array.FindAll(ground, cell => distances[cell] <= NearCells);
        int[] above = Array.FindAll(open, cell => distances[cell] > -MixedCells);
        if (ground.Length < conditions.Tuning.LeastPixels)
        {
            return null;
        }

        double[] depths = new double[cells.Count];
        var white = new Matrix(cells.Count, conditions.Channels);
        for (int round = 0; round < Rounds; round++)
        {
            TakeOut(gas, depths, ground, white);
            var edges = new Deviations(cells, white, ground, null, conditions.Tuning.Sharpness);
            AddDepths(gas, white, ground, Background.Learn(edges, conditions), depths);
            double zero = Quantiles.Of(Array.ConvertAll(ground, cell => depths[cell]), FreeShare);
            Array.ForEach(ground, cell => depths[cell] = Math.Max(0, depths[cell] - zero));
        }

        TakeOut(gas, depths, sky, white);
        AddDepths(gas, white, sky, ofSky, depths);
        var (level, slope) = MathNet.Numerics.Fit.Line(
            Array.ConvertAll(below, cell => distances[cell]), Array.ConvertAll(below, cell => depths[cell]));
        double even = level + slope * above.Average(cell => distances[cell]) - above.Average(cell => depths[cell]);
        var (near, far) = (Scatter(below, depths), Scatter([.. ground.OrderBy(cell => -distances[cell]).Take(ground.Length / 3)], depths));
        double rise = (near.Centre - far.Centre) / double.Hypot(far.Spread, Math.Min(near.Spread, 2 * far.Spread));
        if (!(even > level / 4 && rise > LeastRise && near.Centre - far.Centre > LeastDepth))
        {
            return null;
        }

        Array.ForEach(sky, cell => depths[cell] += even);
        int[] mixed = [.. cells.Filled.Except(sky).Except(ground)];
        for (int sweep = 0; sweep < 4 * MixedCells * MixedCells; sweep++)
        {
            Array.ForEach(mixed, cell =>
                depths[cell] = Regions.Around(cell, cells.Width, cells.Height).Where(near => near != cell).Average(near => depths[near]));
        }

        return (depths, even);
    }

    /// <summary>Puts the whitened contrasts of some cells, without the gas, in their rows.</summary>
    private void TakeOut(int gas, double[] depths, int[] own, Matrix white) => Cores.For(own.Length, 16, index =>
    {
        white[own[index]].Clear();
        double[] behind = conditions.Contrast(cells[own[index]]);
        GasRemoval.TakeOut(behind, conditions.Gases[gas].Passed(depths[own[index]]), emission);
        conditions.Noise.Whiten(Vectors.Product(behind, conditions.Noise.InverseNoise), white[own[index]]);
    });

    /// <summary>
    /// Adds what a matched filter shows, smoothed. No cell counts more than a typical one, since bright objects err most.
    /// </summary>
    private void AddDepths(int gas, Matrix white, int[] own, Background background, double[] depths)
    {
        double[] shape = conditions.Gases[gas].Shape, filter = background.Unexplained(background.Signal(shape, background.Typical));
        double[] response = Vectors.Scaled(Vectors.Product(shape, background.Noise.BeforeWhitening(filter)), -1);
        double ofMean = Vectors.Dot(filter, background.Noise.Whiten(background.Mean));
        double ofGas = Vectors.Dot(response, Vectors.Product(emission, background.Noise.InverseNoise));
        double[] whiteResponse = background.Noise.AfterWhitening(response);
        double[] responses = Array.ConvertAll(own, cell => Vectors.Dot(whiteResponse, white[cell]) - ofGas);
        double most = Statistics.Median(responses.Select(value => value * value));
        double[] sums = new double[cells.Count], weights = new double[cells.Count];
        foreach (var (cell, ownResponse) in own.Zip(responses))
        {
            weights[cell] = Math.Min(most, ownResponse * ownResponse);
            sums[cell] = weights[cell] * (Vectors.Dot(filter, white[cell]) - ofMean) / ownResponse;
        }

        (sums, weights) = (Smoothed(sums), Smoothed(weights));
        Array.ForEach(own, cell => depths[cell] += sums[cell] / weights[cell]);
    }

    private double[] Smoothed(double[] map)
    {
        for (int round = 0; round < Rounds; round++)
        {
            (double[] last, map) = (map, new double[map.Length]);
            for (int cell = 0; cell < map.Length; cell++)
            {
                foreach (int near in Regions.Around(cell, cells.Width, cells.Height))
                {
                    map[cell] += last[near];
                }
            }
        }

        return map;
    }

    private static (float Centre, float Spread) Scatter(int[] own, double[] depths) =>
        Quantiles.CentreAndSpread(Array.ConvertAll(own, cell => (float)depths[cell]));
}
