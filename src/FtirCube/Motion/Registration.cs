using FtirCube.Corrections;

namespace FtirCube.Motion;

/// <summary>Finds where other images of the same view pointed, from the landmarks of one.</summary>
internal sealed class Registration(ViewImage reference, Landmark[] landmarks)
{
    /// <summary>The greatest offset that is looked for, in pixels.</summary>
    public const int Reach = 8;

    /// <summary>An offset below this is left alone: interpolation would cost more than it mends.</summary>
    public const double LeastPixels = 0.05;

    private const int Rounds = 8;

    // Of the usual landmark's contrast. Beyond the first there is no match; below the second there is no better one elsewhere.
    private const double MostMisfit = 0.15, SureMisfit = 0.01;

    private readonly Cell[] cells = Array.ConvertAll(landmarks, landmark => landmark.Cell);
    private readonly float[][] pictures = Array.ConvertAll(landmarks, landmark => reference.At(landmark.Cell));

    /// <summary>Null if it does not show the reference's landmarks.</summary>
    public Pose? PoseOf(ViewImage other)
    {
        // Most views have not moved, which their pixels tell as they are.
        if (HasNotMoved(other))
        {
            return default(Pose);
        }

        var fit = new PoseFit(new(other), cells);
        var (pose, misfit) = Refine(fit, default);
        if (!(misfit < SureMisfit) && Refine(fit, Search(fit)) is var far && !(far.Misfit >= misfit))
        {
            (pose, misfit) = far;
        }
        return !(misfit < MostMisfit) ? null : pose.Pixels(reference.Radius) < LeastPixels ? default(Pose) : pose * -1;
    }

    /// <summary>A shift of the least size leaves more than this of a sharp edge, in the landmarks of one axis at least.</summary>
    private bool HasNotMoved(ViewImage other)
    {
        double Change(int index)
        {
            double[] own = Array.ConvertAll(pictures[index], value => (double)value);
            double[] theirs = Array.ConvertAll(other.At(cells[index]), value => (double)value);
            CellPatterns.Orthogonalize(own, theirs);
            return Math.Sqrt(Algebra.Vectors.Dot(theirs, theirs)) / landmarks[index].Strength;
        }
        var axes = Enumerable.Range(0, cells.Length).ToLookup(index => landmarks[index].TellsY, Change);
        return axes.All(changes => Statistics.Median(changes) < LeastPixels);
    }

    /// <summary>The whole pixels at which the landmarks together are matched best.</summary>
    private Pose Search(PoseFit fit)
    {
        double[] none = new double[cells.Length];
        double Misfit(Pose pose)
        {
            fit.Step(pose, cell => pictures[cell], none);
            return fit.Matches.Sum(match => match.Misfit / match.Contrast);
        }
        var offsets = Enumerable.Range(-Reach, 2 * Reach + 1);
        return offsets.SelectMany(_ => offsets, (y, x) => new Pose(y, x)).MinBy(Misfit);
    }

    private (Pose Pose, double Misfit) Refine(PoseFit fit, Pose pose)
    {
        fit.Step(pose, cell => pictures[cell], new double[cells.Length]);
        double[] equal = PoseFit.EqualSay(Array.ConvertAll(fit.Matches, match => (double)match.Contrast), cells.Length);
        double[] Misfits() => Array.ConvertAll(fit.Matches, match => (double)match.Misfit / match.Contrast);
        for (int round = 0; round < Rounds; round++)
        {
            pose = fit.Step(pose, cell => pictures[cell], Algebra.Vectors.Product(equal, PoseFit.Robust(Misfits(), cells.Length)));
        }
        return (pose, Statistics.Median(Misfits()));
    }
}
