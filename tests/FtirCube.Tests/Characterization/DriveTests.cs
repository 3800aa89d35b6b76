using System.Text;
using CsCheck;
using FtirCube.Characterization;
using FtirCube.Hdf5;
using FtirCube.Simulation;
using FtirCube.Spectra;

namespace FtirCube.Tests.Characterization;

public sealed class DriveTests : IDisposable
{
    private const string Table = "opd_cm,tilt_urad,shear_um\n-0.2,10.5,-3\n-0.1,20,4.5\n0,0,0\n0.1,-30,1\n0.2,5,2\n";
    private const double Line = 1046.5;

    private static readonly InstrumentModel Wobbling = new(1, 2) { Drive = MirrorDrive.Wobbling, Noise = 0.1 };
    private static readonly Provenance Nothing = new(new Dictionary<string, string>(), new Dictionary<string, string>());

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(
        "utf-16",
        "Drive test\r\n\r\nOPD (mm);Shear [\u00b5m];TILT (mrad)\r\n" +
        "2;2;0,005\r\n1;1;-0,03\r\n0;0;0\r\n-1;4,5;0,02\r\n-2;-3;0,0105\r\n")]
    [InlineData(
        "latin1",
        "path difference/m\ttilt/\u00b5rad\tshear/nm\r" +
        "-2D-3\t10.5\t-3000\r-1D-3\t20\t4500\r0\t0\t0\r1D-3\t-30\t1000\r2D-3\t5\t2000")]
    [InlineData(
        "utf-8", "# opd_cm tilt_rad shear_cm\n-0.2 10.5e-6 -3e-4\n-0.1 2e-5 4.5e-4\n0 0 0\n0.1 -3e-5 1e-4\n0.2 5e-6 2e-4\n")]
    public void A_table_reads_alike_in_any_units_order_and_dialect(string encoding, string text)
    {
        File.WriteAllText(scratch["other.csv"], text, Encoding.GetEncoding(encoding));

        DriveTable plain = Read(Table), other = DriveTable.Read(scratch["other.csv"]);

        Assert.Equal(10.5e-6, plain.TiltRadians[0], 1e-15);
        Assert.Equal(
            [.. plain.OpdCm, .. plain.TiltRadians, .. plain.ShearCm],
            (double[])[.. other.OpdCm, .. other.TiltRadians, .. other.ShearCm],
            (first, second) => Math.Abs(first - second) < 1e-15);
    }

    [Theory]
    [InlineData("opd_cm,tilt_urad,shear_um\n", "", "no headers")]
    [InlineData("tilt_urad", "tilt", "without a unit")]
    [InlineData("shear_um", "tilt_mrad", "repeated")]
    [InlineData("\n0.2,", "\n0.1,", "repeated")]
    [InlineData("\n0.1,-30,1\n0.2,5,2", "", "fewer than")]
    [InlineData("-0.2,10.5,-3\n-0.1,20,4.5\n0,", "0.3,10.5,-3\n0.4,20,4.5\n0.5,", "include zero")]
    [InlineData("10.5", "NaN", "finite")]
    public void An_unclear_table_is_refused(string part, string replacement, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(Table.Replace(part, replacement))).Message);

    [Fact]
    public void A_damaged_table_gives_a_usable_function_or_a_refusal() =>
        Gen.Select(Gen.Int[0, Table.Length - 1], Gen.Char["0123456789-e.,; \nx"]).Array[1, 4].Seeded().Sample(changes =>
        {
            char[] text = [.. Table];
            Array.ForEach(changes, change => text[change.Item1] = change.Item2);
            var error = Record.Exception(() =>
            {
                var function = new Beam(2.5, 0.05, 0.25, 0.02).Predict(Read(new(text)), Line);
                Assert.All(function.Amplitude, amplitude => Assert.InRange(amplitude, 1e-9, 1e9));
                Assert.All(function.PathErrorCm, pathError => Assert.True(double.IsFinite(pathError)));
            });
            Assert.True(error is null or BadInputException, error?.ToString());
        }, iter: 200, threads: 1);

    [Fact]
    public void The_fit_finds_the_beam_and_the_offsets_of_the_table()
    {
        TruthFile.WriteDrive(scratch["drive.csv"], Wobbling);
        var table = DriveTable.Read(scratch["drive.csv"]);
        table = table with
        {
            TiltRadians = [.. table.TiltRadians.Select(tilt => tilt + 4e-5)],
            ShearCm = [.. table.ShearCm.Select(shear => shear - 1e-3)],
        };
        using var cube = Wobbling.Observe(Scene.Lines([Line]), new() { HousingK = 20 });

        var comparison = DriveComparison.Of(MeasuredDistortion.Of([cube], Line), table, new(2.5, 0.05));

        Assert.Equal(0.25, comparison.OffAxisDistanceCm.Value.Value, 0.003);
        Assert.Equal(0.02, comparison.OffAxisAngleRadians.Value.Value, 0.0003);
        Assert.InRange(comparison.OffAxisDistanceCm.Value.Uncertainty, 1e-4, 0.003);
        Assert.Equal(-4e-5, comparison.TiltOffsetRadians, 2e-6);
        Assert.Equal(1e-3, comparison.ShearOffsetCm, 1e-4);
    }

    [Fact]
    public void The_command_predicts_from_a_table_alone_and_asks_for_the_beam()
    {
        File.WriteAllText(scratch["drive.csv"], Table);
        object[] command = ["characterize", "line-shape", "--drive", scratch["drive.csv"], "--line", 1000, "-o",
            scratch["shape.h5"], "--divergence", 50];

        Assert.Contains("--beam-width", Tool.Refusal(command));
        var found = Tool.Ask([.. command, "--beam-width", 100, "--off-axis-distance", 2]);

        var function = LineShapeFile.Read(scratch["shape.h5"]);
        int row = Array.FindIndex(function.OpdCm, opd => Math.Abs(opd - 0.1) < 1e-9);
        Assert.Equal(-30e-6 * 0.2, function.PathErrorCm[row], 1e-12);
        Assert.Equal(Math.Sin(0.3 * Math.PI) / (0.3 * Math.PI), function.Amplitude[row], 1e-4);
        Assert.Contains("--off-axis-angle is taken to be 0", (string)found["warnings"][0]);
        Assert.True(File.Exists(scratch["shape.png"]));
    }

    [Fact]
    public void A_file_that_is_newer_or_impossible_is_refused()
    {
        using (var newer = new Hdf5Output(scratch["newer.h5"], LineShapeFile.Format with { Version = 2 }, Nothing))
        {
            newer.Commit();
        }
        LineShapeFile.Write(scratch["zero.h5"], new DistortionFunction([-1, 1], [1, 0], [0, 0]), Line, Nothing);

        Assert.Contains("newer", Assert.Throws<BadInputException>(() => LineShapeFile.Read(scratch["newer.h5"])).Message);
        Assert.Contains("not positive", Assert.Throws<BadInputException>(() => LineShapeFile.Read(scratch["zero.h5"])).Message);
    }

    private DriveTable Read(string text)
    {
        File.WriteAllText(scratch["table.csv"], text);
        return DriveTable.Read(scratch["table.csv"]);
    }
}
