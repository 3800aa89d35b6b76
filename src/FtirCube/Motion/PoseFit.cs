using System.Runtime.CompilerServices;
using FtirCube.Corrections;
using FtirCube.Kernels;

namespace FtirCube.Motion;

/// <summary>One thread's least-squares fit of a pose to the pictures of some cells, a Gauss-Newton step at a time.</summary>
internal sealed class PoseFit(Template template, Cell[] cells, bool isLinear = false)
{
    // A step is damped as if poses farther away than this were unlikely, which matters only where the pictures fit poorly.
    private const double TrustedPixels = 0.2;

    // A cell with this many times the usual share of misfit has a quarter of a say. Below the least, misfit is no sign of anything.
    private const double Outlying = 9, LeastUsualMisfit = 1e-4;

    private readonly double radius = template.Image.Radius;
    private readonly (double Y, double X)[] arms = Array.ConvertAll(cells, cell => (
        cell.Y + (Cell.Side - template.Image.Height) / 2.0, cell.X + (Cell.Side - template.Image.Width) / 2.0));

    private (double Yy, double Yx, double Yr, double Xx, double Xr, double Rr) inverse;

    public delegate ReadOnlySpan<float> Picture(int cell);

    /// <summary>Of each cell, at the pose that the last step started from.</summary>
    public Match[] Matches { get; } = new Match[cells.Length];

    /// <summary>The cells' mean gain in the last step. A linear step goes this many times as far as it should.</summary>
    public double Gain { get; private set; }

    /// <summary>Weights that keep the brightest cells from having more say than the usual one.</summary>
    public static double[] EqualSay(double[] contrasts, int landmarks)
    {
        double usual = Statistics.Median(contrasts[..landmarks]);
        return Array.ConvertAll(contrasts, contrast => Math.Min(1, usual / contrast));
    }

    /// <summary>Weights that leave out the cells which do not move with most landmarks.</summary>
    /// <param name="misfits">As shares of the cells' contrast.</param>
    public static double[] Robust(double[] misfits, int landmarks)
    {
        double limit = Outlying * Math.Max(LeastUsualMisfit, Statistics.Median(misfits[..landmarks]));
        return Array.ConvertAll(misfits, misfit => misfit >= 0 ? Math.Pow(1 + Math.Pow(misfit / limit, 2), -2) : 0);
    }

    /// <summary>The pose that fits better.</summary>
    [MethodImpl(Compile.Hot)]
    public Pose Step(Pose from, Picture pictureOf, double[] weights)
    {
        double yy = 0, yx = 0, yr = 0, xx = 0, xr = 0, rr = 0, pullY = 0, pullX = 0, pullRoll = 0, misfit = 0, total = 0, gain = 0;
        for (int index = 0; index < cells.Length; index++)
        {
            var (armY, armX) = arms[index];
            var match = Matches[index] = template.Compare(
                cells[index], pictureOf(index), from.Y + from.Roll * armX, from.X - from.Roll * armY, isLinear);
            double weight = weights[index];
            if (weight > 0 && float.IsFinite(match.Misfit))
            {
                double withY = match.Yy * armX - match.Yx * armY, withX = match.Yx * armX - match.Xx * armY;
                (yy, yx, xx) = (yy + weight * match.Yy, yx + weight * match.Yx, xx + weight * match.Xx);
                (yr, xr, rr) = (yr + weight * withY, xr + weight * withX, rr + weight * (withY * armX - withX * armY));
                (pullY, pullX) = (pullY + weight * match.PullY, pullX + weight * match.PullX);
                pullRoll += weight * (match.PullY * armX - match.PullX * armY);
                gain += weight * match.Gain * (match.Yy + match.Xx);
                (misfit, total) = (misfit + weight * match.Misfit, total + weight);
            }
        }

        Gain = yy + xx > 0 ? gain / (yy + xx) : 1;
        double damping = (isLinear ? 0 : misfit / (total * Cell.Pixels * TrustedPixels * TrustedPixels)) + 1e-4 * (yy + xx);
        (yy, xx, rr) = (yy + damping, xx + damping, rr + damping * radius * radius);
        double a = xx * rr - xr * xr, b = yr * xr - yx * rr, c = yx * xr - yr * xx, scale = 1 / (yy * a + yx * b + yr * c);
        inverse = double.IsFinite(scale)
            ? (a * scale, b * scale, c * scale, (yy * rr - yr * yr) * scale, (yx * yr - yy * xr) * scale, (yy * xx - yx * yx) * scale)
            : default;
        return from + Solve(pullY, pullX, pullRoll);
    }

    /// <summary>
    /// The variances of the last step's errors, from how each cell's pull differs from that in the frame before. What a template lacks
    /// pulls alike in both, and does no harm.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public Pose Variance(Match[] before, double[] weights)
    {
        Pose sum = default;
        for (int index = 0; index < cells.Length; index++)
        {
            double y = Matches[index].PullY - before[index].PullY, x = Matches[index].PullX - before[index].PullX;
            var change = Solve(y, x, y * arms[index].X - x * arms[index].Y) * weights[index];
            sum += double.IsFinite(change.Y) ? new(change.Y * change.Y, change.X * change.X, change.Roll * change.Roll) : default(Pose);
        }
        return sum * 0.5;
    }

    private Pose Solve(double y, double x, double roll) => new(
        inverse.Yy * y + inverse.Yx * x + inverse.Yr * roll, inverse.Yx * y + inverse.Xx * x + inverse.Xr * roll,
        inverse.Yr * y + inverse.Xr * x + inverse.Rr * roll);
}
