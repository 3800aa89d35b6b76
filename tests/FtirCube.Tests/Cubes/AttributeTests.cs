using FtirCube.Cubes;
using FtirCube.Cubes.Profiles;

namespace FtirCube.Tests.Cubes;

[Collection(nameof(ForeignFiles))]
public sealed class AttributeTests(ForeignFiles files)
{
    [TheoryWith(Needs.H5py)]
    [InlineData("plain")]
    [InlineData("arrays")]
    [InlineData("float32")]
    [InlineData("text")]
    [InlineData("commas")]
    [InlineData("capitals")]
    [InlineData("on-dataset")]
    [InlineData("other-units")]
    public void Every_form_gives_the_same_attributes(string form)
    {
        using var cube = Cube.Open(files[$"attributes/{form}.h5"]);
        Assert.Equal(
            """
            opd_step_cm = 0.00025
            zpd_index = 26
            sweep = "alternating"
            view = "blackbody"
            blackbody_temperature_k = 333.15
            blackbody_emissivity = 0.98
            ambient_temperature_k = 293.15
            instrument_temperature_k = 295
            time = "2026-06-01T12:00:00Z"
            band_per_cm = [700.5, 1400]
            focal_length_mm = 86
            pixel_pitch_mm = 0.03
            optical_axis_yx = [3, 9.5]
            wavenumber_polynomial = [0.5, 1.0001]
            nonlinearity = 1e-06
            saturation_counts = 16383
            """,
            string.Join('\n', ProfileLines.Of(cube.Attributes)),
            ignoreLineEndingDifferences: true);
    }

    [FactWith(Needs.H5py)]
    public void Liquid_nitrogen_is_real_and_blanks_are_unknown()
    {
        using var cube = Cube.Open(files["special/nitrogen.h5"]);
        Assert.Equal(new CubeAttributes { OpdStepCm = 2.5e-4, BlackbodyTemperatureK = 77 }, cube.Attributes);
    }

    [TheoryWith(Needs.H5py)]
    [InlineData("maps", 2 * 19 + 5, 1e-6)]
    [InlineData("huge-attribute", 205, 205)]
    public void Maps_are_read_from_datasets_and_attributes(string name, int pixel, double nonlinearity)
    {
        using var cube = Cube.Open(files[$"special/{name}.h5"]);
        Assert.Equal(nonlinearity, cube.Attributes.Nonlinearity[pixel]);
        Assert.Equal(pixel, Assert.Single(cube.Attributes.BadPixels.Index(), flag => flag.Item).Index);
    }

    [TheoryWith(Needs.H5py)]
    [InlineData("absent", "no such file")]
    [InlineData("cut", "truncated")]
    [InlineData("no_step", "opd_step_cm is missing")]
    [InlineData("step_in_nm", "opd_step_cm is 632.8")]
    [InlineData("celsius", "blackbody_temperature_k is 60, which looks like Celsius, not kelvin")]
    [InlineData("celsius_air", "ambient_temperature_k is 20")]
    [InlineData("kelvin", "ambient_temperature_k is 566.15")]
    [InlineData("percent", "blackbody_emissivity")]
    [InlineData("date", "ISO 8601")]
    [InlineData("sweep", "sweep is 'sideways'")]
    [InlineData("axes", "axes is 'sample,y'")]
    [InlineData("zpd", "zpd_index")]
    [InlineData("thousands", "thousands")]
    [InlineData("microns", "pixel_pitch_mm")]
    [InlineData("map", "nonlinearity has 19 x 7 values")]
    [InlineData("newer", "newer")]
    [InlineData("result", "a result file, not a cube")]
    [InlineData("mislabelled", "ambiguous")]
    [InlineData("square", "ambiguous")]
    [InlineData("complex", "integer or float")]
    [InlineData("scaleoffset", "filter scaleoffset")]
    [InlineData("../plugins/blosc", "filter blosc")]
    [InlineData("vast", "pixels, and the limit")]
    [InlineData("long", "samples in a scan, and the limit")]
    [InlineData("empty", "lower limit")]
    [InlineData("loop", "loop")]
    [InlineData("lost", "'gone.h5', which is missing")]
    [InlineData("fletcher", "Fletcher-32 checksum")]
    [InlineData("gzip", "gzip data are corrupt")]
    public void A_mistake_is_named(string name, string words) =>
        CubeAssert.Refused(Path.GetFullPath(files[$"mistakes/{name}.h5"]), words);

    [Fact]
    public void A_cube_in_memory_is_checked_too()
    {
        static string Refusal(int samples, CubeAttributes attributes) => Assert.Throws<BadInputException>(
            () => Cube.FromMemory<short>(new short[samples], new(1, 8, 1, 2), attributes)).Message;
        Assert.Contains("15 samples", Refusal(15, new() { OpdStepCm = 1e-4 }));
        Assert.Contains("opd_step_cm", Refusal(16, new() { OpdStepCm = double.NaN }));
        Assert.Contains("bad_pixels", Refusal(16, new() { OpdStepCm = 1e-4, BadPixels = [true] }));
    }

    [Fact]
    public void A_version_1_cube_stays_readable()
    {
        using var cube = Cube.Open(ForeignFiles.BesideTests("version-1-cube.h5"));
        Assert.Equal((new CubeShape(1, 8, 1, 2), Sweep.Alternating), (cube.Shape, cube.Attributes.Sweep));
        Assert.Equal([1e-6, 2e-6], cube.Attributes.Nonlinearity);
        Assert.Equal(Enumerable.Range(0, 16).Select(i => (double)i), CubeAssert.Samples(cube));
    }

    [FactWith(Needs.MeasuredData)]
    public void Measured_cubes_open_without_warnings()
    {
        string[] paths = Directory.GetFiles(Machine.Data("measured"), "*.h5", SearchOption.AllDirectories);
        Assert.NotEmpty(paths);
        Assert.All(paths, path =>
        {
            using var cube = Cube.Open(path);
            Assert.Empty(cube.Warnings);
            Assert.True(CubeAssert.Samples(cube).Distinct().Count() > 100);
        });
    }
}
