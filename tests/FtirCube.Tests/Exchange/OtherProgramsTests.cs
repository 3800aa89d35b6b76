using FtirCube.Simulation;

namespace FtirCube.Tests.Exchange;

/// <summary>Every kind of file that the commands write, opened by the programs that users have.</summary>
public sealed class OtherProgramsTests(OtherProgramsTests.Job job) : IClassFixture<OtherProgramsTests.Job>
{
    [TheoryWith(Needs.ExchangeTools)]
    [InlineData("spectra.h5", "spectrum", "y x wavenumber")]
    [InlineData("calibration.h5", "wavenumber", "wavenumber")]
    [InlineData("maps/result.h5", "column", "substance y x")]
    public void Xarray_names_the_dimensions_and_reads_what_h5py_reads(string file, string variable, string dimensions)
    {
        string printed = Machine.Python($$"""
            import h5py, numpy, xarray
            plain, named = h5py.File("{{file}}"), xarray.open_dataset("{{file}}", engine="netcdf4")
            assert plain.attrs["format_version"] == named.attrs["format_version"] >= 1
            assert not any(dimension.startswith("phony") for dimension in named.dims), named.dims
            assert (numpy.diff(named["wavenumber"]) > 0).all()
            for name, values in named.variables.items():
                if values.dtype.kind in "fiu":
                    assert values.attrs["units"], name
                    numpy.testing.assert_array_equal(values, plain[name][()], name)
            print(*named["{{variable}}"].dims)
            """, job.Folder);
        Assert.Equal(dimensions, printed);
    }

    [TheoryWith(Needs.ExchangeTools)]
    [InlineData("spectra.h5")]
    [InlineData("calibration.h5")]
    [InlineData("maps/result.h5")]
    public void H5dump_reads_all_of_it(string file)
    {
        var (code, output, error) = Machine.Run(Machine.Find("h5dump"), [file], job.Folder);

        Assert.Equal((0, ""), (code, error));
        Assert.Contains("DATASET \"wavenumber\"", output);
    }

    [TheoryWith(Needs.ExchangeTools)]
    [InlineData("spectra.h5", "spectrum")]
    [InlineData("maps/result.h5", "radiance")]
    public void Envi_csv_and_jcamp_hold_the_same_spectrum_as_the_hdf5_file(string file, string variable)
    {
        string input = Path.Combine(job.Folder, file), output = Path.Combine(job.Folder, variable);
        Tool.Run("export", input, "-o", output);
        Tool.Run("export", input, "--pixel", "1,2", "-o", output);
        Tool.Run("export", input, "--pixel", "1,2", "--format", "jcamp", "-o", output);

        string printed = Machine.Python($$"""
            import h5py, numpy, spectral
            from numpy.testing import assert_allclose, assert_array_equal
            stored = h5py.File("{{file}}")
            wavenumber, spectrum = stored["wavenumber"][()], stored["{{variable}}"][1, 2]

            image = spectral.open_image("{{variable}}/{{variable}}.hdr")
            assert_array_equal(image.bands.centers, wavenumber)
            assert_array_equal(image.read_pixel(1, 2), spectrum)

            table = numpy.loadtxt("{{variable}}/spectra.csv", delimiter=",", skiprows=1)
            assert_array_equal(table[:, 0], wavenumber)
            assert_array_equal(table[:, 1].astype("f4"), spectrum)

            lines = open("{{variable}}/pixel-y1-x2.jdx").read().splitlines()
            labels = dict(line[2:].split("=", 1) for line in lines if line.startswith("##"))
            rows = [[float(word) for word in line.split()] for line in lines if not line.startswith("##")]
            assert_allclose(numpy.linspace(float(labels["FIRSTX"]), float(labels["LASTX"]), int(labels["NPOINTS"])), wavenumber)
            assert_allclose([row[0] for row in rows], wavenumber[::len(rows[0]) - 1])
            ordinates = numpy.concatenate([row[1:] for row in rows]) * float(labels["YFACTOR"])
            assert_allclose(ordinates, spectrum, rtol=0, atol=1e-8 * abs(spectrum).max())
            print(*image.shape[:2], spectrum.any())
            """, job.Folder);
        Assert.Equal("3 5 True", printed);
    }

    [Fact]
    public void Export_refuses_what_the_file_cannot_give()
    {
        string spectra = Path.Combine(job.Folder, "spectra.h5"), output = Path.Combine(job.Folder, "refused");

        Assert.Contains("not calibrated", Tool.Refusal("export", spectra, "--cloud", "1", "-o", output));
        Assert.Contains(
            "not calibrated", Tool.Refusal("export", spectra, "--pixel", "0,0", "--brightness-temperature", "-o", output));
        Assert.Contains("a calibration file", Tool.Refusal("export", Path.Combine(job.Folder, "calibration.h5"), "-o", output));
    }

    /// <summary>A small blackbody, transformed, calibrated and processed.</summary>
    public sealed class Job : IDisposable
    {
        private readonly Scratch scratch = new();

        public Job()
        {
            var instrument = new InstrumentModel(3, 5) { Samples = 512 };
            instrument.Write(scratch["cold.h5"], Scene.Blackbody(280), new());
            instrument.Write(scratch["hot.h5"], Scene.Blackbody(330), new());
            instrument.Write(scratch["scene.h5"], Scene.Blackbody(305), new());
            Tool.Run("transform", scratch["scene.h5"], "-o", scratch["spectra.h5"]);
            Tool.Run("calibrate", scratch["cold.h5"], scratch["hot.h5"], "-o", scratch["calibration.h5"]);
            Tool.Run(
                "process", scratch["scene.h5"], "--calibration", scratch["calibration.h5"], "--radiance", "-o", scratch["maps"]);
        }

        public string Folder => scratch.Folder;

        public void Dispose() => scratch.Dispose();
    }
}
