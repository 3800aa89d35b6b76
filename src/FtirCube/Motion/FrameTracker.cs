using FtirCube.Corrections;
using FtirCube.Kernels;

namespace FtirCube.Motion;

/// <summary>What became of following one scan.</summary>
/// <param name="Path">For each sample in the forward direction, from the pose at ZPD. Null if the camera stood still or was lost.</param>
/// <param name="IsLost">Whether the frames change in a way that no pose explains.</param>
internal sealed record Track(Pose[]? Path, bool IsLost = false);

/// <summary>Measures the pose of every frame of a scan, by matching its cells with the scan's own image.</summary>
internal sealed class FrameTracker
{
    /// <summary>An RMS motion below this is left alone.</summary>
    public const double LeastPixels = 0.002;

    private const int RunFrames = 128, Rounds = 3;

    // The cells this far to either side of an edge take over when it drifts out of its own.
    private const int Flank = 3;

    // Of the usual landmark's contrast.
    private const double MostMisfit = 0.2;

    private readonly CellFrames frames;
    private readonly Landmark[] landmarks;
    private readonly Cell[] cells;
    private readonly Template template;
    private readonly Pose[] path, variances;

    // What a frame measures is its pose times its gain. The fringes of the burst take that anywhere from 0 to 2.
    private readonly Pose[] measured;
    private readonly double[] gains;

    private FrameTracker(CellFrames frames, Landmark[] landmarks, Cell[] cells, ViewImage image)
    {
        (this.frames, this.landmarks, this.cells, template) = (frames, landmarks, cells, new(image));
        (path, variances) = (new Pose[frames.Count], new Pose[frames.Count]);
        (measured, gains) = (new Pose[frames.Count], new double[frames.Count]);
    }

    /// <param name="read">Reads the scan's frames of some cells.</param>
    public static Track Follow(
        ViewImage image, Landmark[] landmarks, float[] pixelGains, Func<Cell[], CellFrames> read, CancellationToken cancellation)
    {
        Cell[] own = Array.ConvertAll(landmarks, landmark => landmark.Cell);
        var flanks = from landmark in landmarks
                     from side in (int[])[-Flank, Flank]
                     let cell = landmark.Cell
                     select landmark.TellsY ? cell with { Y = cell.Y + side } : cell with { X = cell.X + side };
        Cell[] cells = [.. own, .. flanks.Except(own).Where(image.Holds)];
        using var frames = read(cells);

        // The frames become pictures like the image: its pixels at ZPD, plus what has changed since.
        float scale = (float)(1 / LevelResponse.Of(image, cells, frames.Levels, pixelGains).Best);
        Cores.For(cells.Length, cell =>
        {
            float[] picture = image.At(cells[cell]);
            for (int frame = 0; frame < frames.Count; frame++)
            {
                System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(frames[cell, frame], scale, picture, frames[cell, frame]);
            }
        });
        return new FrameTracker(frames, landmarks, cells, image).Follow(cancellation);
    }

    private Track Follow(CancellationToken cancellation)
    {
        double[] weights = PoseFit.EqualSay(Sums(_ => default).Contrasts, landmarks.Length);
        Cores.For(2, side => WalkFromZpd(2 * side - 1, weights, cancellation));

        // Weights that stay the same throughout a scan add no jitter of their own.
        double[] misfits = [];
        for (int round = 0; round < Rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (left, contrasts) = Sums(frame => path[frame]);
            misfits = [.. left.Zip(contrasts, (misfit, contrast) => misfit / contrast)];
            weights = round < 2 ? PoseFit.Robust(misfits, landmarks.Length) : weights;
            var ofImage = round == 0 ? default : AtZpd();
            Cores.Runs(frames.Count, RunFrames, (first, end) => Measure(first, end, weights, ofImage));
            Smooth();
        }

        if (!(Statistics.Median(misfits[..landmarks.Length]) < MostMisfit))
        {
            return new(null, IsLost: true);
        }
        var origin = AtZpd();
        return new(Array.Exists(path, pose => pose != path[0]) && IsSharedByTheView()
            ? Array.ConvertAll(path, pose => pose - origin) : null);
    }

    /// <summary>Each frame starts from the pose of the one before.</summary>
    private void WalkFromZpd(int step, double[] weights, CancellationToken cancellation)
    {
        var (fit, pose) = (new PoseFit(template, cells), default(Pose));
        for (int frame = frames.Zpd + Math.Min(0, step); frame >= 0 && frame < frames.Count; frame += step)
        {
            cancellation.ThrowIfCancellationRequested();
            PoseFit.Picture picture = cell => frames[cell, frame];
            path[frame] = pose = fit.Step(fit.Step(pose, picture, weights), picture, weights);
        }
    }

    /// <summary>One linear step. The errors that fringes cause then have only the fringes' own frequencies.</summary>
    /// <param name="ofImage">The fringes match the template at this pose, and the level at the mean pose around ZPD.</param>
    private void Measure(int first, int end, double[] weights, Pose ofImage)
    {
        var (fit, before) = (new PoseFit(template, cells, isLinear: true), new Match[cells.Length]);
        for (int frame = first; frame < end; frame++)
        {
            var better = fit.Step(path[frame], cell => frames[cell, frame], weights);
            (measured[frame], gains[frame]) = (better + (path[frame] + ofImage) * (fit.Gain - 1), fit.Gain);
            if (frame > first)
            {
                variances[frame] = fit.Variance(before, weights);
            }
            fit.Matches.CopyTo(before, 0);
        }
        variances[first] = variances[end - first > 1 ? first + 1 : first];
    }

    /// <summary>Each cell's misfit and contrast, over some frames outside the burst.</summary>
    private (double[] Misfits, double[] Contrasts) Sums(Func<int, Pose> poseOf)
    {
        var fit = new PoseFit(template, cells);
        double[] none = new double[cells.Length], misfits = new double[cells.Length], contrasts = new double[cells.Length];
        for (int frame = 0; frame < frames.Count; frame += frames.Count / 256 | 1)
        {
            if (!frames.IsInBurst(frame))
            {
                fit.Step(poseOf(frame), cell => frames[cell, frame], none);
                for (int cell = 0; cell < cells.Length; cell++)
                {
                    misfits[cell] += fit.Matches[cell].Misfit;
                    contrasts[cell] += fit.Matches[cell].Contrast;
                }
            }
        }
        return (misfits, contrasts);
    }

    /// <summary>Whether the path explains half of what changes, in a good part of the landmarks and across the view.</summary>
    private bool IsSharedByTheView()
    {
        var mean = path.Aggregate((sum, pose) => sum + pose) * (1.0 / path.Length);
        double[] moving = Sums(frame => path[frame]).Misfits, still = Sums(_ => mean).Misfits;
        Landmark[] agreeing = [.. landmarks.Where((_, index) => 2 * moving[index] < still[index])];
        bool Most(bool y) => 3 * agreeing.Count(one => one.TellsY == y) > landmarks.Count(one => one.TellsY == y);
        return (Most(y: true) || Most(y: false)) && Landmarks.AreSpread(agreeing, template.Image);
    }

    /// <summary>A coordinate that does not move becomes constant.</summary>
    private void Smooth()
    {
        (Func<Pose, double> Of, double Least)[] parts =
            [(pose => pose.Y, LeastPixels), (pose => pose.X, LeastPixels), (pose => pose.Roll, LeastPixels / template.Image.Radius)];
        var stop = new BandStop(frames.Band, mostReach: 32);
        double[][] smooth = Cores.Map(parts.Length, part =>
        {
            var (of, least) = parts[part];
            var smoother = new PathSmoother([.. measured.Select(of)], gains, [.. variances.Select(of)], least);
            return smoother.Moves ? smoother.Smooth(stop, frames.IsInBurst) : [.. Enumerable.Repeat(smoother.Middle, path.Length)];
        });
        for (int frame = 0; frame < path.Length; frame++)
        {
            path[frame] = new(smooth[0][frame], smooth[1][frame], smooth[2][frame]);
        }
    }

    /// <summary>The mean pose over the fringes next to ZPD. A faster vibration does not move what the burst shows.</summary>
    private Pose AtZpd()
    {
        double reach = Math.Min(frames.BurstReach, Math.Max(2, 1 / frames.Band.Centre));
        var near = Enumerable.Range(0, path.Length).Where(frame => Math.Abs(frame - frames.Zpd) < reach);
        double Weight(int frame) => 1 - Math.Abs(frame - frames.Zpd) / reach;
        return near.Aggregate(default(Pose), (sum, frame) => sum + path[frame] * Weight(frame)) * (1 / near.Sum(Weight));
    }
}
