namespace FtirCube.Cubes;

/// <summary>The direction in which the mirror moves during a cube's scans.</summary>
public enum Sweep
{
    /// <summary>The path difference grows with time.</summary>
    Forward,

    /// <summary>The path difference shrinks with time.</summary>
    Backward,

    /// <summary>Forward in the first scan, backward in the second, and so on.</summary>
    Alternating,
}
