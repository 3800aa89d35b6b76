using FtirCube.Substances;
using static System.FormattableString;
using static FtirCube.Tests.Substances.ReferenceSamples;

namespace FtirCube.Tests.Substances;

/// <summary>
/// What a reference states is applied, or warned of. Each file holds one band of a gas that absorbs 0.001 per ppm*m at 1000 cm-1.
/// </summary>
public class StatedLabelTests
{
    private const string Cell = "Concentration: 500 ppm\nPath length: 2 m\n";
    private const double Peak = 1e-3, Hot = 296 / 464.15, Ln10 = 2.302585092994046;

    [Theory]
    [InlineData("# Temperature (C): 191", Hot)]
    [InlineData("Temperature [°C],191", Hot)]
    [InlineData("Temperature,191,C", Hot)]
    [InlineData("\"Cell temp., deg C: 191\",,", Hot)]
    [InlineData("# temperature_k = 464.15", Hot)]
    [InlineData("Temperature of the gas in K\t464,15", Hot)]
    [InlineData("% Sample Temperature 191 degrees Celsius (heated)", Hot)]
    [InlineData("# T/K: 464.15 +/- 0.5", Hot)]
    [InlineData("# TempF=375.8", Hot)]
    [InlineData("# Temperature: -20℃", 296 / 253.15)]
    [InlineData("# Pressure: 380 Torr", 0.5)]
    [InlineData("# Total pressure (kPa): 50.6625", 0.5)]
    [InlineData("# Cell pressure: 5.06625 x 10^4 Pa absolute", 0.5)]
    [InlineData("# T=191C P=0.5atm", Hot / 2)]
    [InlineData("# Run: 7; Temperature: 191 C, Pressure: 506.625 mbar", Hot / 2)]
    [InlineData("# Detector temperature: 77 K\n# Resolution: 4 cm-1\n# Path: C:\\data\\2024\n# Temperature: ambient", 1)]
    [InlineData("# From a database entry on natural gas, LN2 cooled, 23 C, 1000 scans, 1000 values", 1)]
    public void The_cell_s_air_is_applied_above_or_below_the_table(string label, double density)
    {
        AssertRight(Read($"{Cell}{label}\ncm-1,absorbance\n{Rows(Absorbance(density))}"));
        AssertRight(Read($"{Cell}cm-1,absorbance\n{Rows(Absorbance(density))}\n{label}\n"));
    }

    [Theory]
    [InlineData("##PARTIAL_PRESSURE=0.38 mm Hg (a remark)\n##PATH LENGTH=200 CM CELL", 1)]
    [InlineData("##PARTIAL PRESSURE=0.38 mmHg in 600 mmHg of N2\n##PATHLENGTH=2M, White cell\n##MP=-50 C\n##BP=80 C", 1)]
    [InlineData("##STATE=GAS (0.38 mmHg)\n##PATH LENGTH=200 CM", 1)]
    [InlineData("##STATE=GAS (0.38 mmHg DILUTED TO A TOTAL PRESSURE OF\n600 mmHg WITH N2)\n##PATH LENGTH=200 CM", 1)]
    [InlineData("##STATE=VAPOR (0.38 mmHg, N2 ADDED, TOTAL PRESSURE 600 mmHg, AT 191 C)\n##PATH LENGTH=200 CM", Hot)]
    [InlineData("##STATE=GAS (500 ppm IN N2, 380 mmHg)\n##PATH LENGTH=200 CM", 0.5)]
    [InlineData("##CONCENTRATION=0.05 % (99 % pure) at 0.5 atm\n##$CELL LENGTH (CM)=200", 0.5)]
    [InlineData("##CONCENTRATION=1000 ppm-m\n$$ Temperature: 191 C", Hot)]
    public void An_amount_is_found_among_other_words(string labels, double density) =>
        AssertRight(Read(Jcamp(Rows(Absorbance(density)), 101, $"##YUNITS=ABSORBANCE\n{labels}", "XYPOINTS=(XY..XY)")));

    [Theory]
    [InlineData("", "-ln(T)", 1)]
    [InlineData("", "-log(transmittance)", 1 / Ln10)]
    [InlineData("", "log10(I0/I)", 1 / Ln10)]
    [InlineData("", "optical depth (base 10)", 1 / Ln10)]
    [InlineData("", "Absorbance (base-e)", 1)]
    [InlineData("", "absorbanceBaseE", 1)]
    [InlineData("", "Napierian absorbance", 1)]
    [InlineData("# Log base: e\n", "absorbance", 1)]
    [InlineData("# Logarithm: natural\n", "absorbance", 1)]
    [InlineData("# Base: 10\n", "absorption per ppm m", Peak / Ln10)]
    [InlineData("# YFACTOR=0.001\n", "absorbance", 1000 / Ln10)]
    public void A_stated_base_is_applied(string label, string header, double peak) =>
        AssertRight(Read($"{Cell}{label}cm-1,{header}\n{Rows(depth => peak * depth)}"));

    [Theory]
    [InlineData("", "absorbance x 1000", 1000 / Ln10)]
    [InlineData("", "absorbance_x1000", 1000 / Ln10)]
    [InlineData("", "Absorbance (×10⁻³)", 1000 / Ln10)]
    [InlineData("", "1000*A", 1000 / Ln10)]
    [InlineData("", "mAU", 1000 / Ln10)]
    [InlineData("", "milliabsorbance", 1000 / Ln10)]
    [InlineData("", "k (10^-4 ppm-1 m-1)", 10)]
    [InlineData("", "cross-section (1e-20 cm2/molecule)", 1e17 / Air.MoleculesPerSquareCm)]
    [InlineData("# Scale factor: 1000\n", "absorbance", 1000 / Ln10)]
    [InlineData("# Y multiplier: 10\n", "absorbance", 10 / Ln10)]
    [InlineData("# Note: absorbance x 10\n", "absorbance", 10 / Ln10)]
    [InlineData("# Values were multiplied by 100\n", "absorbance", 100 / Ln10)]
    [InlineData("# Absorbance is the natural logarithm of I0/I\n", "absorbance", 1)]
    public void A_factor_is_applied_and_named(string label, string header, double peak) =>
        AssertRight(Read($"{Cell}{label}cm-1,{header}\n{Rows(depth => peak * depth)}"), "because of");

    [Theory]
    [InlineData("Temperature: 191", "not one number")]
    [InlineData("Temperature: 150-190 C", "not one number")]
    [InlineData("Pressure: 1,013 bar", "not one number")]
    [InlineData("Pressure: 2 bar gauge", "not one number")]
    [InlineData("Temperature: 23 K", "unlikely")]
    [InlineData("Path length: 10 m", "contradicts")]
    [InlineData("Column: 10 ppm m", "do not fit")]
    [InlineData("Oven temperature (C): 191", "not applied")]
    [InlineData("Measured at 191 C", "not applied")]
    [InlineData("Ambient pressure: 506 hPa", "not applied")]
    [InlineData("Number of passes: 20", "not applied")]
    [InlineData("Conditions: 0.5 atm", "not applied")]
    [InlineData("Converted from base e to base 10", "in doubt")]
    public void What_cannot_be_applied_makes_the_amount_approximate(string label, string warning)
    {
        var gas = Read($"{Cell}# {label}\ncm-1,absorbance\n{Rows(Absorbance(1))}");

        Assert.Equal(Amount.Approximate, gas.Amount);
        Assert.Contains(warning, Assert.Single(gas.Warnings.Texts()));
    }

    [Fact]
    public void Values_that_contradict_their_label_are_pointed_out()
    {
        Substance Table(string header, Func<double, double> value) => Read($"{Cell}cm-1,{header}\n{Rows(value)}");

        AssertRight(Table("absorbance", depth => 100 * Math.Exp(-depth)), "look like transmittance", Amount.Approximate);
        AssertRight(Table("absorbance", depth => Math.Exp(-depth)), "look like transmittance", Amount.Approximate);
        AssertRight(Table("%T", Absorbance(1)), "look like absorbance", Amount.Approximate);
        Assert.Contains("power of ten", Assert.Single(Table("absorbance", Absorbance(1000)).Warnings.Texts()));
        Assert.Contains("point down", Assert.Single(Table("absorbance", depth => 1e-4 - depth).Warnings.Texts()));
        Assert.Contains("0.638", Read($"Temperature: 191 C\ncm-1,absorption per ppm m\n{Rows(depth => Peak * depth)}").Warnings.Texts()[0]);
    }

    [Theory]
    [InlineData("##TITLE=No Description\n##DATA TYPE=INFRARED SPECTRUM\n##XUNITS=1/CM\n##YUNITS=%T\n", "\t", "")]
    [InlineData("TITLE\tgas\nDATA TYPE\tINFRARED SPECTRUM\nORIGIN\tJASCO\nTIME\t17:59:52\nXUNITS\t1/CM\nYUNITS\tTRANSMITTANCE\n"
        + "NPOINTS\t  101\nMINY\t36.8\nXYDATA\n", "\t", "\n##### Extended Information\n[Comments]\nData type\tLinear data array\n")]
    [InlineData("TITLE,\nXUNITS,1/CM\nYUNITS,%T\nNPOINTS,101\nXYDATA\n", ",", "\n[Measurement Information]\nAccumulation,16\n")]
    [InlineData("Created as New Dataset,Reflectance lab: sample 1 by time\ncm-1,%T\n", ",", "")]
    [InlineData("PE IR  SPECTRUM  ASCII  PEDS  1.60\n   -1\nGAS.SP\n26/01/01\n400.0\n0 0\n#HDR\n-1\n-1\n#GR\nCM-1\n%T\n1.0\n0.0\n900\n2\n"
        + "101\n8\n100.0\n36.8\n#DATA\n", "\t", "")]
    public void Shimadzu_JASCO_and_PerkinElmer_exports_are_read(string above, string separator, string below)
    {
        var gas = Read(above + Rows(depth => 100 * Math.Exp(-depth), separator) + below);

        Assert.Equal(("transmittance", 101, (1000, 1)), (gas.Facts.StoredUnit, gas.Facts.Points, gas.Spectrum().Peak));
        Assert.Contains("no amount", Assert.Single(gas.Warnings.Texts()));
    }

    [Theory]
    [InlineData("DATA TYPE\tRAMAN SPECTRUM\nXUNITS\t1/CM\nXYDATA\n900\t1\n901\t2\n", "not an infrared")]
    [InlineData("##TITLE=a\n##YUNITS=%R\n900\t1\n901\t2\n", "not an infrared")]
    [InlineData("cm-1,A\n900,1\n901,2\nsecond sample\n902,1\n", "line 4")]
    [InlineData("cm-1,A\n900,1\n901,2\n90x,1\n", "line 4")]
    public void Notes_do_not_hide_a_fault(string text, string cause) => Assert.Contains(cause, Refusal(text));

    [Theory]
    [InlineData("C H2: C H Cl", 62.50)]
    [InlineData("1,2-Cl2 C6 H4", 147.00)]
    [InlineData("1,2-( C H3)2 C6 H4", 106.17)]
    [InlineData("C6H4-1,4-Cl2", 147.00)]
    [InlineData("n-C4 H10", 58.12)]
    [InlineData("trans-CHCl=CHCl", 96.94)]
    [InlineData("CH3-C≡N", 41.05)]
    [InlineData("C H3 CL", 50.49)]
    [InlineData("C₂H₆O (ethanol)", 46.07)]
    [InlineData("[(CH3)2N]3PO", 179.20)]
    [InlineData("CFC-113", 0)]
    [InlineData("CFC113", 0)]
    [InlineData("C2 H4 O2 * H2 O", 0)]
    public void A_formula_is_read_or_warned_of(string formula, double molarMass)
    {
        var gas = Read($"# Formula: {formula}\n{Table}");

        Assert.Equal(molarMass, gas.MolarMassGramsPerMole ?? 0, 0.01);
        Assert.Equal(molarMass == 0, gas.Warnings.Count > 0);
    }

    private static Func<double, double> Absorbance(double density) => depth => density * depth / Ln10;

    /// <summary>Takes the stored value as a function of the optical depth of 1000 ppm*m.</summary>
    private static string Rows(Func<double, double> value, string separator = ",") => string.Concat(Curve.Axis(900, 2, 101)
        .Select(at => Invariant($"{at}{separator}{value(1000 * Peak * Math.Exp(-Math.Pow((at - 1000) / 8, 2) / 2)):g10}\n")));

    private static void AssertRight(Substance gas, string warning = null, Amount amount = Amount.Measured)
    {
        Assert.True(
            warning is null ? gas.Warnings is [] : gas.Warnings.Texts() is [var only] && only.Contains(warning),
            string.Concat(gas.Warnings.Texts()));
        Assert.Equal((1000, amount), (gas.Spectrum().Peak.Wavenumber, gas.Amount));
        Assert.Equal(Peak, gas.Spectrum().Peak.Value, 1e-6 * Peak);
    }
}
