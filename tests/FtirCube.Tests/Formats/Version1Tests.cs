using FtirCube.Benchmarking;
using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Results;
using FtirCube.Simulation;
using FtirCube.Spectra;

namespace FtirCube.Tests.Formats;

/// <summary>Files as version 1 wrote them. They are never made anew: users' copies are not either.</summary>
public class Version1Tests
{
    internal static string Stored(string name) => Path.Combine(Machine.Repository, "tests/FtirCube.Tests/Formats/version-1", name);

    [Theory]
    [InlineData("complex.h5")]
    [InlineData("real.h5")]
    public void A_calibration_gives_back_its_hot_blackbody(string name)
    {
        using var lab = new Lab(new InstrumentModel(1, 2), RadiometricCalibration.Open(Stored(name)));
        using var hot = Cube.Open(Stored("cubes/hot.h5"));
        var scene = lab.Measure(hot, Scene.Blackbody(333.15));
        Assert.All(scene.Radiance, pixel => Assert.All(pixel.Zip(scene.Wavenumbers), value =>
            Assert.Equal(333.15, Planck.BrightnessTemperature(value.Second, value.First), 0.01)));
        Assert.Equal([333.15, 283.15], lab.Calibration.Description.Views.Select(view => view.Source.TemperatureK));
    }

    [Fact]
    public void Spectra_can_be_exported()
    {
        using var folder = new Scratch();
        Tool.Run("export", Stored("spectra.h5"), "--pixel", "0,1", "-o", folder.Folder);
        Assert.Equal(1 + 45, File.ReadAllLines(Assert.Single(Directory.GetFiles(folder.Folder))).Length);
    }

    [Fact]
    public void A_line_shape_keeps_its_values()
    {
        // Its drive has a sampling error of 1 um at 0.02 cm, and nothing else.
        var shape = LineShapeFile.Read(Stored("line-shape.h5"));
        Assert.Equal(1e-4, shape.PathErrorCm[Array.FindIndex(shape.OpdCm, opd => opd > 0.0199)], 2e-6);
        Assert.All(shape.Amplitude, amplitude => Assert.Equal(1, amplitude, 1e-9));
    }

    [Fact]
    public void A_profile_keeps_its_meaning()
    {
        using var cube = Cube.Open(Stored("cubes/scene.h5"), Stored("profile.toml"));
        Assert.Equal(4 * 632.8e-7, cube.Attributes.OpdStepCm, 1e-12);
        Assert.Equal((293.15, 18.5), (cube.Attributes.AmbientTemperatureK.Value, cube.Attributes.FocalLengthMm.Value));
    }

    [Fact]
    public void A_benchmark_can_be_compared() =>
        Assert.Equal(new CubeShape(1, 256, 12, 16), BenchmarkFile.Read(Stored("bench.json")).Shape);

    [Fact]
    public void A_campaign_resumes_with_nothing_to_redo()
    {
        using var folder = new Scratch();
        foreach (string file in Directory.GetFiles(Stored(""), "*", SearchOption.AllDirectories))
        {
            string copy = folder[Path.GetRelativePath(Stored(""), file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);

            // A campaign knows its cubes by their time stamps, which git does not keep.
            File.SetLastWriteTimeUtc(copy, new DateTime(2026, 5, 4, 10, 0, 0, DateTimeKind.Utc));
        }
        var summary = Tool.Ask("campaign", folder["cubes"], "-o", folder["campaign"], "--library", folder["ammonia.csv"]);
        Assert.Equal(0, (int)summary["processed"]);
        Assert.Contains("ammonia", File.ReadAllLines(folder["campaign/" + CloudTable.Name])[1]);
    }
}
