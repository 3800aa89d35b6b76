using System.Collections;
using FtirCube.Calibration;
using FtirCube.Campaigns;
using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Flux;
using FtirCube.Processing;
using FtirCube.Reports;
using FtirCube.Results;
using FtirCube.Spectra;
using FtirCube.Substances;

namespace FtirCube.Tests.Library;

/// <summary>What a program gets through the public types is what the command line gives.</summary>
public sealed class ProgramTests(ProgramTests.Simulated cubes) : IClassFixture<ProgramTests.Simulated>, IDisposable
{
    private static readonly SubstanceLibrary Gases = SubstanceLibrary.BuiltIn.Select("ammonia", "sf6");
    private readonly Scratch scratch = new();

    [Fact]
    public void A_result_reads_back_with_every_property()
    {
        using var result = Process(new() { SaveRadiance = true, DistanceM = 300 }, Gases);
        result.Save(scratch["maps"]);
        using var saved = SavedResult.Open(scratch["maps"]);

        Assert.NotEmpty(result.Clouds);
        Assert.All(typeof(SceneResult).GetProperties(), property =>
            AssertAlike(property.GetValue(result), typeof(SavedResult).GetProperty(property.Name).GetValue(saved), property.Name));
        Assert.Equal(result.RadianceAt(3, 5), saved.RadianceAt(3, 5));
        Assert.Throws<ArgumentOutOfRangeException>(() => saved.RadianceAt(0, saved.Width));
        saved.Dispose();
        Assert.Throws<ObjectDisposedException>(() => saved.RadianceAt(3, 5));
    }

    [Fact]
    public void A_report_has_the_files_and_clouds_of_the_command()
    {
        Tool.Run(
            "process", cubes["scene.h5"], "--calibration", cubes["calibration.h5"], "--substances", "ammonia,sf6", "-o", scratch["tool"]);
        using var result = Process(new(), Gases);
        result.SaveWithReport(scratch["program"]);

        Assert.Equal(Files("tool"), Files("program"));
        Assert.Equal(File.ReadAllText(scratch["tool/clouds.csv"]), File.ReadAllText(scratch["program/clouds.csv"]));
        Assert.Contains("--library", File.ReadAllText(scratch["tool/summary.json"]));
        Assert.Contains("SubstanceLibrary.Load", File.ReadAllText(scratch["program/summary.json"]));
        using var saved = SavedResult.Open(scratch["program"]);
        Assert.Contains("ProcessingOptions.SaveRadiance", Assert.Throws<BadInputException>(() => saved.RadianceAt(0, 0)).Message);
    }

    [Fact]
    public void Leak_rates_are_those_of_the_command()
    {
        using var result = Process(new() { DistanceM = 300 }, Gases);
        result.Save(scratch["maps"]);
        var told = Tool.Ask("flux", scratch["maps"], "--wind", 2)["plumes"].AsArray();
        var rates = LeakRates.FromResults([scratch["maps"]], new() { WindMPerS = 2 });

        Assert.NotEmpty(told);
        Assert.Equal(
            told.Select(plume => (double?)plume["rate_kg_per_h"]),
            rates.Plumes.Where(plume => plume.NoRateReason is null).Select(plume => Json.Number(plume.Rates.Single().RateKgPerH)));
        Assert.Contains(LeakRates.FromResults([scratch["maps"]]).Plumes, plume => plume.NoRateReason.Contains("FluxOptions.WindMPerS"));
        Assert.All([0, -1, double.NaN], wind =>
            Assert.Throws<BadInputException>(() => LeakRates.FromResults([scratch["maps"]], new() { WindMPerS = wind })));
    }

    [Fact]
    public void A_transform_gives_the_ratio_of_two_views_and_spares_its_inputs()
    {
        using Cube hot = Cube.Open(cubes["hot.h5"], null), cold = Cube.Open(cubes["cold.h5"], new ReadingOptions());
        var options = new TransformOptions { Spectral = new() { BandPerCm = (900, 1100), Skip = OptionalCorrections.Spikes } };
        using var source = TransformedSpectra.FromCube(hot, scratch["hot.h5"], options);
        using var divided = TransformedSpectra.FromCube(cold, scratch["ratio.h5"], options, background: hot);

        Assert.All(divided.Wavenumbers, wavenumber => Assert.InRange(wavenumber, 900, 1100));
        Assert.Equal(-Math.Log10(divided.SpectrumAt(7, 9)[10] / source.SpectrumAt(7, 9)[10]), divided.AbsorbanceAt(7, 9)[10], 1e-4);
        Assert.Equal((false, true), (source.HasAbsorbance, divided.HasAbsorbance));
        Assert.Throws<BadInputException>(() => source.AbsorbanceAt(0, 0));
        Assert.Contains("overwrite", Assert.Throws<BadInputException>(() => TransformedSpectra.FromCube(hot, cubes["hot.h5"])).Message);
    }

    [Fact]
    public void A_campaign_is_shared_with_the_command_and_gets_its_reports_later()
    {
        Directory.CreateDirectory(scratch["cubes"]);
        Array.ForEach(["cold.h5", "hot.h5", "scene.h5"], name => File.Copy(cubes[name], scratch[$"cubes/{name}"]));
        File.WriteAllText(scratch["cubes/broken.h5"], "no cube");
        var plain = new Campaign(scratch["cubes"], scratch["out"], Gases);

        Assert.Equal(["scene.h5"], plain.Merge().Missing);
        Assert.Equal("broken.h5", Assert.Single(plain.RunShard(0, 1)).Cube);
        Assert.NotEmpty(Assert.Single(plain.Merge().Scenes).Clouds);
        Assert.False(File.Exists(scratch["out/scene/report.html"]));

        var done = new Campaign(scratch["cubes"], scratch["out"], Gases, new CampaignOptions().WithReports()).Run();
        Assert.True(File.Exists(Path.Combine(done.Scenes[0].Folder, "report.html")) && File.Exists(scratch["out/report.html"]));
        Assert.StartsWith(
            "0 scene(s) processed", Tool.Attempt("campaign", scratch["cubes"], "-o", scratch["out"], "--substances", "ammonia,sf6").Output);
    }

    [Fact]
    public void A_result_of_the_first_release_reads_back()
    {
        using var saved = SavedResult.Open(Formats.Version1Tests.Stored("campaign/scene"));

        Assert.Equal(("per-pixel correlation", "ammonia"), (saved.Method, Assert.Single(saved.Clouds).Substance));
        Assert.Equal(saved.Clouds[0].Pixels, saved.Maps[0].Detected.Count(isGas => isGas));
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>Through all public properties. A table keeps seven digits of a number, and three of a probability.</summary>
    private static void AssertAlike(object expected, object actual, string name)
    {
        switch (expected)
        {
            case double number when double.IsFinite(number):
                Assert.True(Math.Abs((double)actual - number) <= 1e-6 * Math.Abs(number) + (name == "Probability" ? 1e-3 : 0), name);
                break;
            case null or string or Enum or DateTimeOffset or IConvertible:
                Assert.True(Equals(expected, actual), $"{name}: {expected} became {actual}.");
                break;
            case IEnumerable items:
                Assert.Equal(items.Cast<object>().Count(), ((IEnumerable)actual).Cast<object>().Count());
                Assert.All(
                    items.Cast<object>().Zip(((IEnumerable)actual).Cast<object>()), pair => AssertAlike(pair.First, pair.Second, name));
                break;
            default:
                Assert.All(
                    expected.GetType().GetProperties(), part => AssertAlike(part.GetValue(expected), part.GetValue(actual), part.Name));
                break;
        }
    }

    private string[] Files(string folder) => [.. Directory.GetFiles(scratch[folder]).Select(Path.GetFileName).Order()];

    private SceneResult Process(ProcessingOptions options, SubstanceLibrary gases)
    {
        using var scene = Cube.Open(cubes["scene.h5"]);
        using var calibration = RadiometricCalibration.Open(cubes["calibration.h5"]);
        return new SceneProcessor(gases, options).Process(scene, calibration);
    }

    public sealed class Simulated : IDisposable
    {
        private readonly Scratch scratch = new();

        public Simulated()
        {
            Tool.Run("simulate", "--size", 48, 60, "--samples", 512, "-o", scratch.Folder);
            Tool.Run("calibrate", this["cold.h5"], this["hot.h5"], "-o", this["calibration.h5"]);
        }

        public string this[string name] => scratch[name];

        public void Dispose() => scratch.Dispose();
    }
}
