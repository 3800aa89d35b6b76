using System.Globalization;
using System.Text;
using CsCheck;
using FtirCube.Substances;
using static FtirCube.Tests.Substances.ReferenceSamples;

namespace FtirCube.Tests.Substances;

public class JcampTests
{
    [Theory]
    [InlineData("900 1 2 3 3\n904 3 51 -1 0")]
    [InlineData("900,1.0,0.2E+01,30E-1,.3e1\n904\t3 5.1D+01 -1.0E0 0. $$ comment")]
    [InlineData("900+1+2+3+3+3+51-1+0")]
    [InlineData("900ABCCC\n905E1a@")]
    [InlineData("900ABCUE1a@")]
    [InlineData("900AJJ%%\n904CM8n2J\n907@")]
    [InlineData("900AJT%\n903CTM8n2J")]
    public void Every_compression_gives_the_same_values(string table) =>
        Assert.Equal([1, 2, 3, 3, 3, 51, -1, 0], Read(Jcamp(table, 8)).Spectrum().Values);

    [Fact]
    public void Differences_with_long_repeats_decode_to_what_was_encoded() =>
        Gen.Select(Gen.Int[-999, 999], Gen.Int[1, 120]).Array[1, 12].Seeded().Sample(runs =>
        {
            static string Lead(int number, string positive, string negative) =>
                (number < 0 ? negative : positive)[$"{Math.Abs(number)}"[0] - '0'] + $"{Math.Abs(number)}"[1..];
            List<double> values = [7];
            var table = new StringBuilder();
            foreach (var (step, times) in runs)
            {
                table.Append(899 + values.Count).Append(Lead((int)values[^1], "@ABCDEFGHI", "@abcdefghi"))
                    .Append(Lead(step, "%JKLMNOPQR", "%jklmnopqr")).Append(Lead(times, " STUVWXYZs", "")).Append('\n');
                double start = values[^1];
                values.AddRange(Enumerable.Range(1, times).Select(n => start + n * step));
            }
            Assert.Equal(values, Read(Jcamp(table.ToString(), values.Count)).Spectrum().Values);
        }, iter: 100, threads: 1);

    [Theory]
    [InlineData("##DELTAX=1.7", false)]
    [InlineData("##NPOINTS=3", true)]
    [InlineData("##NPOINTS=5", true)]
    public void The_axis_comes_from_its_ends_and_the_points_that_are_there(string label, bool warns)
    {
        var gas = Read(Jcamp("900 0 1 2 0", 4, label));

        Assert.Equal([900, 901, 902, 903], gas.Spectrum().Wavenumbers);
        Assert.Equal(warns, gas.Warnings.Texts().Any(warning => warning.Contains("NPOINTS")));
    }

    [Theory]
    [InlineData("2000, 1; 1000, 3\n800,2", "##XFACTOR=0.5\n##YFACTOR=2")]
    [InlineData("1000,0 2,0\n500 6\n400 4", "##YFACTOR=1,0")]
    [InlineData("10 2 20 6 22 ? 25 4", "##XUNITS=MICROMETERS\n##NPOINTS=4")]
    public void Pairs_take_their_factors_and_units(string table, string labels)
    {
        var (wavenumbers, values) = Read(Jcamp(table, 3, labels, "XYPOINTS=(XY..XY)")).Spectrum();

        Assert.Equal([400, 500, 1000], wavenumbers);
        Assert.Equal([4, 6, 2], values);
    }

    [Theory]
    [InlineData("TRANSMITTANCE", "1 0.1 1", "7.6 mmHg", "10 CM")]
    [InlineData("TRANSMITTANCE", "100 10 100", "100 PPM", "10 m")]
    [InlineData("% Transmission", "100 10 100", "1 %", "100 mm")]
    [InlineData("ABSORBANCE", "0 1 0", "1,01325 kPa", "0.1 m")]
    public void A_cell_of_1000_ppm_m_that_passes_a_tenth(string unit, string values, string pressure, string path)
    {
        var gas = Read(Jcamp($"900 {values}", 3, $"##YUNITS={unit}\n##PARTIAL_PRESSURE={pressure}\n##PATH LENGTH={path}"));

        Assert.Equal(Math.Log(10) / 1000, gas.Spectrum().Peak.Value, 1e-9);
        Assert.Equal(Amount.Measured, gas.Amount);
    }

    [Fact]
    public void Transmittance_at_or_below_zero_is_opaque_and_says_so()
    {
        var gas = Read(Jcamp("900 1 0 -0.01 1", 4, "##YUNITS=TRANSMITTANCE\n##PARTIAL_PRESSURE=1 ppm\n##PATH LENGTH=1 m"));

        Assert.Equal([0, (float)-Math.Log(1e-4), (float)-Math.Log(1e-4), 0], gas.Spectrum().Values);
        Assert.Equal(Amount.Approximate, gas.Amount);
        Assert.Contains("2 transmittances", Assert.Single(gas.Warnings.Texts()));
    }

    [Fact]
    public void Each_infrared_block_is_a_substance()
    {
        string text = "##TITLE=all\n##DATA TYPE=LINK\n" + Jcamp("900 0 1", 2) + Jcamp("900 0 1", 2, "##DATA TYPE=MASS SPECTRUM")
            + Jcamp("900 0 2", 2, "##MOLFORM=C H4") + "##END=";
        var gases = ReadAll(Encoding.UTF8.GetBytes(text), "two.jdx");

        Assert.Equal([("two", 1.0, false), ("two-2", 2.0, true)],
            gases.Select(gas => (gas.Name, gas.Spectrum().Peak.Value, gas.IsAirsOwn)));
        Assert.Contains(gases[0].Warnings.Texts(), warning => warning.Contains("MASS SPECTRUM"));
    }

    [Theory]
    [InlineData("900 1 2", "", "truncated")]
    [InlineData("900 1 2 3 4 5 6", "", "more points than NPOINTS")]
    [InlineData("900As99999999999", "", "more points than NPOINTS")]
    [InlineData("900AJ\n901CJJ", "", "line 12: its check value")]
    [InlineData("900 1 2 * 4", "", "line 11: \"* 4\" is not a number")]
    [InlineData("900 1 2 3 4", "##NPOINTS=2000000000", "limit")]
    [InlineData("900 1 2 3 4", "##FIRSTX=", "FIRSTX is missing")]
    [InlineData("900 1 2 3 4", "##DATA TYPE=UV/VIS SPECTRUM", "not an infrared")]
    [InlineData("900 1 2 3 4", "##DATA TYPE=RAMAN SPECTRUM", "not an infrared")]
    [InlineData("900 1 2 3 4", "##XUNITS=NANOMETERS", "not an infrared")]
    [InlineData("900 0 0 0 0", "", "no absorption")]
    public void Faults_are_named(string table, string labels, string cause) =>
        Assert.Contains(cause, Refusal(Jcamp(table, 4, labels)));

    [FactWith(Needs.MeasuredData)]
    public void Public_files_give_the_values_that_other_readers_find()
    {
        foreach (string[] row in File.ReadLines(Machine.Data("expected.tsv")).Skip(1).Select(line => line.Split('\t')))
        {
            double Number(int column) => double.Parse(row[column], CultureInfo.InvariantCulture);
            var gas = SubstanceLibrary.Load(Machine.Data(row[0])).Substances.Single();
            Assert.Equal(Number(1), gas.Facts.Points);
            Assert.Equal(Number(2), gas.Facts.StoredRange.Low, 1e-5 * Number(3));
            Assert.Equal(Number(3), gas.Facts.StoredRange.High, 1e-5 * Number(3));
            if (row[4].Length > 0)
            {
                Assert.Equal(Number(4), gas.Spectrum().Peak.Wavenumber, 0.01);
                Assert.Equal(Number(5), gas.Spectrum().Peak.Value, 1e-4 * Number(5));
            }
        }
    }
}
