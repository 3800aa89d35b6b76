using System.Text;
using FtirCube.Cubes;
using FtirCube.Cubes.Profiles;

namespace FtirCube.Tests.Cubes;

[Collection(nameof(ForeignFiles))]
public sealed class ProfileTests(ForeignFiles files) : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [FactWith(Needs.H5py)]
    public void The_example_profile_maps_a_foreign_layout()
    {
        using var cube = Cube.Open(files["foreign.h5"], "example-hdf5");
        CubeAssert.Holds(cube, files["foreign.truth"]);
        var expected = new CubeAttributes
        {
            OpdStepCm = 4 * 632.8 / 1e7,
            Sweep = Sweep.Alternating,
            IsBlackbody = true,
            BlackbodyTemperatureK = 333.15,
            AmbientTemperatureK = 293.15,
            Time = new(2026, 6, 1, 12, 0, 0, default),
            FocalLengthMm = 86,
            PixelPitchMm = 0.03,
            OpticalAxis = (127.5 - 16, 159.5 - 200),
        };
        Assert.Equal(expected, cube.Attributes with { BadPixels = null });
        Assert.Equal(1 * 19 + 3, Assert.Single(cube.Attributes.BadPixels.Index(), flag => flag.Item).Index);
    }

    [Fact]
    public void Every_built_in_profile_loads()
    {
        Assert.Contains("morozov-2015", InstrumentProfile.BuiltInNames);
        Assert.All(InstrumentProfile.BuiltInNames, name => Assert.NotNull(InstrumentProfile.Load(name).Entry("format_version")));
        Assert.Contains("morozov-2015", Assert.Throws<BadInputException>(() => InstrumentProfile.Load("morozov")).Message);
    }

    [Fact]
    public void Constants_override_the_cube_and_defaults_do_not()
    {
        var attributes = Read("""
            Laser_Wavelength_nm = 500
            fringes_per_sample = 2
            zpd_index = { default = 1 }
            saturation_counts = { default = 4095 }
            blackbody_temperature_c = -183.15
            time = 2026-06-01T14:00:00+02:00
            """);
        Assert.Equal(
            (1e-4, 4, 4095, 12),
            (attributes.OpdStepCm, attributes.ZpdIndex, attributes.SaturationCounts, attributes.Time?.UtcDateTime.Hour));
        Assert.Equal(90, attributes.BlackbodyTemperatureK.Value, 9);
    }

    [Fact]
    public void Printed_lines_are_read_back()
    {
        var attributes = new CubeAttributes { OpdStepCm = 1e-4 / 3, OpticalAxis = (-0.5, 1e-7), Time = DateTimeOffset.UnixEpoch };
        Assert.Equal(attributes with { ZpdIndex = 4 }, Read(string.Join('\n', ProfileLines.Of(attributes))));
    }

    [Fact]
    public void Maps_of_the_whole_array_are_cut_to_the_window()
    {
        File.WriteAllText(scratch["a 'map'.csv"], "0;1;2;3;4\n5;6;7,5;8;9\n10;11;12;13;14\n");
        var attributes = Read($"origin_yx = [1, 2]\n{ProfileLines.FileLine("nonlinearity", "a 'map'.csv")}");
        Assert.Equal([7.5, 8, 9, 12, 13, 14], attributes.Nonlinearity);
        string before = InstrumentProfile.Load(scratch["profile.toml"]).Fingerprint;
        File.AppendAllText(scratch["a 'map'.csv"], "0;0;0;0;0");
        Assert.NotEqual(before, InstrumentProfile.Load(scratch["profile.toml"]).Fingerprint);
    }

    [Theory]
    [InlineData("# nothing", "empty")]
    [InlineData("focal_lenght_mm = 86", "Did you mean focal_length_mm?")]
    [InlineData("time = { form = 'a' }", "Did you mean from?")]
    [InlineData("[optics]\nfocal_length_mm = 86", "no sections")]
    [InlineData("format_version = 2\nfuture = 1", "newer")]
    [InlineData("\nfocal_length_mm = 18,5", "line 2")]
    [InlineData("zpd_index = 1\nzpd_index = 2", "twice: line 1")]
    [InlineData("zpd_index = 1\nZPD_index = 2", "twice")]
    [InlineData("opd_step_cm = 1e-4\nlaser_wavelength_nm = 632.8", "Remove one")]
    [InlineData("laser_wavelength_nm = 632.8", "fringes_per_sample is missing")]
    [InlineData("laser_wavelength_nm = 15802.78\nfringes_per_sample = 4", "Give it as laser_wavenumber_per_cm")]
    [InlineData("laser_wavenumber_per_cm = 632.8\nfringes_per_sample = 4", "Give it as laser_wavelength_nm")]
    [InlineData("laser_wavelength_nm = 0.6328\nfringes_per_sample = 4", "no reference laser")]
    [InlineData("laser_wavelength_nm = 632.8\nfringes_per_sample = 1266", "such as 0.5 or 4")]
    [InlineData("pixel_angle_mrad = 0.00035", "milliradians")]
    [InlineData("zpd_index = { scale = 2 }", "from")]
    [InlineData("ambient_temperature_k = 20", "kelvin")]
    [InlineData("bad_pixels = [[2, 0]]", "y = 2, x = 0")]
    [InlineData("bad_pixels = [[1, 0], [1]]", "differ")]
    [InlineData("bad_pixels = { file = 'absent.csv' }", "absent.csv")]
    [InlineData("origin_yx = [1, 1]\nfocal_length_mm = 86", "optical_axis_yx")]
    [InlineData("view = { from = 'view', words = { sky = 'scene' } }", "words sky")]
    public void A_faulty_profile_is_refused(string text, string words) =>
        Assert.Contains(words, Assert.Throws<BadInputException>(() => Read(text)).Message);

    [Fact]
    public void Deep_nesting_cannot_overflow_the_stack() => Assert.All(["[", "{a=", "[{a=", "{a.a.a.a="], opening =>
        Assert.Throws<BadInputException>(() => Read("time = " + string.Concat(Enumerable.Repeat(opening, 100_000)))));

    [Fact]
    public void Nor_can_a_long_dotted_key() =>
        Assert.Throws<BadInputException>(() => Read("time" + string.Concat(Enumerable.Repeat(".a", 100_000)) + " = 1"));

    [Fact]
    public void A_name_that_the_cube_lacks_is_reported()
    {
        using var cube = Open("focal_length_mm = { from = 'Focus' }");
        Assert.Contains("no 'Focus'", Assert.Single(cube.Warnings.Texts()));
    }

    [Theory]
    [InlineData("0,0,1\n0,0,0\n")]
    [InlineData("Mask\r\n\r\n0\t0\t255\r\n0\t0\t0")]
    [InlineData("y,x\n0,2\n")]
    [InlineData("X;Y\n2;0\n")]
    [InlineData("y,x,reason\n0,2,dead\n")]
    [InlineData("column row count\n2 0 17\n")]
    [InlineData("0 2\n0 2\n")]
    public void A_mask_is_a_grid_or_a_list(string text)
    {
        File.WriteAllText(scratch["mask.csv"], text, Encoding.Unicode);
        Assert.Equal([false, false, true, false, false, false], PixelMask.Read(scratch["mask.csv"], new(1, 8, 2, 3)));
    }

    [Theory]
    [InlineData("0,0,1\n0,0,0\n0,0,0\n", "3 x 3 values")]
    [InlineData("", "mask.csv")]
    [InlineData("i,j\n0,2\n", "ambiguous")]
    [InlineData("y,x\n0,3\n", "count from 0")]
    public void A_mask_that_does_not_fit_is_refused(string text, string words)
    {
        File.WriteAllText(scratch["mask.csv"], text);
        var error = Assert.Throws<BadInputException>(() => PixelMask.Read(scratch["mask.csv"], new(1, 8, 2, 3)));
        Assert.Contains(words, error.Message);
    }

    [Fact]
    public void A_mask_adds_to_the_bad_pixels_and_takes_over_the_samples()
    {
        File.WriteAllText(scratch["mask.csv"], "y,x\n0,2");
        var cube = Open("bad_pixels = [[1, 0]]").Masked(scratch["mask.csv"]);
        Assert.Equal([false, false, true, true, false, false], cube.Attributes.BadPixels);
        cube.Dispose();
        Assert.Throws<ObjectDisposedException>(() => cube.Samples.Read(0, 0, 1, new byte[512]));
    }

    [FactWith(Needs.H5py)]
    public void A_mask_may_be_in_hdf5() => Assert.All(["foreign.h5", "special/maps.h5"], name =>
        Assert.Equal(2 * 19 + 5, Array.IndexOf(PixelMask.Read(files[name], new(1, 8, 7, 19)), true)));

    private CubeAttributes Read(string profile)
    {
        using var cube = Open(profile);
        return cube.Attributes;
    }

    private Cube Open(string profile)
    {
        var provenance = new Provenance(new Dictionary<string, string>(), new Dictionary<string, string>());
        var attributes = new CubeAttributes { OpdStepCm = 2e-4, ZpdIndex = 4 };
        CubeFile.Write<short>(scratch["cube.h5"], new short[48], new(1, 8, 2, 3), attributes, provenance);
        File.WriteAllText(scratch["profile.toml"], profile, Encoding.Unicode);
        return Cube.Open(scratch["cube.h5"], scratch["profile.toml"]);
    }
}
