namespace FtirCube.Simulation;

/// <summary>
/// A sketch of clear air around the 8 to 14 um window: one layer with the bands of CO2, ozone, methane and N2O, and lines and
/// a continuum of water. It gives detection the right kind of clutter, and is not fit for radiative transfer.
/// </summary>
internal static class Atmosphere
{
    /// <summary>Gaussian bands: centre and width in cm-1, and optical depth at the zenith.</summary>
    private static readonly (double Centre, double Width, double Depth)[] Bands =
    [
        (667, 36, 40), (720.5, 1.2, 6), (741.5, 1.2, 1.2), (791.5, 1.2, 0.25), (2349, 30, 200), // CO2
        (1031, 13, 0.28), (1054, 6, 0.33), (1124, 18, 0.02), // ozone
        (1304, 3, 2.5), (1275, 10, 0.5), (1296, 8, 0.6), // methane and N2O
        (1595, 115, 40), (300, 140, 40), // water's bands on either side of the window
    ];

    /// <summary>Near the stronger lines of water.</summary>
    private static readonly (double Centre, double Depth)[] WaterLines =
    [
        (775.6, 1.5), (784.5, 2), (795.9, 3), (798.6, 4), (803.5, 2), (808, 1), (814.5, 0.9), (827.7, 1), (839.9, 0.5),
        (849.6, 1), (852.5, 2.5), (871.3, 0.5), (887.2, 0.8), (908.9, 0.9), (922.1, 0.4), (948.3, 0.5), (976, 0.3),
        (1014.5, 0.5), (1066.2, 0.9), (1091.2, 0.4), (1106.7, 1.2), (1111.5, 0.8), (1121.2, 1), (1135.8, 2.5), (1149.5, 1),
        (1165.4, 1.8), (1174.5, 5), (1187, 4), (1198.2, 3), (1212.2, 6), (1218.5, 4), (1225.1, 6), (1244.1, 9), (1260.3, 12),
        (1271.8, 20), (1287.4, 14), (1313.5, 30), (1319, 40), (1340, 60), (1363, 90), (1375, 90), (1395, 120),
    ];

    public static double ZenithDepth(double wavenumber)
    {
        const double LineHalfWidth = 0.3;
        double depth = 0.07 + 0.25 * Math.Exp((750 - wavenumber) / 110);
        foreach (var (centre, width, peak) in Bands)
        {
            double distance = (wavenumber - centre) / width;
            depth += Math.Abs(distance) < 9 ? peak * Math.Exp(-0.5 * distance * distance) : 0;
        }
        foreach (var (centre, peak) in WaterLines)
        {
            double distance = (wavenumber - centre) / LineHalfWidth;
            depth += peak / (1 + distance * distance);
        }
        return depth;
    }

    /// <summary>An air mass of 1 is the zenith.</summary>
    public static double SkyRadiance(double wavenumber, double airMass, double airK) =>
        (1 - Math.Exp(-airMass * ZenithDepth(wavenumber))) * Planck.Radiance(wavenumber, airK);
}
