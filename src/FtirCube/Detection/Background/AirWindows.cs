namespace FtirCube.Detection;

/// <summary>The parts of the spectrum in which the air is nearly clear.</summary>
internal static class AirWindows
{
    private static readonly (double Low, double High)[] Windows = [(795, 1228), (2030, 2220), (2420, 3000), (4100, 5000)];

    /// <summary>To the nearest window, and negative inside one.</summary>
    public static double DistancePerCm(double wavenumber)
    {
        double least = double.PositiveInfinity;
        foreach (var (low, high) in Windows)
        {
            least = Math.Min(least, Math.Max(low - wavenumber, wavenumber - high));
        }

        return least;
    }
}
