namespace FtirCube.Corrections;

/// <summary>What was found of the camera's motion, and what was done about it.</summary>
public enum MotionState
{
    /// <summary>It was turned off, or there are no calibrated interferograms of an image.</summary>
    NotMeasured,

    /// <summary>The view has too few features to tell.</summary>
    Featureless,

    /// <summary>The detector passes no level, so that slow motion during a scan cannot be seen.</summary>
    NoLevel,

    /// <summary>The camera stood still.</summary>
    Steady,

    /// <summary>The camera moved, and that was taken out.</summary>
    Removed,

    /// <summary>The camera moved, and a warning says what is left.</summary>
    NotAllRemoved,
}

/// <summary>How much the camera moved during a scene.</summary>
public sealed record CameraMotion
{
    /// <param name="shifts">Of each frame's centre, in pixels; NaN in a scan that was lost.</param>
    internal CameraMotion(MotionState state, IEnumerable<double> shifts)
    {
        double[] known = [.. shifts.Where(double.IsFinite)];
        State = state;
        RmsPixels = known is [] ? null : Math.Sqrt(known.Average(shift => shift * shift));
        GreatestPixels = known is [] ? null : known.Max();
    }

    /// <summary>Whether the motion was measured, and whether it was removed.</summary>
    public MotionState State { get; }

    /// <summary>The RMS shift of the frames from where the maps point. Null if no motion was found.</summary>
    public double? RmsPixels { get; }

    /// <summary>The greatest such shift.</summary>
    public double? GreatestPixels { get; }
}
