namespace FtirCube.Tests.Basics;

public class PlanckTests
{
    [Fact]
    public void Radiance_integrates_to_the_Stefan_Boltzmann_law()
    {
        double watts = Enumerable.Range(1, 20_000).Sum(wavenumber => Planck.Radiance(wavenumber, 300)) * Math.PI / 1000;
        Assert.Equal(5.670374419e-8 * Math.Pow(300, 4), watts, 1e-4);
    }

    [Fact]
    public void Brightness_temperature_inverts_radiance() =>
        Assert.Equal(77, Planck.BrightnessTemperature(1000, Planck.Radiance(1000, 77)), 1e-9);

    [Fact]
    public void The_derivative_matches_a_finite_difference() =>
        Assert.Equal((Planck.Radiance(900, 293.001) - Planck.Radiance(900, 292.999)) / 0.002, Planck.RadiancePerKelvin(900, 293), 1e-6);
}
