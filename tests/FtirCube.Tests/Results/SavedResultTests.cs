using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using FtirCube.Campaigns.Records;
using FtirCube.Cubes;
using FtirCube.Hdf5;
using FtirCube.Results;
using FtirCube.Tests.Cubes;

namespace FtirCube.Tests.Results;

public sealed class SavedResultTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly MadeUpScene scene = new(4, 7) { DistanceM = 200, KeepRadiance = true };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_result_reads_back_with_the_same_clouds()
    {
        using var result = Save(scene);
        using var stored = ResultReader.Open(scratch.Folder);

        Assert.Equal(new Frame(4, 7, new(0.001, 1.5, 3)), stored.Frame);
        Assert.Equal(scene.Time, stored.Time);
        Assert.Equal(result.Clouds, stored.ReadRegions().Select(region => region.Measure(stored.DistanceM, airK: 293)));
        Assert.Equal(CloudTable.ToJson(result.Clouds).ToJsonString(), CloudTable.ToJson(stored.ReadClouds()).ToJsonString());
        Assert.Equal(result.Maps[1].CannotSee, stored.ReadMap(1).CannotSee);
    }

    [Fact]
    public void Unidentified_features_read_back_without_the_summary()
    {
        using var result = Save(scene);
        File.Delete(scratch[SummaryFile.Name]);
        using var saved = SavedResult.Open(scratch.Folder);

        var feature = Assert.Single(saved.Unidentified);
        Assert.Equal((4, 1, 2), (feature.Pixels, feature.CentroidY, feature.CentroidX));
    }

    [Fact]
    public void Radiance_longer_than_one_run_keeps_its_order()
    {
        using var result = Save(new(230, 231) { KeepRadiance = true });
        using var stored = Hdf5Input.Open(scratch["result.h5"], ResultFile.Format);
        float[] spectra = stored.Read<float>("radiance", 230, 231, MadeUpScene.Channels);

        Assert.True(spectra.Select((value, index) => value == index).All(same => same));
    }

    [FactWith(Needs.H5py)]
    public void Python_finds_the_documented_datasets()
    {
        using var result = Save(scene);
        string printed = Machine.Python(
            """
            import h5py
            f = h5py.File("result.h5")
            assert all("units" in item.attrs for item in f.values())
            assert f["column"].shape == f["cannot_see"].shape == (2, 4, 7) and f["radiance"].shape == (4, 7, 5)
            print(f["substance"][1].decode(), f["detected"].dtype, f["quality"].dtype, f["quality"][0, 0], f["column"][0, 2, 3],
                  f["radiance_imaginary"][1, 0, 2], f["cannot_see"][:].sum(), f.attrs["time"], *f.attrs["corrections"])
            """, scratch.Folder);

        Assert.Equal("=sf6, pure uint8 uint16 3 6.0 -37.0 4 2026-06-01T12:00:00Z spikes", printed);
    }

    [Fact]
    public void The_summary_is_plain_json_even_where_numbers_are_not_finite()
    {
        using var result = Save(scene with { Geometry = null });
        var summary = JsonNode.Parse(File.ReadAllText(scratch["summary.json"]));

        Assert.Equal(1, (int)summary["format_version"]);
        Assert.Equal("cpu", (string)summary["device"]["backend"]);
        Assert.Equal("cube", (string)summary["air_temperature_source"]);
        Assert.False((bool)summary["off_axis_corrected"]);
        Assert.Equal(1, (int)summary["unusable_pixels"]);
        Assert.Null(summary["unidentified"][0]["peak_per_cm"]);
        Assert.Null(summary["unidentified"][0]["confidence_sigma"]);
        Assert.Equal("é \"1\".h5", (string)summary["provenance"]["inputs"]["cube"]);
        Assert.Equal(
            ["ammonia", "=sf6, pure"], summary["clouds"].AsArray().Select(cloud => CloudTable.FromJson(cloud).Substance));
    }

    [Fact]
    public void The_table_keeps_a_name_as_text()
    {
        using var result = Save(scene);
        string[] lines = File.ReadAllLines(scratch["clouds.csv"]);

        Assert.StartsWith("cloud,substance,pixels,centroid_y,centroid_x,", lines[0]);
        Assert.StartsWith("2,\"'=sf6, pure\",1,1,5,", lines[2]);
    }

    [Fact]
    public void A_save_that_fails_leaves_no_old_result_beside_a_new_summary()
    {
        using var result = Save(scene);
        File.Delete(scratch["clouds.csv"]);
        Directory.CreateDirectory(scratch["clouds.csv"]);

        Assert.Throws<BadInputException>(() => result.Save(scratch.Folder));
        Assert.Equal([scratch["summary.json"]], Directory.GetFiles(scratch.Folder));
    }

    [Theory]
    [InlineData("max_opd_cm = 0.1\napodization = hann", false)]
    [InlineData("max_opd_cm = 0.1\napodization = hann", true)]
    [InlineData("resolution_per_cm = 20", false, 0.05)]
    [InlineData("resolution_per_cm = 20", true, 0.05)]
    public void A_result_with_its_spectra_reopens_whole_as_a_cube(string lineShape, bool inTransmission, double unevenness = 0)
    {
        double Wavenumber(int channel) => 800 + channel * (10 + unevenness * channel);
        var random = new Random(0);
        float[] values = [.. Enumerable.Range(0, 40 * 6)
            .Select(index => (float)(Planck.Radiance(Wavenumber(index / 6), 300) + 0.1 * random.NextDouble()))];
        File.WriteAllBytes(scratch["a.img"], MemoryMarshal.AsBytes(values.AsSpan()));
        File.WriteAllLines(scratch["a.hdr"],
        [
            "ENVI", "samples = 3", "lines = 2", "bands = 40", "data type = 4", "interleave = bsq", "byte order = 0", lineShape,
            "data units = mW/(m2 sr cm-1)", "wavelength units = Wavenumber", "ambient_temperature_k = 290", "pixel_angle_mrad = 0.25",
            $"wavelength = {{{string.Join(',', Enumerable.Range(0, 40).Select(channel => Names.Of(Wavenumber(channel))))}}}",
            "acquisition time = 2026-06-01T12:00:00Z", "map info = {UTM, 1, 1, 500000, 4000000, 2, 3, 33, North, WGS-84}",
        ]);
        var summary = Tool.Ask(
            "process", scratch["a.hdr"], "--radiance", $"--transmission={inTransmission}", "--substances", "ammonia", "-o", scratch["out"]);
        using Cube before = Cube.Open(scratch["a.hdr"]), after = Cube.Open(scratch["out/result.h5"]);
        using var file = Hdf5Input.Open(scratch["out/result.h5"], ResultFile.Format);

        Assert.Equal(before.Attributes with { BadPixels = null }, after.Attributes with { BadPixels = null });
        Assert.Equal(before.Georeference, after.Georeference with { Wkt = null });
        Assert.Equivalent(before.Channels.Response, after.Channels.Response);
        Assert.Equal(inTransmission ? CubeContent.Spectra : CubeContent.Radiance, after.Content);
        Assert.Equal((inTransmission, inTransmission), ((bool)summary["transmission"], file.Has("source_level")));
        Assert.All(file.Read<float>(inTransmission ? "source_level" : "background_temperature", 2, 3), level => Assert.True(level > 0));
        Assert.False(file.Has("radiance_imaginary"));
        Tool.Run("export", scratch["out"], "-o", scratch["envi"]);
        Assert.Equal(inTransmission, File.Exists(scratch["envi/source_level.img"]) && !File.Exists(scratch["envi/thermal_contrast.img"]));
    }

    [Fact]
    public void A_version_1_folder_stays_readable()
    {
        string parent = ForeignFiles.BesideTests("../Results");
        using var stored = ResultReader.Open(Path.Combine(parent, "version-1"));
        var entry = new WorkRecords(new(parent)).Read("version-1");

        Assert.True(stored is { Height: 2, Width: 3, Substances: ["ammonia"], HasSpectra: true });
        Assert.Equal(1.503712e-4, stored.ReadClouds().Single().MassKg.Value, 1e-9);
        Assert.True(entry is { Cube: "scene.h5", Clouds: [{ Pixels: 6, MassKg: 1.503712e-4 }] });
    }

    private SceneResult Save(MadeUpScene from)
    {
        var second = from.Gas("=sf6, pure", (y, x) => (y, x) == (1, 5) ? 2 : 0);
        second.CannotSee = [.. Enumerable.Range(0, from.Height * from.Width).Select(pixel => pixel % from.Width == 0)];
        var result = from.With(from.Gas("ammonia", (y, x) => y * x), second);
        result.Save(scratch.Folder);
        return result;
    }
}
