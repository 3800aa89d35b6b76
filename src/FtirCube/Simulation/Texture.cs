namespace FtirCube.Simulation;

/// <summary>Smooth random patterns, for hills, clouds and turbulence.</summary>
internal static class Texture
{
    /// <summary>Mostly between -1 and 1, with features of size 1 and weaker ones down to a quarter of that.</summary>
    public static double At(int seed, double x, double y) =>
        Octave(seed, x, y) + 0.5 * Octave(seed + 1000, 2.1 * x, 2.1 * y) + 0.25 * Octave(seed + 2000, 4.3 * x, 4.3 * y);

    /// <summary>Between -1 and 1, and constant in each unit square.</summary>
    public static double Cell(int seed, double x, double y) =>
        2 * new RandomStream(seed, (long)Math.Floor(x), (long)Math.Floor(y)).Uniform() - 1;

    /// <summary>Rises smoothly from 0 at 0 to 1 at 1.</summary>
    public static double Ease(double value)
    {
        double t = Math.Clamp(value, 0, 1);
        return t * t * (3 - 2 * t);
    }

    private static double Octave(int seed, double x, double y)
    {
        double Row(double row) => double.Lerp(Cell(seed, x, row), Cell(seed, x + 1, row), Ease(x - Math.Floor(x)));
        return double.Lerp(Row(y), Row(y + 1), Ease(y - Math.Floor(y)));
    }
}
