namespace FtirCube.Corrections;

/// <summary>The corrections that decide from the data whether something is wrong, and that a user may therefore turn off.</summary>
[Flags]
public enum OptionalCorrections
{
    /// <summary>None of them.</summary>
    None = 0,

    /// <summary>Repairing spikes, and flagging glitches.</summary>
    Spikes = 1,

    /// <summary>Removing and flagging changes of brightness.</summary>
    Brightness = 2,

    /// <summary>Leaving out scans with a dropped or repeated frame, and splitting records of two sweeps.</summary>
    Frames = 4,

    /// <summary>Flagging pixels that are dead or noisy in comparison with the rest.</summary>
    Outliers = 8,

    /// <summary>Measuring and removing the camera's motion, and registering a background view.</summary>
    Motion = 16,

    /// <summary>All of them.</summary>
    All = Spikes | Brightness | Frames | Outliers | Motion,
}
