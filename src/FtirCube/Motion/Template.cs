using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FtirCube.Kernels;

namespace FtirCube.Motion;

/// <summary>How a cell's picture compares with a template at some shift, once its offset and contrast are fitted.</summary>
/// <param name="Yy">With <paramref name="Yx"/> and <paramref name="Xx"/>, the normal matrix of a further shift.</param>
/// <param name="PullY">With <paramref name="PullX"/>, the right side.</param>
/// <param name="Misfit">The sum of squares that is left.</param>
/// <param name="Contrast">The picture's sum of squares about its mean.</param>
/// <param name="Gain">How many times the template's own contrast the picture has.</param>
internal readonly record struct Match(float Yy, float Yx, float Xx, float PullY, float PullX, float Misfit, float Contrast, float Gain);

/// <summary>An image between its pixels, as a cubic B-spline. Measured shifts are then smooth functions of the true ones.</summary>
internal sealed class Template
{
    // Beyond the image its edge goes on for this many pixels, and no cell is shifted farther.
    private const int Margin = 16;

    // Fringes can double a picture's contrast or invert it. More than that is something else than the template.
    private const float MostContrast = 2.5f;

    private readonly float[] coefficients;
    private readonly int height, width;

    public Template(ViewImage image)
    {
        (height, width, Image) = (image.Height + 2 * Margin, image.Width + 2 * Margin, image);
        coefficients = new float[height * width];
        Cores.For(height, 64, Fill);
        Prefilter(1, width, width, height);
        Prefilter(width, 1, height, width);
    }

    public ViewImage Image { get; }

    /// <summary>Compares a cell's values with the template at their places plus a shift (Lucas and Kanade's method).</summary>
    /// <param name="isLinear">Whether the slopes keep the template's own contrast, which makes the pull linear in the values.</param>
    [MethodImpl(Compile.Hot)]
    [SkipLocalsInit]
    public Match Compare(Cell cell, ReadOnlySpan<float> values, double down, double across, bool isLinear)
    {
        double y = Math.Clamp(cell.Y + Margin + down, 1, height - Cell.Side - 3);
        double x = Math.Clamp(cell.X + Margin + across, 1, width - Cell.Side - 3);
        int top = (int)y, left = (int)x;
        var (rowTaps, rowSlopes) = Taps((float)(y - top));
        var (columnTaps, columnSlopes) = Taps((float)(x - left));

        Span<Vector4> lines = stackalloc Vector4[Cell.Side + 3], lineSlopes = stackalloc Vector4[Cell.Side + 3];
        float offset = coefficients[top * width + left];
        for (int line = 0; line < lines.Length; line++)
        {
            ReadOnlySpan<float> near = coefficients.AsSpan((top - 1 + line) * width + left - 1, Cell.Side + 3);
            Vector4 a = new Vector4(near) - new Vector4(offset), b = new Vector4(near[1..]) - new Vector4(offset);
            Vector4 c = new Vector4(near[2..]) - new Vector4(offset), d = new Vector4(near[3..]) - new Vector4(offset);
            (lines[line], lineSlopes[line]) = (Mix(a, b, c, d, columnTaps), Mix(a, b, c, d, columnSlopes));
        }

        var rows = MemoryMarshal.Cast<float, Vector4>(values);
        Vector4 mean = new(Vector4.Sum(rows[0] + rows[1] + rows[2] + rows[3]) / Cell.Pixels);
        Vector4 sumT = default, sumY = default, sumX = default, vv = default, vt = default, vy = default, vx = default;
        Vector4 tt = default, ty = default, tx = default, yy = default, yx = default, xx = default;
        for (int row = 0; row < Cell.Side; row++)
        {
            Vector4 v = rows[row] - mean, t = Mix(lines[row], lines[row + 1], lines[row + 2], lines[row + 3], rowTaps);
            Vector4 slopeY = Mix(lines[row], lines[row + 1], lines[row + 2], lines[row + 3], rowSlopes);
            Vector4 slopeX = Mix(lineSlopes[row], lineSlopes[row + 1], lineSlopes[row + 2], lineSlopes[row + 3], rowTaps);
            (sumT, sumY, sumX) = (sumT + t, sumY + slopeY, sumX + slopeX);
            (vv, vt, vy, vx) = (vv + v * v, vt + v * t, vy + v * slopeY, vx + v * slopeX);
            (tt, ty, tx) = (tt + t * t, ty + t * slopeY, tx + t * slopeX);
            (yy, yx, xx) = (yy + slopeY * slopeY, yx + slopeY * slopeX, xx + slopeX * slopeX);
        }

        // Sums about the means, and then without what goes with the template itself.
        float meanT = Vector4.Sum(sumT) / Cell.Pixels, totalY = Vector4.Sum(sumY), totalX = Vector4.Sum(sumX);
        float inverse = 1 / Math.Max(1e-20f, Vector4.Sum(tt) - Cell.Pixels * meanT * meanT);
        float withY = Vector4.Sum(ty) - meanT * totalY, withX = Vector4.Sum(tx) - meanT * totalX;
        float shared = Vector4.Sum(vt), fitted = shared * inverse;
        float contrast = Math.Clamp(fitted, -MostContrast, MostContrast), gain = isLinear ? 1 : contrast;
        return new(
            gain * gain * (Vector4.Sum(yy) - totalY * totalY / Cell.Pixels - withY * withY * inverse),
            gain * gain * (Vector4.Sum(yx) - totalY * totalX / Cell.Pixels - withY * withX * inverse),
            gain * gain * (Vector4.Sum(xx) - totalX * totalX / Cell.Pixels - withX * withX * inverse),
            gain * (Vector4.Sum(vy) - fitted * withY), gain * (Vector4.Sum(vx) - fitted * withX),
            Math.Max(0, Vector4.Sum(vv) - fitted * shared), Vector4.Sum(vv), contrast);
    }

    [MethodImpl(Compile.Inline)]
    private static Vector4 Mix(Vector4 a, Vector4 b, Vector4 c, Vector4 d, Vector4 taps) =>
        a * taps.X + b * taps.Y + (c * taps.Z + d * taps.W);

    [MethodImpl(Compile.Inline)]
    private static (Vector4 Values, Vector4 Slopes) Taps(float t) => (
        ((new Vector4(-1, 3, -3, 1) * t + new Vector4(3, -6, 3, 0)) * t * t + new Vector4(-3, 0, 3, 0) * t + new Vector4(1, 4, 1, 0)) / 6,
        ((new Vector4(-1, 3, -3, 1) * t + new Vector4(2, -4, 2, 0)) * t + new Vector4(-1, 0, 1, 0)) / 2);

    /// <summary>One row. An unknown pixel gets the mean of its known neighbours, or else the value before it.</summary>
    [MethodImpl(Compile.Hot)]
    private void Fill(int row)
    {
        float At(int y, int x) => Image.Values[Math.Clamp(y, 0, Image.Height - 1) * Image.Width + Math.Clamp(x, 0, Image.Width - 1)];
        for (int x = -Margin, y = row - Margin, index = row * width; x < Image.Width + Margin; x++, index++)
        {
            float value = At(y, x);
            if (!float.IsFinite(value))
            {
                float[] known = Array.FindAll([At(y - 1, x), At(y + 1, x), At(y, x - 1), At(y, x + 1)], float.IsFinite);
                value = known is not [] ? known.Average() : x > -Margin ? coefficients[index - 1] : 0;
            }
            coefficients[index] = value;
        }
    }

    /// <summary>Makes the spline pass through the pixels: a recursive filter each way along every line, all lines in step.</summary>
    [MethodImpl(Compile.Hot)]
    private void Prefilter(int stride, int lineStride, int length, int lines)
    {
        const float Pole = -0.26794919f;
        void Pass(int from, int step)
        {
            for (int place = 1; place < length; place++)
            {
                for (int line = 0, index = (from + place * step) * stride; line < lines; line++, index += lineStride)
                {
                    coefficients[index] = (1 - Pole) * coefficients[index] + Pole * coefficients[index - step * stride];
                }
            }
        }
        Pass(0, 1);
        Pass(length - 1, -1);
    }
}
