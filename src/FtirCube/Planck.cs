namespace FtirCube;

/// <summary>Planck's law in mW/(m2 sr cm-1), with the radiation constants of CODATA 2018.</summary>
internal static class Planck
{
    /// <summary>2hc^2 in mW/(m2 sr cm-4).</summary>
    public const double C1 = 1.191042972e-5;

    /// <summary>hc/k in cm K.</summary>
    public const double C2 = 1.438776877;

    public const string RadianceUnits = "mW/(m2 sr cm-1)";

    public static double Radiance(double wavenumber, double kelvin) =>
        C1 * wavenumber * wavenumber * wavenumber / double.ExpM1(C2 * wavenumber / kelvin);

    /// <summary>The derivative of <see cref="Radiance"/> with respect to temperature.</summary>
    public static double RadiancePerKelvin(double wavenumber, double kelvin)
    {
        double exponent = C2 * wavenumber / kelvin;
        return Radiance(wavenumber, kelvin) * exponent / (kelvin * -double.ExpM1(-exponent));
    }

    /// <summary>NaN for a radiance that is not positive.</summary>
    public static double BrightnessTemperature(double wavenumber, double radiance) =>
        radiance > 0 ? C2 * wavenumber / double.LogP1(C1 * wavenumber * wavenumber * wavenumber / radiance) : double.NaN;
}
