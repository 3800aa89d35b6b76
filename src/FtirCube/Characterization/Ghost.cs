using System.Numerics;

namespace FtirCube.Characterization;

/// <summary>A peak beside a line.</summary>
/// <param name="OffsetPerCm">Its distance from the line; negative below it.</param>
/// <param name="Height">As a share of the line's.</param>
/// <param name="MirrorHeight">What lies as far from the line on its other side.</param>
internal sealed record Ghost(double OffsetPerCm, double Height, double MirrorHeight)
{
    /// <summary>
    /// A ripple in contrast or in phase makes a pair of ghosts. A peak without its mirror image is therefore another line, and
    /// so is one too tall for any usable drive.
    /// </summary>
    public bool IsAnotherLine => Height > 0.3 || (Height > 0.02 && MirrorHeight < Height / 6);

    /// <summary>The peaks in the line shape that an evenly sampled modulation function gives, tallest first.</summary>
    public static List<Ghost> Find(double[] opdCm, Complex[] modulation, double widthPerCm)
    {
        double span = opdCm[^1] - opdCm[0], step = 1 / (8 * span);
        Complex[] windowed = [.. modulation.Zip(MathNet.Numerics.Window.Blackman(modulation.Length), Complex.Multiply)];
        int reach = (int)(widthPerCm / step);
        double[] heights = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(k => Height(k * step))];
        return
        [
            .. from i in Enumerable.Range(1, heights.Length - 2)
               where heights[i] > heights[i - 1] && heights[i] >= heights[i + 1] && Math.Abs(i - reach) * step > 1 / span
               orderby heights[i] descending
               select new Ghost((i - reach) * step, heights[i] / heights[reach], heights[^(i + 1)] / heights[reach]),
        ];

        double Height(double offset) =>
            windowed.Select((value, i) => value * Complex.FromPolarCoordinates(1, -Math.Tau * offset * opdCm[i]))
                .Aggregate(Complex.Add).Magnitude;
    }
}
