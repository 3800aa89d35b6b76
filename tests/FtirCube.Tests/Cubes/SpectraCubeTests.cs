using System.Runtime.InteropServices;
using CsCheck;
using FtirCube.Cubes;
using FtirCube.Cubes.Channels;
using FtirCube.Hdf5;
using FtirCube.Spectra;
using static System.FormattableString;

namespace FtirCube.Tests.Cubes;

[Collection(nameof(ForeignFiles))]
public sealed class SpectraCubeTests(ForeignFiles files) : IDisposable
{
    private static readonly double[] Micrometres = [.. Enumerable.Range(0, 20).Select(channel => 8 + channel * (0.2 + channel / 1000.0))];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>The last number is what 1 in that unit makes in mW/(m2 sr cm-1), at 10 um, where 1 cm-1 is 0.01 um.</summary>
    [Theory]
    [InlineData("mW/(m2 sr cm-1)|mW m-2 sr-1 (cm-1)-1|mW/m^2/sr/cm^-1|mW m-2 sr-1 cm|mW/(m**2 sr 1/cm)|mW/m2.sr.cm-1|RU", 1)]
    [InlineData("milliwatts per m2 per steradian per wavenumber|1e-3 W/(m2 sr cm-1)|10^-7 W/(cm2*sr*cm-1)|mW (m2 sr cm-1)-1", 1)]
    [InlineData("W/(m2 sr cm-1)|[W/m²/sr/cm⁻¹]|W/(m^2 sr cm^(-1))|W/sr/m2/(cm-1)", 1e3)]
    [InlineData("W/(cm2 sr cm-1)|W cm-1 sr-1", 1e7)]
    [InlineData("W/(m2 sr m-1)|W m-2 sr-1 m|W m-1 sr-1|W/m2/sr/m-1", 1e5)]
    [InlineData("W/(m2 sr um)|W m-2 sr-1 µm-1|Watts/m^2/micron/steradian|W/(m2-sr-micrometer)|mW/(m2 sr nm)", 10)]
    [InlineData("microflick|microflicks|uW/(cm2 sr um)|µflick", 0.1)]
    [InlineData("uW/cm2/sr/nm|μW cm-2 nm-1 sr-1", 100)]
    [InlineData("W/(m2 sr m)|W m-3 sr-1", 1e-5)]
    public void Units_are_read_however_they_are_typed(string spellings, double gain) =>
        Assert.All(spellings.Split('|'), name => Assert.Equal(1, SpectralUnit.Parse(name)?.Gain(1000) / gain ?? 0, 9));

    [Fact]
    public void What_is_no_spectral_radiance_is_no_unit() =>
        Assert.All(["", "1", "W/m2", "W/(m2 sr)", "W/(m2 um)", "W/(m2 sr Hz)", "ph/(s m2 sr um)", "W/(m2 sr um) x 100"], name =>
            Assert.Null(SpectralUnit.Parse(name)));

    [Fact]
    public void Any_jumble_is_a_unit_or_none()
    {
        string[] parts = ["W", "m", "m2", "cm", "um", "sr", "/", "(", ")", "-", "1", "2", "3", " ", "."];
        Gen.Int[0, parts.Length - 1].Array[0, 12].Seeded().Sample(
            picks => SpectralUnit.Parse("W/" + string.Concat(picks.Select(pick => parts[pick]))) is null or { Factor: > 0 },
            iter: 3000, threads: 1);
    }

    [TheoryWith(Needs.H5py)]
    [InlineData("plain.h5")]
    [InlineData("nanometres.h5")]
    [InlineData("celsius.h5")]
    [InlineData("foreign.h5#/data/rad")]
    public void Every_form_gives_the_same_radiance(string name)
    {
        using var cube = Cube.Open(files.Foreign($"spectra/{name}"));
        Assert.Equal((CubeContent.Radiance, new CubeShape(1, 31, 5, 9), double.NaN), (cube.Content, cube.Shape, cube.Attributes.OpdStepCm));
        Assert.All(cube.Channels.Channels.Index(), channel => Assert.Equal(800 + 15 * channel.Index, channel.Item.WavenumberPerCm, 9));
        Assert.All(Kelvin(cube, pixel: 0), kelvin => Assert.Equal(310, kelvin, 3));
        Assert.All(Kelvin(cube, pixel: 44), kelvin => Assert.Equal(300, kelvin, 3));
    }

    [FactWith(Needs.H5py)]
    public void What_a_file_states_is_kept_and_shown()
    {
        using Cube plain = Cube.Open(files.Foreign("spectra/plain.h5")), other = Cube.Open(files.Foreign("spectra/nanometres.h5"));
        Assert.Equal((new Window(Apodization.Hamming, 0.25), 0.35), (plain.Channels.Response.Window, plain.Attributes.PixelAngleMrad));
        Assert.Equal(0.9 / 4, other.Channels.Response.Window.MaxOpdCm);
        var info = Tool.Ask("info", files.Foreign("spectra/percent.h5"));
        Assert.Equal(
            ("spectra", "transmittance", "y,wavenumber"),
            ((string)info["content"], (string)info["spectra"]["quantity"], (string)info["storage"]["axes"]));
        File.WriteAllText(scratch["draft.toml"], Tool.Attempt("info", files.Foreign("spectra/foreign.h5")).Output);
        using var drafted = Cube.Open(files.Foreign("spectra/foreign.h5"), scratch["draft.toml"]);
        Assert.Equal(310, Kelvin(drafted, pixel: 0)[0], 3);
    }

    [Fact]
    public void An_envi_cube_has_gains_bad_bands_ignored_values_and_widths()
    {
        double[] gains = [.. Micrometres.Select(micrometres => micrometres / 1000)], offsets = [.. Micrometres.Select(value => -value)];
        double Packed(int channel) => (Microflicks(channel) - offsets[channel]) / gains[channel];
        string path = WriteEnvi(
            (channel, pixel) => channel == 7 || (pixel, channel) == (2, 0) ? -9999 : Packed(channel),
            $"data gain values = {List(gains)}", $"data offset values = {List(offsets)}", "data ignore value = -9999",
            "bbl = {1,1,1,0,1,1,1,1,1,\n1,1,1,1,1,1,1,1,1,\n1,1}", $"fwhm = {List(Micrometres.Select(_ => 0.2))}");
        using var cube = Cube.Open(path, new ReadingOptions { RadianceUnit = "microflick" });
        Assert.Equal(Enumerable.Range(0, 20).Except([3, 7]).Reverse(), cube.Channels.Channels.Select(channel => channel.Sample));
        Assert.All(Kelvin(cube, pixel: 1), kelvin => Assert.Equal(300, kelvin, 3));
        Assert.Equal(double.NaN, Kelvin(cube, pixel: 2)[^1]);
        Assert.Equal(1e4 / 7.9 - 1e4 / 8.1, cube.Channels.Response.WidthsPerCm[^1], tolerance: 0.01);
        Assert.Contains("1 channel(s) hold no values", Assert.Single(cube.Warnings.Texts()));
        Assert.Equal(["a.radiance.hdr"], CubeAssert.CubesIn(scratch.Folder));
    }

    [Theory]
    [InlineData(1, "", "names no unit for its spectra. The values look like microflick, which gives a brightness temperature of 300 K.")]
    [InlineData(1, "data units = furlongs", "'furlongs', is unknown")]
    [InlineData(1, "data units = W/(m2 sr um)", "cannot be right. The values look like microflick")]
    [InlineData(1, "data units = mW/(m2 sr cm-1)", "cannot be right. The values look like microflick")]
    [InlineData(0.01, "data units = microflick", "cannot be right. The values look like W/(m2 sr um)")]
    [InlineData(0.01, "data units = mW/(m2 sr cm-1)", "look like W/(m2 sr um)")]
    public void A_missing_or_impossible_unit_is_refused_until_it_is_given(double scale, string field, string words)
    {
        string path = WriteEnvi((channel, _) => scale * Microflicks(channel), field);
        CubeAssert.Refused(path, words);
        using var cube = Cube.Open(path, new ReadingOptions { RadianceUnit = scale == 1 ? "microflick" : "W/(m2 sr um)" });
        Assert.Equal(300, Kelvin(cube, pixel: 0)[0], 3);
    }

    [Theory]
    [InlineData(185)]
    [InlineData(600)]
    [InlineData(1300)]
    public void A_scene_may_really_be_cold_or_hot(double kelvin)
    {
        using var cube = Cube.Open(WriteEnvi((channel, _) => Microflicks(channel, kelvin), "data units = microflick"));
        Assert.Equal(kelvin, Kelvin(cube, pixel: 0)[0], 2);
    }

    [Fact]
    public void A_profile_can_insist_on_a_unit_and_info_needs_none()
    {
        string path = WriteEnvi((channel, _) => Microflicks(channel, 2500));
        File.WriteAllText(scratch["flame.toml"], "units = 'microflick'");
        using var cube = Cube.Open(path, scratch["flame.toml"]);
        Assert.Equal(2500, Kelvin(cube, pixel: 0)[0], 2);
        Assert.Contains("--radiance-unit", (string)Tool.Ask("info", path)["warnings"][0]);
    }

    [Theory]
    [InlineData("Micrometers", "Wavenumber", "not infrared")]
    [InlineData("Micrometers", "GHz", "unknown unit 'GHz'")]
    [InlineData("{8, ", "{", "20 channels, but 19 values")]
    public void A_faulty_axis_is_refused(string right, string wrong, string words)
    {
        string path = WriteEnvi((channel, _) => Microflicks(channel), "data units = microflick"), header = scratch["a.radiance.hdr"];
        File.WriteAllText(header, File.ReadAllText(header).Replace(right, wrong, StringComparison.Ordinal));
        CubeAssert.Refused(path, words);
    }

    [Theory]
    [InlineData("Formats/version-1/spectra.h5", "spectrum", null)]
    [InlineData("Results/version-1/result.h5", "radiance", 293.0)]
    public void Our_outputs_and_their_exports_are_cubes(string name, string variable, double? airK)
    {
        string path = scratch["ours.h5"];
        File.Copy(Path.Combine(Machine.Repository, "tests/FtirCube.Tests", name), path);
        using (var input = Hdf5Input.Open(path, new(Hdf5Input.KindOf(path), 1)))
        {
            Tool.Run("export", path, "--format", "envi", "-o", scratch["envi"]);
            foreach (string file in (string[])[path, scratch[$"envi/{variable}.hdr"]])
            {
                // The instrument's profile describes its raw files, and must not disturb.
                using var cube = Cube.Open(file, "example-raw");
                Assert.Equal(input.Read<double>("wavenumber"), cube.Channels.Channels.Select(channel => channel.WavenumberPerCm));
                Assert.Equal(input.Read<float>(variable)[1], CubeAssert.Samples(cube)[cube.Shape.Pixels]);
                Assert.Equal(
                    new Window(Apodization.NortonBeerMedium, input.Attributes.Number("max_opd_cm")), cube.Channels.Response.Window);
                Assert.Equal((airK, 86), (cube.Attributes.AmbientTemperatureK, cube.Attributes.FocalLengthMm));
            }
        }
        Assert.All(Directory.GetFiles(scratch["envi"]).Append(path), file => Assert.True(CubeFile.IsOurOutput(file)));
        CubeAssert.Refused(scratch["envi/quality.hdr"], "an export of quality, not a cube");
    }

    [Fact]
    public void The_quality_of_our_spectra_carries_over()
    {
        PixelQuality[] flags = [PixelQuality.SpikeRepaired, PixelQuality.DoNotUse | PixelQuality.Dead];
        Dictionary<string, string> none = [];
        using (var output = new Hdf5Output(scratch["s.h5"], CubeFile.SpectraFormat, new(none, none)))
        {
            output.AddDimension("y", 1);
            output.AddDimension("x", 2);
            output.AddCoordinate("wavenumber", Array.ConvertAll(Micrometres, value => 100 * value), "cm-1");
            Array.ForEach(["spectrum", "absorbance", "transmittance"], name => output.Reserve<float>(name, "1", "y", "x", "wavenumber"));
            output.WriteQuality(flags);
            output.Commit();
        }
        using Cube cube = Cube.Open(scratch["s.h5"]), beam = Cube.Open(scratch["s.h5#spectrum"]);
        Assert.Equal((StoredQuantity.Transmittance, StoredQuantity.Signal), (cube.Channels.Quantity, beam.Channels.Quantity));
        Assert.Equal(flags, cube.StoredQuality.Select(bits => (PixelQuality)bits));
        Assert.Equal([false, true], cube.Attributes.BadPixels);
    }

    [Theory]
    [InlineData("UTM, 1, 1, 500000, 4000000, 2, 4, 33, North, WGS-84, units=Meters", 32633, "m", 500_005, 3_999_994)]
    [InlineData("UTM, 3.5, 2.5, 500000, 4000000, 2, 4, 11, South, WGS-84, rotation=30", 32711, "m", 500_000, 4_000_000)]
    [InlineData("UTM, 1, 1, 500000, 4000000, 2, 2, 11, North, North America 1983, rotation = 90", 26911, "m", 500_003, 4_000_005)]
    [InlineData("UTM, 1, 1, 500000, 4000000, 2, 2, 11, North, WGS-84, rotation=180", 32611, "m", 500_005, 4_000_003)]
    [InlineData("Geographic Lat/Lon, 1.5, 1.5, 15, 38, 0.5, 0.25, WGS-84", 4326, "degree", 16, 37.75)]
    public void Map_info_places_the_pixels(string info, int epsg, string unit, double east, double north)
    {
        using var cube = Cube.Open(WriteEnvi((_, _) => 300, "data units = K", $"map info = {{{info}}}"));
        var (x, y) = cube.Georeference.ToMap(y: 1, x: 2);
        Assert.Equal((epsg, unit, east, north), (cube.Georeference.Epsg, cube.Georeference.Unit, Math.Round(x, 6), Math.Round(y, 6)));
    }

    [Fact]
    public void Well_known_text_names_the_system_and_faulty_map_info_only_warns()
    {
        const string Wkt = """PROJCS["a",GEOGCS["b",AUTHORITY["EPSG","4258"]],UNIT["metre",1],AUTHORITY["EPSG","3035"]]""";
        string[] fields = ["data units = K", $"coordinate system string = {{{Wkt}}}"];
        using (var cube = Cube.Open(WriteEnvi((_, _) => 300, [.. fields, "map info = {Lambert, 1, 1, 0, 0, 1, 1}"])))
        {
            Assert.Equal((3035, Wkt), (cube.Georeference.Epsg, cube.Georeference.Wkt));
        }
        using var faulty = Cube.Open(WriteEnvi((_, _) => 300, [.. fields, "map info = {UTM, 1, 1}"]));
        Assert.Null(faulty.Georeference);
        Assert.Contains("no place on a map", Assert.Single(faulty.Warnings.Texts()));
    }

    [FactWith(Needs.ExchangeTools)]
    public void A_netCDF_cube_keeps_its_grid_mapping_and_widths()
    {
        using var cube = Cube.Open(Path.Combine(files.Exchange, "mapped.nc"));
        Assert.Empty(cube.Warnings);
        Assert.Equal([500_000, 10, 0, 4_001_000, 0, -10], cube.Georeference.Transform);
        Assert.Equal((32633, "m", new CubeShape(1, 21, 19, 17)), (cube.Georeference.Epsg, cube.Georeference.Unit, cube.Shape));
        Assert.Equal(20, cube.Channels.Response.WidthsPerCm[10], 6);
        CubeAssert.Refused(Path.Combine(files.Exchange, "classic.nc"), "netCDF-3");
    }

    /// <summary>Planck's law per wavelength, from the constants in its own units.</summary>
    private static double Microflicks(int channel, double kelvin = 300) =>
        1.191042972e10 / Math.Pow(Micrometres[channel], 5) / (Math.Exp(14387.76877 / (Micrometres[channel] * kelvin)) - 1);

    private static string List(IEnumerable<double> values) => $"{{{string.Join(", ", values.Select(value => Invariant($"{value}")))}}}";

    private static double[] Kelvin(Cube cube, int pixel)
    {
        double[] stored = CubeAssert.Samples(cube);
        return Array.ConvertAll(cube.Channels.Channels, channel =>
        {
            double value = stored[channel.Sample * cube.Shape.Pixels + pixel] * channel.Gain + channel.Offset;
            return cube.Channels.Quantity == StoredQuantity.Radiance ? Planck.BrightnessTemperature(channel.WavenumberPerCm, value) : value;
        });
    }

    /// <summary>Two rows of three pixels, named as Telops's software does it.</summary>
    private string WriteEnvi(Func<int, int, double> valueOf, params string[] fields)
    {
        float[] values = [.. Enumerable.Range(0, 6 * Micrometres.Length).Select(i => (float)valueOf(i / 6, i % 6))];
        File.WriteAllBytes(scratch["a.radiance.sc"], MemoryMarshal.AsBytes(values.AsSpan()));
        File.WriteAllLines(scratch["a.radiance.hdr"],
        [
            "ENVI", "samples = 3", "lines = 2", $"bands = {Micrometres.Length}", "data type = 4", "interleave = bsq", "byte order = 0",
            "wavelength units = Micrometers", $"wavelength = {List(Micrometres)}", .. fields,
        ]);
        return scratch["a.radiance.sc"];
    }
}
