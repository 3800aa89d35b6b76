using FtirCube.Detection;
using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Tests.Detection;

/// <summary>Frames that the host's loops cut into several runs, with seams that must not show.</summary>
public class LargeFrameTests
{
    [Fact]
    public void A_cloud_across_the_seams_is_measured_rightly_and_the_same_on_one_thread()
    {
        var cloud = View.Puff("sf6", 0.3, 0.55, 0.5, 0.12);
        var view = new View(91, 113, Wall.Warm.Behind(cloud)) { BandPerCm = (900, 1040), Unusable = [4095, 8192] };
        using var cube = view.Cube();
        var detector = new GasDetector(View.Library, new(), Device.Host);
        GasMaps shared = detector.Detect(cube), alone = null;
        CriticalPath.Of(() => alone = detector.Detect(cube));

        var (map, truth) = (shared.Of("sf6"), view.Columns("sf6"));
        Assert.Equal(["sf6"], shared.Found());
        Assert.Equal(view.Unusable, Enumerable.Range(0, truth.Length).Where(pixel => float.IsNaN(map.Column[pixel])));
        Assert.All(Enumerable.Range(0, truth.Length).Except(view.Unusable), pixel =>
            Assert.Equal(truth[pixel], map.Column[pixel], 6 * map.ColumnUncertainty[pixel]));
        Assert.Equal(1, map.ShareDetected([.. view.Core(cloud).Except(view.Unusable)]));

        static float[] Values(GasMaps maps) =>
            [.. maps.Substances.SelectMany(gas => (float[])[.. gas.Score, .. gas.Column, (float)gas.SharedRelativeUncertainty])];
        Assert.Equal(Values(alone), Values(shared));
    }

    [Fact]
    public void Pooled_scores_turn_with_the_frame()
    {
        const int Height = 131, Width = 150;
        float[] noise = Kernels.Rig.Noise(1, Height * Width, 1)[0];
        float Evidence(int y, int x) => noise[y * Width + x] + 0.3f * MathF.Sin(0.05f * y) + 0.2f * MathF.Cos(0.08f * x);
        float[] upright = Pooled(Height, Width, Evidence), turned = Pooled(Width, Height, (y, x) => Evidence(x, y));
        Assert.All(Enumerable.Range(0, upright.Length), pixel =>
            Assert.Equal(upright[pixel], turned[pixel % Width * Height + pixel / Width], 1e-3));
        Assert.InRange(upright.Max(), 3, 20);
    }

    private static float[] Pooled(int height, int width, Func<int, int, float> evidence)
    {
        using var cube = new View(1, 1, Wall.Warm) { BandPerCm = (900, 1000) }.Cube();
        var conditions = new SceneConditions(cube, new(cube, 1), new([View.Gas("sf6")]), new(), null);
        var traits = new PixelTraits(width, new sbyte[height * width], new float[height * width], null);
        using var fit = new PixelFit(Device.Host, cube.Values, traits, conditions, default);
        fit.Fields.Estimates.SetRow(Estimate.Evidence, pixel => evidence(pixel / width, pixel % width));
        fit.Fields.Estimates.SetRow(Estimate.ContrastK, _ => 10);
        fit.Fields.Estimates.SetRow(Estimate.Gain, _ => 1);
        return Pooling.Scores(fit, ScoreScales.Of(1, [1, 1, 1, 1]), 5)[0];
    }
}
