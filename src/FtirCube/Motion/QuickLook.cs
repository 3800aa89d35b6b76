using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FtirCube.Algebra;
using FtirCube.Kernels;

namespace FtirCube.Motion;

/// <summary>Tells from a few edges whether a scan may have motion in it. It is all that a steady cube pays for.</summary>
internal static class QuickLook
{
    private const int CellsPerAxis = 5;

    // An edge stirs if its cell changes more as a shift does than in other ways, or so much that no linear model holds.
    private const double LeastOverRest = 4, ClearPixels = 0.05;

    /// <summary>For each axis, from the stronger half of its landmarks.</summary>
    public static Landmark[] Choose(Landmark[] landmarks)
    {
        Landmark[] Along(bool y)
        {
            Landmark[] own = Array.FindAll(landmarks, landmark => landmark.TellsY == y);
            var chosen = new Landmark[Math.Min(CellsPerAxis, own.Length)];
            for (int index = 0; index < chosen.Length; index++)
            {
                chosen[index] = own[index * Math.Max(1, own.Length / 2 / CellsPerAxis)];
            }
            return chosen;
        }
        return [.. Along(y: true), .. Along(y: false)];
    }

    /// <summary>Whether half of the edges of either axis stir. A plume or a vehicle stirs only those that it passes.</summary>
    public static bool Stirs(CellFrames frames, Landmark[] chosen, ViewImage image)
    {
        int[] counts = new int[2], stirring = new int[2];
        for (int index = 0; index < chosen.Length; index++)
        {
            var (cell, axis) = (chosen[index].Cell, chosen[index].TellsY ? 0 : 1);
            float[] ahead = image.At(cell, 1 - axis, axis), back = image.At(cell, axis - 1, -axis);
            double[] picture = Array.ConvertAll(image.At(cell), value => (double)value), slope = new double[Cell.Pixels];
            for (int pixel = 0; pixel < slope.Length; pixel++)
            {
                slope[pixel] = (ahead[pixel] - back[pixel]) / 2;
            }
            CellPatterns.Orthogonalize(picture, slope);
            double perPixel = Math.Sqrt(Vectors.Dot(slope, slope));
            var (shift, rest) = Variances(frames, index, picture, Vectors.Scaled(slope, 1 / perPixel));
            double pixels = Math.Sqrt(shift) / perPixel;
            counts[axis]++;
            stirring[axis] += pixels > ClearPixels || (pixels > FrameTracker.LeastPixels && shift > LeastOverRest * rest) ? 1 : 0;
        }
        return stirring[0] >= Math.Max(2, counts[0] / 2.0) || stirring[1] >= Math.Max(2, counts[1] / 2.0);
    }

    /// <summary>Over the frames outside the burst: along a unit slope, and on average along what is neither that nor the picture.</summary>
    [MethodImpl(Compile.Hot)]
    private static (double Shift, double Others) Variances(CellFrames frames, int cell, double[] picture, double[] slope)
    {
        static Span<Vector4> Rows(double[] values) =>
            MemoryMarshal.Cast<float, Vector4>(Array.ConvertAll(values, value => (float)value).AsSpan());
        Span<Vector4> pictureRows = Rows(picture), slopeRows = Rows(slope), sums = new Vector4[Cell.Side];
        double count = 0, shifts = 0, others = 0;
        for (int frame = 0; frame <= frames.Count; frame++)
        {
            if (frame < frames.Count && frames.IsInBurst(frame))
            {
                continue;
            }

            // After the frames comes their sum, which takes the mean's share off the sums of squares.
            var rows = frame < frames.Count ? MemoryMarshal.Cast<float, Vector4>(frames[cell, frame]) : sums;
            double weight = frame < frames.Count ? 1 : -1 / count;
            Vector4 mean = new(Vector4.Sum(rows[0] + rows[1] + rows[2] + rows[3]) / Cell.Pixels), power = default;
            Vector4 alongPicture = default, alongSlope = default;
            for (int row = 0; row < Cell.Side; row++)
            {
                var values = rows[row] - mean;
                (power, sums[row]) = (power + values * values, sums[row] + values);
                (alongPicture, alongSlope) = (alongPicture + values * pictureRows[row], alongSlope + values * slopeRows[row]);
            }
            double contrast = Vector4.Sum(alongPicture), shift = Vector4.Sum(alongSlope);
            shifts += weight * shift * shift;
            others += weight * (Vector4.Sum(power) - contrast * contrast - shift * shift);
            count += Math.Max(0, weight);
        }
        return (shifts / count, others / count / (Cell.Pixels - 3));
    }
}
