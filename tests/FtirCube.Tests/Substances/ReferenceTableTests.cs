using FtirCube.Substances;
using static System.FormattableString;
using static FtirCube.Tests.Substances.ReferenceSamples;

namespace FtirCube.Tests.Substances;

public class ReferenceTableTests
{
    private const double Ln10 = 2.302585092994046;

    [Theory]
    [InlineData("wavenumber_per_cm,absorption_per_ppm_m\n800,0\n1000,0.5\n1250,0", 0.5)]
    [InlineData("K (ppm-1 m-1);WAVENUMBER\n0;1250\n0,5;1000\n0;800", 0.5)]
    [InlineData("Wavelength (µm)\tAbsorbance per ppm*m\n8\t0\n10\t5D-1\n12.5\t0", 0.5 * Ln10)]
    [InlineData("cm-1,absorbance (per ppm m; base e)\n800,0\n1000,0.5\n1250,0", 0.5)]
    [InlineData("nm,cross-section (cm^2/molecule)\n8000,0\n10000,1e-18\n12500,0", 1e-18 * Air.MoleculesPerSquareCm)]
    [InlineData("index,1/cm,absorption per ppm m,uncertainty per ppm m\n0,800,0,1\n1,1000,0.5,1\n2,1250,0,1", 0.5)]
    [InlineData("# Concentration: 50 ppm\n# Path length = 2 m\nwavenumber,%T\n800,100\n1000,10\n1250,100", Ln10 / 100)]
    [InlineData("Column: 100 ppm*m\nTemperature: 148 K\nwavenumber,optical depth\n800,0\n1000,2\n1250,0", 0.01)]
    [InlineData("PNNL composite\n1250 0\n1000 0.5\n800 0", 0.5 * Ln10)]
    public void Units_are_converted(string text, double peak)
    {
        var gas = Read(text);

        Assert.Equal([800, 1000, 1250], gas.Spectrum().Wavenumbers);
        Assert.Equal(peak, gas.Spectrum().Values[1], 1e-7 * peak);
        Assert.Equal(Amount.Measured, gas.Amount);
    }

    [Theory]
    [InlineData("wavenumber,absorbance\n800,0\n1000,0.5\n1250,0")]
    [InlineData("wavenumber,absorbance of 500 ppm m\n800,0\n1000,0.5\n1250,0")]
    [InlineData("wavenumber,absorption per ppm mm\n800,0\n1000,0.5\n1250,0")]
    [InlineData("Column: 9 ppm m\nwavenumber,absorbance (dB)\n800,0\n1000,0.5\n1250,0")]
    [InlineData("800 0\n1000 0.5\n1250 0")]
    [InlineData("8 99\n10 50\n12.5 99")]
    public void Without_an_amount_the_gas_has_a_shape_and_a_warning(string text)
    {
        var gas = Read(text);

        Assert.Equal((Amount.Unknown, 1000), (gas.Amount, gas.Spectrum().Peak.Wavenumber));
        Assert.Contains(gas.Warnings.Texts(), warning => warning.Contains("no column"));
    }

    [Fact]
    public void A_strength_beyond_any_gas_is_pointed_out() =>
        Assert.Contains("power of ten", Assert.Single(Read("cm-1,cross-section (cm2/molecule)\n800,0\n900,3").Warnings.Texts()));

    [Fact]
    public void A_PNNL_file_is_known_by_its_name()
    {
        var gas = Read("1250 0\n1000 0.5\n800 0", "NH3_25T.TXT");

        Assert.Equal(((float)(0.5 * Ln10), "NH3"), (gas.Spectrum().Peak.Value, gas.Formula.ToString()));
        Assert.Contains("PNNL", Assert.Single(gas.Warnings.Texts()));
    }

    [Fact]
    public void The_loss_at_a_cells_windows_is_not_taken_for_gas()
    {
        var rows = Enumerable.Range(600, 1500)
            .Select(at => Invariant($"{at},{0.9 * Math.Exp(-at / 2e4 - Math.Exp(-Math.Pow((at - 1000) / 10.0, 2)))}"));
        var gas = Read($"wavenumber,transmittance\n{string.Join('\n', rows)}");

        Assert.Equal(1, gas.Spectrum().Peak.Value, 1e-3);
        Assert.Equal(0, gas.Absorption(1300, 100, 1, Air.Standard)[0], 1e-3);
    }

    [Theory]
    [InlineData("700,5,0,1\n701,5,0,2", "ambiguous")]
    [InlineData("wavenumber,absorbance 1,absorbance 2\n700,0,1\n701,1,0", "ambiguous")]
    [InlineData("wavelength,absorbance\n700,0\n900,1", "ambiguous")]
    [InlineData("wavenumber,absorbance\n700,0\n702,1\n701,0\n703,0", "turns back near 702")]
    [InlineData("wavelength (nm),absorbance\n200,0\n400,1", "not an infrared")]
    [InlineData("Raman shift (cm-1),counts\n200,0\n400,1", "not an infrared")]
    [InlineData("wavelength (um),reflectance\n8,0\n9,1", "not an infrared")]
    [InlineData("700\n701", "two columns")]
    public void What_is_not_one_infrared_spectrum_is_refused(string text, string cause) => Assert.Contains(cause, Refusal(text));

    [Theory]
    [InlineData(1000.12, 1000.125)]
    [InlineData(1000.1, 1000.1)]
    public void An_axis_is_evened_only_where_it_was_rounded(double stored, double kept) => Assert.Equal(
        kept, Read(Invariant($"cm-1,absorbance\n1000,0\n{stored},1\n1000.25,0")).Spectrum().Peak.Wavenumber);

    [Fact]
    public void Bins_keep_the_area_at_any_step_and_are_empty_outside_the_data()
    {
        var gas = Read(Table);

        Assert.All((double[])[0.013, 0.7, 40],
            step => Assert.Equal(0.003, step * gas.Absorption(880.1, step, 3000, Air.Standard).Sum(), 1e-9));
        Assert.Equal([0, 0.001, 0.0015, 0.0005, 0], gas.Absorption(899.5, 1, 5, Air.Standard).Select(mean => Math.Round(mean, 9)));
    }
}
