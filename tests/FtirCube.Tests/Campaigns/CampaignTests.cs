using System.Reflection;
using System.Text.Json.Nodes;
using FtirCube.Calibration;
using FtirCube.Campaigns;
using FtirCube.Campaigns.Merging;
using FtirCube.Hdf5;
using FtirCube.Simulation;
using FtirCube.Spectra;

namespace FtirCube.Tests.Campaigns;

public class CampaignTests
{
    [Fact]
    public void A_folder_as_people_have_it_is_processed_past_a_broken_cube()
    {
        using var campaign = new SmallCampaign(scenes: 0);
        campaign.AddScene("b/x.h5", minute: 2, columnPpmM: 200);
        campaign.AddScene("a/x.h5", minute: 3, columnPpmM: 50);
        campaign.Add("=clear.h5", Scene.Uniform(wavenumber => Planck.Radiance(wavenumber, 320)), minute: 4);
        campaign.AddScene("report.html.h5", minute: 5);
        File.WriteAllBytes(campaign["cubes/broken.h5"], File.ReadAllBytes(campaign["cubes/hot.h5"])[..9000]);
        File.WriteAllText(campaign["cubes/._cold.h5"], "what macOS leaves behind");
        File.WriteAllText(campaign["cubes/notes.txt"], "windy");
        Tool.Run("calibrate", campaign["cubes/cold.h5"], campaign["cubes/hot.h5"], "-o", campaign["cubes/mine.h5"]);
        var inputs = Directory.GetFiles(campaign.Input, "*", SearchOption.AllDirectories)
            .ToDictionary(path => path, File.GetLastWriteTimeUtc);

        var (first, error) = campaign.RunWithFailures("cubes/out");
        var (second, _) = campaign.RunWithFailures("cubes/out");

        Assert.Matches("broken.h5.*truncated", error);
        Assert.Equal(["broken.h5"], Column(second["failures"], "cube"));
        Assert.Equal((4, 0), ((int)first["processed"], (int)second["processed"]));
        Assert.Equal(["b/x.h5", "a/x.h5", "=clear.h5", "report.html.h5"], Column(second["scenes"], "cube"));
        Assert.All(inputs, input => Assert.Equal(input.Value, File.GetLastWriteTimeUtc(input.Key)));
        Assert.True(File.Exists(campaign["cubes/out/report.html"]));
        var cubesWithClouds = File.ReadLines(campaign["cubes/out/clouds.csv"]).Select(line => line.Split(',')[1]);
        Assert.Equal(["cube", "b/x.h5", "a/x.h5", "report.html.h5"], cubesWithClouds);
        using var view = Hdf5Input.Open(campaign["cubes/out/maps/view-1.h5"], CampaignFiles.ViewFormat);
        Assert.All(view.Read<float>("seen_fraction", 1, 3, 5), fraction => Assert.Equal(0.75, fraction));
        Assert.All(view.Read<float>("peak_column", 1, 3, 5), column => Assert.InRange(column, 170, 230));
    }

    [Fact]
    public void Only_what_changed_is_done_again()
    {
        using var campaign = new SmallCampaign(scenes: 3);
        int Processed(params string[] options) => (int)campaign.Run("out", options)["processed"];
        string[] Calibrations() => Directory.GetFiles(campaign["out/calibrations"], "*.h5", SearchOption.AllDirectories);
        Assert.Equal(3, Processed());
        var calibrated = File.GetLastWriteTimeUtc(Assert.Single(Calibrations()));

        campaign.AddScene("s1.h5", minute: 3, columnPpmM: 20);
        Directory.Delete(campaign["out/s2"], recursive: true);
        Assert.Equal(2, Processed());
        Assert.Equal(0, Processed("--memory", "1GB"));
        Assert.Equal(3, Processed("--substances", "ammonia,sf6"));
        Assert.Equal(3, Processed("--distance", "100"));
        Assert.Equal(3, Processed());
        Assert.Equal(calibrated, File.GetLastWriteTimeUtc(Assert.Single(Calibrations())));

        campaign.AddBlackbodies("late ", minute: 10);
        campaign.AddScene("s3.h5", minute: 12);
        Assert.Equal(4, Processed());
        Assert.Equal(0.25,
            double.Parse((string)campaign.Summary("out/s1")["provenance"]["settings"]["later-calibration-share"], null), 1e-6);
        File.SetLastWriteTimeUtc(campaign["cubes/hot.h5"], DateTime.UnixEpoch);
        Assert.Equal(3, Processed());
        Assert.Equal(4, Processed("--apodization", "hann"));
    }

    [Fact]
    public void Every_option_of_a_calibration_is_in_its_key()
    {
        string[] counted =
        [
            "Method", "Spectral", "SmoothingPerCm", "Compute", "PhaseDegree",
            "Apodization", "MaxOpdCm", "FftLength", "BandPerCm", "Distortion", "LineShapeMaxGain", "Corrections",
            "LineShapePath", "Skip",
        ];
        var members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        var options = new[] { typeof(CalibrationOptions), typeof(SpectralOptions) }
            .SelectMany(type => type.GetProperties(members)).Where(property => property.CanWrite)
            .Select(property => property.Name);

        Assert.True(
            options.Except(counted).ToArray() is [], $"Add the new option to {nameof(CampaignRequest.SettingsOf)}, then here.");
    }

    [Fact]
    public void A_failed_calibration_fails_its_scenes_or_shows_in_their_warnings()
    {
        using var campaign = new SmallCampaign(scenes: 1);
        campaign.Add("late cold.h5", Scene.Blackbody(283), minute: 10);
        SmallCampaign.Instrument.Write(
            campaign["cubes/late hot.h5"], Scene.Blackbody(333), new() { Hours = 11 / 60.0 },
            known => known with { BlackbodyEmissivity = 0.9, AmbientTemperatureK = null });
        campaign.AddScene("after.h5", minute: 12);

        var (first, error) = campaign.RunWithFailures("out");

        Assert.Equal(["s0"], campaign.Finished("out"));
        Assert.Contains("late hot.h5", (string)campaign.Summary("out/s0")["warnings"][0]);
        Assert.Equal(["late cold.h5, late hot.h5", "after.h5"], Column(first["failures"], "cube"));
        Assert.Matches("after.h5: its calibration failed.*ambient_temperature_k", error);
        Assert.Contains("In s0: Drift is not interpolated", error);
        Assert.Equal(0, (int)campaign.RunWithFailures("out").Document["processed"]);

        campaign.Add("late hot.h5", Scene.Blackbody(333), minute: 11);
        Assert.Equal(2, (int)campaign.Run("out")["processed"]);
    }

    [Fact]
    public void A_wrong_calibration_destroys_no_result_and_no_old_result_passes_for_new()
    {
        using var campaign = new SmallCampaign(scenes: 2);
        campaign.Run("out");
        var other = SmallCampaign.Instrument with { Width = 2 };
        other.Write(campaign["cold.h5"], Scene.Blackbody(283));
        other.Write(campaign["hot.h5"], Scene.Blackbody(333));
        Tool.Run("calibrate", campaign["cold.h5"], campaign["hot.h5"], "-o", campaign["other.h5"]);

        var (document, error) = campaign.RunWithFailures("out", "--calibration", campaign["other.h5"]);

        Assert.Empty(document["scenes"].AsArray());
        Assert.Contains("left out: s0, s1", error);
        Assert.Equal(0, (int)campaign.Run("out")["processed"]);
    }

    [Fact]
    public void Warnings_that_differ_only_in_numbers_and_files_are_counted_as_one()
    {
        static Warning Said(string text) => new(WarningCode.Uncoded, text);
        var tally = new WarningTally();
        tally.Add("a", [Said("2.5 hours lie between it and cubes/a.h5, so take care."), Said("Columns of sf6 are modelled.")]);
        tally.Add("b", [Said("3 hours lie between it and b.h5, so take care."), Said("Columns of cfc-12 are modelled.")]);

        Assert.Equal(
            [
                "In a: Columns of sf6 are modelled.", "In b: Columns of cfc-12 are modelled.",
                "In a and 1 more: 2.5 hours lie between it and cubes/a.h5, so take care.",
            ],
            tally.Lines().Texts());
    }

    [Fact]
    public void A_dry_run_writes_nothing_and_foretells_the_space()
    {
        using var campaign = new SmallCampaign(scenes: 2);
        var plan = campaign.Run("out", "--dry-run");
        Assert.Contains("2 of 2 scenes to do", Tool.Run(campaign.Command("out", "--dry-run")));
        Assert.False(Directory.Exists(campaign["out"]));

        campaign.Run("out");
        long written = new DirectoryInfo(campaign["out"]).EnumerateFiles("*", SearchOption.AllDirectories)
            .Sum(file => file.Length);

        Assert.Equal(["s0", "s1"], Column(plan["scenes"], "folder"));
        Assert.InRange((long)plan["disk_needed_bytes"], written / 2, written * 2);
        Assert.Equal(0, (long)campaign.Run("out", "--dry-run")["disk_needed_bytes"]);
    }

    [Fact]
    public void Scenes_take_a_profile_a_mask_and_a_background()
    {
        using var campaign = new SmallCampaign(scenes: 1);
        campaign.AddScene("../clear.h5", minute: 3, columnPpmM: 0);
        File.WriteAllText(campaign["profile.toml"], "ambient_temperature_k = 291");
        File.WriteAllText(campaign["mask.csv"], "y,x\n1,2\n");
        string[] options =
            ["--instrument", campaign["profile.toml"], "--mask", campaign["mask.csv"], "--background", campaign["clear.h5"]];
        int Processed() => (int)campaign.Run("out", options)["processed"];

        Assert.Equal((1, 0), (Processed(), Processed()));
        var summary = campaign.Summary("out/s0");
        Assert.Equal((291, 1), ((double)summary["air_temperature_k"], (int)summary["unusable_pixels"]));
        Assert.Equal("background view", (string)summary["method"]);
        File.AppendAllText(campaign["profile.toml"], ".5");
        Assert.Equal(1, Processed());
        File.AppendAllText(campaign["mask.csv"], "0,0\n");
        Assert.Equal(1, Processed());
        campaign.AddScene("../clear.h5", minute: 4, columnPpmM: 0);
        Assert.Equal(1, Processed());
    }

    [Fact]
    public void Links_are_followed_without_going_in_circles()
    {
        if (OperatingSystem.IsWindows())
        {
            return; // Making a link needs a privilege there.
        }
        using var campaign = new SmallCampaign(scenes: 0);
        campaign.AddScene("../elsewhere.h5", minute: 2);
        File.CreateSymbolicLink(campaign["cubes/linked.h5"], "../elsewhere.h5");
        Directory.CreateSymbolicLink(campaign["cubes/again"], ".");
        Assert.Equal(["linked.h5"], Column(campaign.Run("cubes")["scenes"], "cube"));

        campaign.AddScene("../elsewhere.h5", minute: 3);
        Assert.Equal(1, (int)campaign.Run("cubes")["processed"]);
    }

    [Fact]
    public void Mistakes_are_refused_before_any_work()
    {
        using var campaign = new SmallCampaign(scenes: 1);
        string Refusal(params string[] options) => Tool.Refusal(campaign.Command("out", options));

        Assert.Contains("no such folder", Tool.Refusal("campaign", campaign["nowhere"], "-o", campaign["out"]));
        Assert.Contains("cannot be written", Tool.Refusal(campaign.Command("cubes/s0.h5")));
        Assert.Contains("not a calibration", Refusal("--calibration", campaign["cubes/hot.h5"]));
        Assert.Contains("--apodization", Refusal("--calibration", "any.h5", "--apodization", "hann"));
        Assert.Contains("--distance", Refusal("--distance", "-1"));
        Assert.Contains("needs --slurm", Refusal("--partition", "gpu"));
        Assert.Contains("combined", Refusal("--merge", "--shard", "0/2"));
        File.Delete(campaign["cubes/hot.h5"]);
        Assert.Contains("two temperatures", Refusal());
        File.Delete(campaign["cubes/s0.h5"]);
        Assert.Contains("no scene", Refusal());
        Assert.False(Directory.Exists(campaign["out"]));
    }

    private static string[] Column(JsonNode rows, string key) => [.. rows.AsArray().Select(row => (string)row[key])];
}
