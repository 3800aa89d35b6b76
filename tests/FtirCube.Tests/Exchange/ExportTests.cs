using System.Globalization;
using CsCheck;
using FtirCube.Exchange;
using FtirCube.Results;
using FtirCube.Tests.Results;

namespace FtirCube.Tests.Exchange;

/// <summary>
/// The result is 3 x 4 pixels, whose radiance counts up through five channels of each; the first pixel is dead.
/// </summary>
public sealed class ExportTests : IDisposable
{
    private const string OddGas = "=1,1-di{fluoro}\n##END= é";

    private readonly Scratch scratch = new();

    public ExportTests() => WriteResult(keepRadiance: true);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Csv_has_a_column_for_each_pixel_and_for_the_mean_of_each_cloud()
    {
        Tool.Run("export", scratch.Folder, "--pixel", "1,2", "--cloud", "2", "-o", scratch["out"]);

        // Pixel (1, 2) is the seventh. The weaker cloud is the last row: pixels 8 to 11.
        string[] lines = File.ReadAllLines(scratch["out/spectra.csv"]);
        Assert.Equal("wavenumber (cm-1),pixel y1 x2 (mW/(m2 sr cm-1)),cloud 2 ammonia (mW/(m2 sr cm-1))", lines[0]);
        Assert.Equal(["900,30,47.5", "902,31,48.5", "904,32,49.5", "906,33,50.5", "908,34,51.5"], lines[1..]);
    }

    [Fact]
    public void Brightness_temperature_inverts_plancks_law()
    {
        Tool.Run("export", scratch["result.h5"], "--pixel", "1,2", "--brightness-temperature", "-o", scratch["out"]);

        string[] lines = File.ReadAllLines(scratch["out/spectra.csv"]);
        Assert.EndsWith("(K)", lines[0]);
        Assert.Equal(30, Planck.Radiance(900, double.Parse(lines[1].Split(',')[1], CultureInfo.InvariantCulture)), 1e-4);
    }

    [Fact]
    public void Jcamp_is_plain_ascii_with_one_record_to_a_line()
    {
        var files =
            Tool.Ask("export", scratch.Folder, "--cloud", "all", "--format", "jcamp", "-o", scratch["out"])["files"].AsArray();

        Assert.Equal(2, files.Count);
        Assert.All(files.Select(file => File.ReadAllLines((string)file)), lines =>
        {
            Assert.All(lines, line => Assert.Matches("^[ -~]{1,80}$", line));
            Assert.Equal(lines[^1], Assert.Single(lines, line => line.Contains("##END")));
        });
        string[] ammonia = File.ReadAllLines(scratch["out/cloud-2-ammonia.jdx"]);
        Assert.Superset(
            new HashSet<string> { "##FIRSTX=900", "##LASTX=908", "##NPOINTS=5", "##YFACTOR=1E-7" }, ammonia.ToHashSet());
        Assert.Equal("900.0 475000000 485000000 495000000 505000000 515000000", ammonia[^2]);
    }

    [FactWith(Needs.ExchangeTools)]
    public void Spectral_python_reads_from_envi_what_h5py_reads_from_the_result()
    {
        Tool.Run("export", scratch.Folder, "-o", scratch["out"]);

        string printed = Machine.Python("""
            import glob, os, h5py, numpy, spectral
            result = h5py.File("result.h5")
            for header in glob.glob("out/*.hdr"):
                name, image = os.path.basename(header)[:-4], spectral.open_image(header)
                expected = result[name][()]
                if name.startswith("radiance"):
                    expected[0, 0] = numpy.nan
                    assert image.bands.centers == list(result["wavenumber"]) and image.bands.band_unit == "Wavenumber"
                else:
                    expected = numpy.moveaxis(expected.reshape(-1, 3, 4), 0, -1)
                    assert len(image.metadata["band names"]) == expected.shape[2]
                assert image.dtype == expected.dtype, name
                numpy.testing.assert_array_equal(image.open_memmap(interleave="bip"), expected, name)
            column = spectral.open_image("out/column.hdr").metadata
            print(len(glob.glob("out/*.hdr")), column["band names"][0], column["data units"], column["acquisition time"])
            """, scratch.Folder);
        Assert.Equal("13 ammonia ppm*m 2026-06-01T12:00:00Z", printed);
    }

    [Fact]
    public void Variables_choose_the_images()
    {
        Tool.Run("export", scratch.Folder, "--variables", "score, quality", "-o", scratch["out"]);

        var names = Directory.GetFiles(scratch["out"]).Select(Path.GetFileName).Order();
        Assert.Equal(["quality.hdr", "quality.img", "score.hdr", "score.img"], names);
    }

    [Fact]
    public void A_result_without_radiance_gives_its_maps_and_says_how_to_get_the_rest()
    {
        WriteResult(keepRadiance: false);

        var (code, output, error) = Tool.Attempt("export", scratch.Folder, "-o", scratch["out"]);
        Assert.Equal(0, code);
        Assert.Contains("column.hdr", output);
        Assert.Contains("--radiance", error);
        Assert.Contains("--radiance", Tool.Refusal("export", scratch.Folder, "--cloud", "1", "-o", scratch["out"]));
        Assert.Contains("--radiance", Tool.Refusal("export", scratch.Folder, "--variables", "radiance", "-o", scratch["out"]));
    }

    [Theory]
    [InlineData("--pixel 3,0", "Y from 0 to 2")]
    [InlineData("--pixel 0,0", "unusable (Dead)")]
    [InlineData("--pixel 1.5,2", "whole numbers")]
    [InlineData("--cloud 3", "from 1 to 2")]
    [InlineData("--cloud ammonia", "not a number")]
    [InlineData("--variables score,colum", "'column'")]
    [InlineData("--format csv", "--pixel")]
    [InlineData("--format envi --cloud 1", "whole images")]
    [InlineData("--cloud 1 --variables score", "--variables")]
    public void A_mistake_is_named_and_leaves_no_file(string options, string cause)
    {
        Assert.Contains(cause, Tool.Refusal(["export", scratch.Folder, "-o", scratch["out"], .. options.Split(' ')]));

        Assert.Equal([scratch["result.h5"]], Directory.GetFiles(scratch.Folder, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void The_input_is_never_overwritten()
    {
        File.Move(scratch["result.h5"], scratch["score.img"]);

        Assert.Contains("overwrite", Tool.Refusal("export", scratch["score.img"], "-o", scratch.Folder));
    }

    [Fact]
    public void File_names_are_safe_and_distinct_whatever_the_names() =>
        Gen.OneOf(Gen.String[0, 60], Gen.String[Gen.Char["aA-2/."], 0, 3]).Array[0, 30].Seeded().Sample(names =>
        {
            string[] stems = FileNames.Distinct(names);
            Assert.Equal(names.Length, stems.Distinct(StringComparer.OrdinalIgnoreCase).Count());
            Assert.All(stems, stem => Assert.Matches(@"^[\p{L}\p{Nd}_-]{1,52}\z", stem));
        }, iter: 300, threads: 1);

    private void WriteResult(bool keepRadiance)
    {
        var scene = new MadeUpScene(3, 4) { KeepRadiance = keepRadiance };
        using var result =
            scene.With(scene.Gas("ammonia", (y, x) => y == 2 ? 5 + x : 0), scene.Gas(OddGas, (y, x) => y == 0 ? 10 * x : 0));
        ResultFile.Write(result, scratch["result.h5"]);
    }
}
