using FtirCube.Cubes;

namespace FtirCube.Corrections;

/// <summary>The way that the mirror moves during one scan. Each direction has its own phase.</summary>
internal enum Direction { Forward, Backward }

internal static class Directions
{
    public static Direction DirectionOf(this CubeAttributes cube, int scan) =>
        cube.Sweep == Sweep.Backward || (cube.Sweep == Sweep.Alternating && scan % 2 == 1) ? Direction.Backward : Direction.Forward;

    public static string Name(this Direction direction) => direction == Direction.Forward ? "forward" : "backward";
}
