using FtirCube.Cubes;
using FtirCube.Hdf5;
using FtirCube.Spectra;

namespace FtirCube.Tests.Cubes;

public sealed class VendorFileTests : IDisposable
{
    private const string Mosaic = "agilent-fpa/5_mosaic_agg1024.dmt";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Samples and references are transformed as their maker did it, and compared with what the maker stored.</summary>
    [TheoryWith(Needs.MeasuredData)]
    [InlineData("agilent-fpa/background_agg256.bsp", "", "#spectrum", "agilent_background_agg256")]
    [InlineData("opus/opusreader2_MMP_2107_Test1.001", "", "#spectrum", "bruker_tango")]
    [InlineData("opus/opusreader2_MMP_2107_Test1.001", "#reference", "#reference-spectrum", "bruker_tango")]
    [InlineData("opus/brukeropus_file.0", "", "#spectrum", "bruker_vertex80v")]
    [InlineData("opus/brukeropus_file.0", "#reference", "#reference-spectrum", "bruker_vertex80v")]
    [InlineData("opus/scp_test.0000", "", "#spectrum", "bruker_vertex80v_single_sided")]
    [InlineData("opus/scp_test.0000", "#reference", "#reference-spectrum", "bruker_vertex80v_single_sided")]
    [InlineData("omnic/spectre.SPA", "", "#spectrum", "thermo_single_sided")]
    public void Interferograms_give_the_makers_spectra(string name, string part, string storedPart, string recipeName)
    {
        using var recipes = Hdf5Tree.TryOpen(Machine.Data($"measured/vendor/{recipeName}.h5"));
        var recipe = recipes.Root.Find("vendor");
        string[] options = recipe.Attribute("options").Texts[0].Split(' ');
        Tool.Run(["transform", Vendor(name) + part, "-o", scratch["s.h5"], "--device", "cpu", .. options]);
        using Cube ours = Cube.Open(scratch["s.h5#spectrum"]), theirs = Cube.Open(Vendor(name) + storedPart);
        Assert.Empty(theirs.Warnings);
        Assert.InRange(Misfit(ours, theirs), 0, recipe.Attribute("tolerance").Numbers[0]);
    }

    [FactWith(Needs.MeasuredData)]
    public void Every_file_opens_without_a_warning_and_transforms_without_options()
    {
        Assert.All(Directory.GetFiles(Vendor(""), "*", SearchOption.AllDirectories), path =>
        {
            using var cube = Cube.Open(path);
            Assert.Empty(cube.Warnings);
            Assert.InRange(cube.Attributes.Time.Value.Year, 2013, 2021);
        });
        Assert.All([Mosaic, "opus/scp_test.0000", "omnic/interfero.SPA", "dp102/2013_06_04_1402/2013_06_04_1402.sam"], name =>
            Assert.InRange((int)Tool.Ask("transform", Vendor(name), "-o", scratch["s.h5"], "--device", "cpu")["channels"], 8, 4000));
    }

    [FactWith(Needs.MeasuredData)]
    public void A_mosaic_is_joined_as_its_maker_joins_it()
    {
        using Cube tiles = Cube.Open(Vendor(Mosaic) + "#spectrum"), joined = Cube.Open(Vendor("agilent-fpa/5_Mosaic_agg1024.dat"));
        Assert.Equal((new CubeShape(1, 9, 8, 4), StoredQuantity.Absorbance, 3), (tiles.Shape, tiles.Channels.Quantity, tiles.Files.Count));
        Assert.Equal(CubeAssert.Samples(joined), CubeAssert.Samples(tiles));
    }

    [FactWith(Needs.MeasuredData)]
    public void A_tile_that_a_mosaic_lacks_is_missing_data()
    {
        string tile = Vendor("agilent-fpa/5_Mosaic_agg1024_0000_0001.drd");
        File.Copy(Vendor(Mosaic), scratch["m.dmt"]);
        Array.ForEach(["0000_0000", "0000_0001", "0001_0000"], place => File.Copy(tile, scratch[$"M_{place}.drd"]));
        using Cube mosaic = Cube.Open(scratch["m.dmt"]), single = Cube.Open(tile);
        double[] frame = CubeAssert.Samples(mosaic)[..64], own = CubeAssert.Samples(single)[..16];
        Assert.Equal(frame.Select((_, i) => i / 8 < 4 && i % 8 >= 4 ? double.NaN : own[i / 8 % 4 * 4 + i % 4]), frame);
        Assert.Contains("1 tile(s)", mosaic.Warnings.Texts()[0]);
        File.Delete(scratch["m.dmt"]);
        CubeAssert.Refused(scratch["M_0000_0000.drd"], "lacks its header");
    }

    [FactWith(Needs.MeasuredData)]
    public void A_measurement_counts_once_in_a_folder()
    {
        Assert.Equal(
            ["4_noimage_agg256.bsp", "5_mosaic_agg1024.dmt", "background_agg1024.bsp", "background_agg256.bsp"],
            CubeAssert.CubesIn(Vendor("agilent-fpa")));
        Assert.Equal((3, 4), (CubeAssert.CubesIn(Vendor("opus")).Length, CubeAssert.CubesIn(Vendor("dp102/2013_06_04_1402")).Length));
    }

    [FactWith(Needs.MeasuredData)]
    public void An_OPUS_file_has_its_own_background_under_any_name()
    {
        File.Copy(Vendor("opus/brukeropus_file.0"), scratch["run #1.h5"]);
        using Cube sample = Cube.Open(scratch["run #1.h5"]), reference = sample.OpenReference();
        Assert.Equal((2, Sweep.Alternating, 1), (sample.Shape.Scans, sample.Attributes.Sweep, reference.Shape.Scans));
        Assert.Equal(new DateTimeOffset(2019, 5, 3, 17, 31, 22, TimeSpan.Zero), reference.Attributes.Time);
        Assert.Null(reference.OpenReference());
        CubeAssert.Refused(scratch["run #1.h5#dark"], "choose from interferogram, absorbance, spectrum, reference");
    }

    [FactWith(Needs.MeasuredData)]
    public void An_OPUS_file_without_interferograms_gives_its_absorbance()
    {
        byte[] bytes = File.ReadAllBytes(Vendor("opus/scp_test.0000"));
        var entries = Enumerable.Range(0, 23).Select(i => 24 + 12 * i);
        foreach (int entry in entries.Where(at => BitConverter.ToInt32(bytes, at) is 0x807 or 0x80B))
        {
            bytes.AsSpan(entry, 12).Clear();
        }
        File.WriteAllBytes(scratch["a.0"], bytes);
        using Cube cube = Cube.Open(scratch["a.0"]), beam = Cube.Open(scratch["a.0#spectrum"]), reference = beam.OpenReference();
        Assert.Equal(
            (StoredQuantity.Absorbance, new Window(Apodization.BlackmanHarris3, 0.225)),
            (cube.Channels.Quantity, cube.Channels.Response.Window));
        Assert.Equal(Math.Log10(At(reference, 2000) / At(beam, 2000)), At(cube, 2000), 5);
    }

    [FactWith(Needs.MeasuredData)]
    public void DP_files_have_their_scans_thermometers_and_dispersion() =>
        Assert.All(Directory.GetFiles(Machine.Data("measured/field"), "*.h5", SearchOption.AllDirectories), path =>
        {
            using var tree = Hdf5Tree.TryOpen(path);
            using Cube converted = Cube.Open(path), cube = Cube.Open(Vendor(tree.Root.Attribute("source").Texts[0]));
            Assert.Equal(CubeAssert.Samples(converted), CubeAssert.Samples(cube));
            Assert.Equal(
                converted.Attributes with { OpdStepCm = 1, Time = null, WavenumberPolynomial = null },
                cube.Attributes with { OpdStepCm = 1, Time = null, WavenumberPolynomial = null });
            Assert.All([700.0, 3000, 6300], measured => Assert.Equal(
                measured * 0.79e-4,
                WavenumberScale.Of(cube.Attributes).CyclesPerSample(measured + Math.Pow(10, 0.000183 * measured + 1.1124)), 1e-7));
        });

    /// <summary>The maker averages the scans' magnitudes under a Hann window of 4,096 samples.</summary>
    [FactWith(Needs.MeasuredData)]
    public void DP_scans_give_the_makers_spectrum()
    {
        string path = Vendor("dp102/2013_06_04_1402/2013_06_04_1401.wbb");
        Tool.Run(
            "transform", path, "-o", scratch["s.h5"], "--device", "cpu", "--phase", "magnitude", "--apodization", "hann",
            "--max-opd", 2048 * 0.79e-4, "--fft-length", 32768);
        using Cube ours = Cube.Open(scratch["s.h5"]), theirs = Cube.Open(path + "#spectrum");
        Assert.InRange(Misfit(ours, theirs), 0, 2e-3);
    }

    private static string Vendor(string name) => Machine.Data($"vendor-files/{name}");

    private static double At(Cube cube, double wavenumber) =>
        CubeAssert.Samples(cube)[cube.Channels.Channels.MinBy(channel => Math.Abs(channel.WavenumberPerCm - wavenumber)).Sample];

    /// <summary>The relative RMS difference at the maker's channels, after the best common factor.</summary>
    private static double Misfit(Cube ours, Cube theirs)
    {
        var (values, stored, pixels) = (CubeAssert.Samples(ours), CubeAssert.Samples(theirs), ours.Shape.Pixels);
        double[] axis = Array.ConvertAll(ours.Channels.Channels, channel => channel.WavenumberPerCm);
        (double Ours, double Theirs)[] pairs =
        [
            .. from channel in theirs.Channels.Channels
               let place = (channel.WavenumberPerCm - axis[0]) / (axis[1] - axis[0])
               where place > 0 && place < axis.Length - 1
               from pixel in Enumerable.Range(0, pixels)
               let below = (int)place * pixels + pixel
               select (double.Lerp(values[below], values[below + pixels], place % 1), stored[channel.Sample * pixels + pixel]),
        ];
        Assert.True(pairs.Length > 100);
        double factor = Math.Abs(pairs.Sum(pair => pair.Ours * pair.Theirs)) / pairs.Sum(pair => pair.Ours * pair.Ours);
        return Math.Sqrt(pairs.Sum(pair => Math.Pow(factor * pair.Ours - pair.Theirs, 2)) / pairs.Sum(pair => pair.Theirs * pair.Theirs));
    }
}
