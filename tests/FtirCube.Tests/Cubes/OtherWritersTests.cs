using FtirCube.Cubes;

namespace FtirCube.Tests.Cubes;

/// <summary>HDF5 files as MATLAB, LabVIEW, recorders that crash and newer libraries leave them.</summary>
[Collection(nameof(ForeignFiles))]
public sealed class OtherWritersTests(ForeignFiles files) : IDisposable
{
    private static readonly DateTimeOffset Noon = new(2026, 6, 1, 12, 0, 0, TimeSpan.Zero);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Cubes_of_HDF5_2_are_read()
    {
        string[] paths = Directory.GetFiles(ForeignFiles.BesideTests("hdf5-2.0"), "*.h5");
        Assert.Equal(6, paths.Length);
        Assert.All(paths, path =>
        {
            using var cube = Cube.Open(path);
            Assert.Equal(new() { OpdStepCm = 2.5e-4, BandPerCm = (700, 1400), Sweep = Sweep.Backward }, cube.Attributes);
            Assert.Equal(Enumerable.Range(0, 12 * 3 * 5).Select(index => (double)index), CubeAssert.Samples(cube));
            Assert.Empty(cube.Warnings);
        });
    }

    [FactWith(Needs.H5py)]
    public void A_MATLAB_file_is_read_as_its_user_saw_it() => CubeAssert.EachHolds(files.Foreign("matlab"), cube =>
    {
        Assert.Equal((5, 9, true), (cube.Shape.Height, cube.Shape.Width, cube.Attributes.IsBlackbody));
        Assert.Equal(1 * 9 + 7, Assert.Single(cube.Attributes.BadPixels.Index(), flag => flag.Item).Index);
    });

    [FactWith(Needs.H5py)]
    public void What_a_crashed_recorder_wrote_is_read_with_a_warning() => CubeAssert.EachHolds(files.Foreign("short"), cube =>
        Assert.Contains(cube.Name.Contains("unclosed") ? "never closed" : "only the first", Assert.Single(cube.Warnings.Texts())));

    [FactWith(Needs.H5py)]
    public void A_dataset_for_each_frame_or_scan_makes_one_cube() => CubeAssert.EachHolds(files.Foreign("stacks"), cube =>
    {
        Assert.Empty(cube.Warnings);
        Assert.Equal(
            cube.Shape.Scans > 1 ? (Sweep.Alternating, 293.65) : (Sweep.Forward, 0),
            (cube.Attributes.Sweep, Math.Round(cube.Attributes.AmbientTemperatureK ?? 0, 6)));
    });

    [TheoryWith(Needs.H5py)]
    [InlineData("cut", 2, "/interferogram/2 is shorter")]
    [InlineData("gap", 9, "jump after 7")]
    public void A_flaw_in_a_series_is_named(string name, int scans, string words)
    {
        using var cube = Cube.Open(files.Foreign($"series/{name}.h5"));
        Assert.Equal(scans, cube.Shape.Scans);
        Assert.Contains(words, Assert.Single(cube.Warnings.Texts()));
    }

    [FactWith(Needs.H5py)]
    public void A_series_is_drafted_as_a_pattern()
    {
        string draft = Tool.Attempt("info", files.Foreign("series/groups.h5")).Output;
        Assert.Contains("dataset = \"/run1/scan*/data\"", draft);
        using var cube = Open("series/groups.h5", draft);
        CubeAssert.Holds(cube, files.Foreign("series/groups.truth"));
    }

    [FactWith(Needs.H5py)]
    public void A_draft_survives_odd_datasets_and_chooses_keys_by_their_values()
    {
        string draft = Tool.Attempt("info", files.Foreign("odd/cluttered.h5")).Output;
        Assert.Contains("dataset = \"/entry/data\"", draft);
        draft = draft.Replace("# laser_wavenumber", "laser_wavenumber").Replace("# blackbody_temperature_k", "blackbody_temperature_k");
        using var cube = Open("odd/cluttered.h5", draft.Replace("# fringes_per", "fringes_per"));
        Assert.Equal((4 / 15802.78, 333), (cube.Attributes.OpdStepCm, cube.Attributes.BlackbodyTemperatureK));
    }

    [TheoryWith(Needs.H5py)]
    [InlineData("earliest", "BB")]
    [InlineData("latest", "1")]
    public void Arrays_enumerations_and_LabVIEW_times_are_understood(string version, string word)
    {
        using var cube = Open($"odd/attributes-{version}.h5", $"view = {{ from = 'Target', words = {{ {word} = 'blackbody' }} }}");
        Assert.Equal(
            new() { OpdStepCm = 2.5e-4, BandPerCm = (700, 1400), Sweep = Sweep.Backward, IsBlackbody = true, Time = Noon },
            cube.Attributes);
        Assert.Contains("LabVIEW", Assert.Single(cube.Warnings.Texts()));
    }

    [FactWith(Needs.H5py)]
    public void Logs_are_unpacked_and_averaged()
    {
        using var cube = Open("odd/attributes-latest.h5", """
            blackbody_temperature_c = { from = "/log" }
            ambient_temperature_c = [18, 20, 22]
            time = { from = "/clock" }
            """);
        Assert.Equal(333.35, cube.Attributes.BlackbodyTemperatureK.Value, 9);
        Assert.Equal((293.15, Noon), (cube.Attributes.AmbientTemperatureK, cube.Attributes.Time));
        Assert.Contains("ambient_temperature_c is a log from 18 to 22", Assert.Single(cube.Warnings.Texts()));
    }

    [TheoryWith(Needs.H5py)]
    [InlineData("bias", "not IEEE 754")]
    [InlineData("no-scale", "scale_factor is '0'")]
    [InlineData("family0", "one part of a family")]
    [InlineData("latest0", "one part of a family")]
    [InlineData("two-series", "different series")]
    [InlineData("packed-apart", "scale_factor differs")]
    [InlineData("no-axis", "no wavenumber or wavelength")]
    [InlineData("times", "several spectra for each pixel")]
    public void What_is_not_read_is_named(string name, string words) => CubeAssert.Refused(files.Foreign($"unread/{name}.h5"), words);

    [Theory]
    [InlineData("a.nc", "CDF\u0001", "nccopy")]
    [InlineData("a.hdf", "\u000E\u0003\u0013\u0001", "HDF4")]
    [InlineData("a.mat", "MATLAB 5.0 MAT-file", "-v7.3")]
    [InlineData("a.srs", "Spectral Exte File", "OMNIC series")]
    [InlineData("a.h5", "version https://git-lfs", "Git LFS")]
    [InlineData("a.sc", "\0", "raw Telops files")]
    public void Other_formats_are_called_what_they_are(string name, string start, string words)
    {
        File.WriteAllText(scratch[name], start.PadRight(200));
        CubeAssert.Refused(scratch[name], words);
    }

    private Cube Open(string name, string profile)
    {
        File.WriteAllText(scratch["profile.toml"], profile);
        return Cube.Open(files.Foreign(name), scratch["profile.toml"]);
    }
}
