using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Kernels.Gpu;
using FtirCube.Kernels.Motion;
using FtirCube.Spectra;

namespace FtirCube.Motion;

/// <summary>Brings images from the poses that they were taken at to the pose of the maps, and keeps count of what was not seen.</summary>
internal sealed class ImageShifter(CubeShape shape) : IDisposable
{
    // A pixel is given up if the lack of neighbours leaves it this many pixels from its place, on average over all images.
    private const double MostPixelsOff = 0.75;

    private readonly PixelField places = new(shape.Pixels, ShiftImages.PlaceRows);
    private readonly double[] pixelsOff = new double[shape.Pixels];
    private double totalWeight, noiseBefore, noiseAfter;

    /// <summary>Of the variance of white noise, in the weighted sum of all images so far.</summary>
    public double NoiseShare => noiseAfter / noiseBefore;

    /// <summary>Adds the kernel, and returns its output. The program must run before the next is made.</summary>
    /// <param name="frames">For each image: its first row in the field, its pose, and how much it counts in the result.</param>
    public Scratch AddTo(KernelProgram program, PixelField images, int parts, (int Row, Pose Pose, double Weight)[] frames, bool[] usable)
    {
        places.SetRow(ShiftImages.Y, pixel => pixel / shape.Width - (shape.Height - 1) / 2f);
        places.SetRow(ShiftImages.X, pixel => pixel % shape.Width - (shape.Width - 1) / 2f);
        places.SetRow(ShiftImages.Usable, pixel => usable[pixel] ? 1 : 0);

        List<int> sources = [];
        List<double> fractions = [];
        var taps = new Dictionary<(int Y, int X), double>();
        foreach (var (row, pose, weight) in frames)
        {
            double top = Math.Floor(-pose.Y), left = Math.Floor(-pose.X), down = -pose.Y - top, across = -pose.X - left;
            sources.AddRange(row, (int)top, (int)left);
            fractions.AddRange(down, across, -pose.Roll);
            (totalWeight, noiseBefore) = (totalWeight + weight, noiseBefore + weight * weight);
            for (int tap = 0; tap < 16; tap++)
            {
                var (y, x) = (tap / 4 - 1, tap % 4 - 1);
                var offset = ((int)top + y, (int)left + x);
                var share = ShiftImages.Weight<ThreadLane>(y, (float)down) * ShiftImages.Weight<ThreadLane>(x, (float)across);
                taps[offset] = taps.GetValueOrDefault(offset) + weight * share.Value;
                noiseAfter += Math.Pow(weight * share.Value, 2);
            }
        }
        CountMissing(taps, usable);

        var output = program.Scratch(parts * frames.Length);
        program.Add(new ShiftImages(
            program.ReadsAround(images), parts, program.ReadsAround(places), shape.Height, shape.Width, program.Table(sources.ToArray()),
            program.Table(fractions.ToArray()), output));
        return output;
    }

    public void Flag(PixelQuality[] flags)
    {
        for (int pixel = 0; pixel < flags.Length; pixel++)
        {
            flags[pixel] |= pixelsOff[pixel] > MostPixelsOff * totalWeight ? PixelQuality.OutOfView | PixelQuality.DoNotUse : 0;
        }
    }

    public void Dispose() => places.Dispose();

    private void CountMissing(Dictionary<(int Y, int X), double> taps, bool[] usable) => Cores.For(shape.Height, 16, y =>
    {
        var errors = new (double Y, double X)[shape.Width];
        foreach (var ((down, across), weight) in taps)
        {
            bool isInside = y + down >= 0 && y + down < shape.Height;
            for (int x = 0, pixel = y * shape.Width; x < shape.Width; x++, pixel++)
            {
                if (!(isInside && x + across >= 0 && x + across < shape.Width && usable[pixel + down * shape.Width + across]))
                {
                    errors[x] = (errors[x].Y + weight * down, errors[x].X + weight * across);
                }
            }
        }
        for (int x = 0; x < shape.Width; x++)
        {
            pixelsOff[y * shape.Width + x] += double.Hypot(errors[x].Y, errors[x].X);
        }
    });
}
