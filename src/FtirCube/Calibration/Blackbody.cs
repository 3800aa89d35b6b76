using FtirCube.Cubes;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>What a calibration view looks at, and from how warm an instrument.</summary>
internal sealed record Blackbody(string Name, double TemperatureK, double Emissivity, double? AmbientK, double? HousingK)
{
    public static Blackbody Of(Cube view)
    {
        var known = view.Attributes;
        if (view.Content != CubeContent.Interferograms)
        {
            throw new BadInputException(
                view.Name, $"it holds {SpectraSource.Holding(view)}, but a calibration is fitted to interferograms.",
                view.Content == CubeContent.Radiance ? "Radiance needs none: process it as it is."
                    : "Give the interferograms of the blackbodies.");
        }
        if (known.BlackbodyTemperatureK is not { } kelvin)
        {
            throw new BadInputException(
                view.Name, "the attribute blackbody_temperature_k is missing, so this is no blackbody view.",
                "Add it, or supply it in a profile.");
        }
        if (known is { BlackbodyEmissivity: < 1, AmbientTemperatureK: null })
        {
            throw new BadInputException(
                view.Name,
                "blackbody_emissivity is below 1, so the source reflects its surroundings, but ambient_temperature_k is missing.",
                "Add it.");
        }
        return new(view.Name, kelvin, known.BlackbodyEmissivity, known.AmbientTemperatureK, known.InstrumentTemperatureK);
    }

    public double Radiance(double wavenumber) =>
        Emissivity * Planck.Radiance(wavenumber, TemperatureK) + (1 - Emissivity) * Planck.Radiance(wavenumber, AmbientK ?? TemperatureK);
}
