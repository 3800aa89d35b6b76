using System.Globalization;
using System.Text.RegularExpressions;
using FtirCube.Hdf5;
using FtirCube.Simulation;

namespace FtirCube.Tests.Commands;

public sealed partial class CommandLineTests : IDisposable
{
    private static readonly InstrumentModel Model = new(2, 3) { Samples = 512 };
    private readonly Scratch folder = new();
    private readonly string cold, hot, scene, calibration;

    public CommandLineTests()
    {
        (cold, hot) = (Model.Write(folder["cold.h5"], Scene.Blackbody(290)), Model.Write(folder["hot.h5"], Scene.Blackbody(340)));
        (scene, calibration) = (Model.Write(folder["scene.h5"], Lab.AmmoniaCell), folder["calibration.h5"]);
        Tool.Run("calibrate", cold, hot, "-o", calibration);
    }

    [Fact]
    public void Two_blackbodies_and_a_scene_give_maps_pictures_and_a_report()
    {
        string table = Tool.Run("process", scene, "--calibration", calibration, "--substances", "ammonia,sf6", "-o", folder["maps"]);
        Assert.Matches(@"ammonia +6 ", table);
        Assert.EndsWith("report.html", table.TrimEnd());
        Assert.All(["calibration.png", "maps/result.h5", "maps/summary.json", "maps/gas-ammonia.png"],
            name => Assert.True(File.Exists(folder[name]), name));
    }

    [Fact]
    public void A_mask_and_skipped_corrections_reach_the_result()
    {
        File.WriteAllText(folder["mask.csv"], "0,1,0\n0,0,0\n");
        var summary = Tool.Ask("process", scene, "--calibration", calibration, "--mask", folder["mask.csv"], "--skip",
            "spikes,frames", "-o", folder["maps"]);
        Assert.Equal(1, (int)summary["unusable_pixels"]);
        Assert.False(summary["off_axis_corrected"].GetValue<bool>());
        var ran = summary["corrections"].AsArray().ToDictionary(record => (string)record["name"], record => (bool)record["ran"]);
        Assert.Equal([false, false, true], [ran["spikes"], ran["frames"], ran["brightness"]]);
    }

    [Fact]
    public void Three_views_report_each_one_left_out()
    {
        var views = Tool.Ask("calibrate", cold, hot, Model.Write(folder["warm.h5"], Scene.Blackbody(315)), "-o",
            calibration)["views"].AsArray();
        Assert.Equal(3, views.Count);
        Assert.All(views, view => Assert.InRange((double)view["left_out_error_k"], -0.1, 0.1));
    }

    [Fact]
    public void An_exported_model_stays_a_model()
    {
        Tool.Run("library", "show", "sf6", "-o", folder["gases/sf6.csv"]);
        var summary = Tool.Ask("process", scene, "--calibration", calibration, "--library", folder["gases"], "-o", folder["maps"]);
        Assert.Equal("modelled", (string)summary["substances"][0]["reference_amount"]);
    }

    [Fact]
    public void The_locale_changes_no_file()
    {
        var usual = CultureInfo.CurrentCulture;
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        comma.NumberFormat.NumberDecimalSeparator = ",";
        List<string> summaries = [];
        foreach (var culture in (CultureInfo[])[comma, usual])
        {
            CultureInfo.CurrentCulture = culture;
            Tool.Run("process", scene, "--calibration", calibration, "--substances", "ammonia", "-o", folder["maps"]);
            summaries.Add(File.ReadAllText(folder["maps/summary.json"]) + File.ReadAllText(folder["maps/clouds.csv"]));
        }
        Assert.Equal(summaries[0], summaries[1]);
    }

    [Fact]
    public void A_mistake_names_its_cause_and_leaves_no_output()
    {
        File.WriteAllBytes(folder["cut.h5"], File.ReadAllBytes(calibration)[..^9000]);
        File.WriteAllText(folder["file"], "");
        object[] process = ["process", scene, "-o", folder["out"], "--calibration"];
        (object[] Arguments, string Cause)[] mistakes =
        [
            ([.. process, folder["cut.h5"]], "truncated"),
            ([.. process, cold], "not a calibration"),
            ([.. process, folder["none.h5"]], "none.h5"),
            ([.. process, calibration, "--calibration", calibration], "same time"),
            ([.. process, calibration, "--substances", "amonia"], "ammonia"),
            ([.. process, calibration, "--memory", "lots"], "no size"),
            ([.. process, calibration, "--memory", "1MB"], "limit"),
            ([.. process, calibration, "--skip", "spike"], "did you mean spikes"),
            ([.. process, calibration, "--distance", -5], "--distance"),
            ([.. process, calibration, "--distance", "300m"], "as a number"),
            (["transform", scene, "-o", folder["out"], "--band", "800,1200"], "--band takes LOW HIGH"),
            ([.. process, calibration, "--air-temperature", 20], "kelvin"),
            (["process", scene, "--calibration", calibration, "-o", folder["file"]], "cannot be written"),
            (["process", scene, "-o", folder["out"]], "--calibration"),
            (["transform", scene, "-o", scene], "overwrite an input"),
            (["transform", scene, "-o", folder["file/out"]], "cannot be written"),
            (["transform", scene, "-o", folder["out"], "--apodization", "haming"], "did you mean hamming"),
            (["calibrate", cold, hot, "-o", hot], "overwrite an input"),
            (["calibrate", cold, hot, "-o", folder["out"], "--smooth", 1], "--smooth"),
        ];
        string[] before = Directory.GetFileSystemEntries(folder.Folder);
        Assert.All(mistakes, mistake => Assert.Contains(mistake.Cause, Tool.Refusal(mistake.Arguments)));
        Assert.Equal(before, Directory.GetFileSystemEntries(folder.Folder));
    }

    [Fact]
    public void A_damaged_calibration_is_refused_or_read_but_never_a_crash()
    {
        byte[] whole = File.ReadAllBytes(calibration);
        var random = new Random(4);
        for (int trial = 0; trial < 150; trial++)
        {
            // The file's description lies at its end.
            byte[] damaged = [.. whole];
            damaged[trial % 2 == 0 ? random.Next(whole.Length) : whole.Length - 1 - random.Next(12_000)] ^= (byte)(1 << random.Next(8));
            File.WriteAllBytes(folder["damaged.h5"], damaged);
            var (code, _, error) = Tool.Attempt(
                "process", scene, "--calibration", folder["damaged.h5"], "--substances", "sf6", "-o", folder["out"]);
            Assert.True(code is 0 or 2, $"Trial {trial}: {error}");
        }
    }

    [Fact]
    public void Every_command_has_an_example_and_the_reference_has_every_option()
    {
        string reference = File.ReadAllText(Path.Combine(Machine.Repository, "docs/reference/commands.md"));
        void Check(string[] path)
        {
            string help = Tool.Run([.. path, "--help"]);
            Assert.Contains($"ftircube {string.Join(' ', path)}", help[help.IndexOf("Example:", StringComparison.Ordinal)..]);
            Assert.All(OptionNames().Matches(help).Select(match => match.Groups[1].Value).Except(["--help"]),
                option => Assert.Contains($"`{option}", reference));
            foreach (Match command in CommandNames().Matches(help.Split("Commands:").ElementAtOrDefault(1)?.Split("Example:")[0] ?? ""))
            {
                Check([.. path, command.Groups[1].Value]);
            }
        }
        Check([]);
    }

    [Fact]
    public void Spectra_are_written_with_their_settings()
    {
        Tool.Run("transform", scene, "-o", folder["spectra.h5"], "--apodization", "happ-genzel", "--band", 800, 1200, "--fft-length", 2048);
        using var spectra = Hdf5Input.Open(folder["spectra.h5"], FtirCube.Spectra.SpectraFile.Format);
        double[] wavenumbers = spectra.Read<double>("wavenumber");
        Assert.Equal(1 / (2048 * Model.OpdStepCm), wavenumbers[1] - wavenumbers[0], 1e-9);
        Assert.Equal([2, 3, wavenumbers.Length], spectra.Shape("spectrum_imaginary"));
        Assert.Equal("hamming", spectra.Provenance.Settings["apodization"]);
    }

    public void Dispose() => folder.Dispose();

    [GeneratedRegex(@"(?m)^  (?:-\w, )?(--[a-z-]+)")]
    private static partial Regex OptionNames();

    [GeneratedRegex(@"(?m)^  ([a-z-]+) ")]
    private static partial Regex CommandNames();
}
