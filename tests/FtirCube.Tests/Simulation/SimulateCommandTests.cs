using FtirCube.Characterization;
using FtirCube.Cubes;
using FtirCube.Hdf5;
using FtirCube.Simulation;
using FtirCube.Spectra;

namespace FtirCube.Tests.Simulation;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_files_hold_the_cubes_that_memory_gives_and_the_truth()
    {
        var files = Tool.Ask("simulate", "-o", scratch.Folder, "--size", 8, 10, "--samples", 256, "--substances", "sf6");

        using Cube hot = Cube.Open((string)files["blackbodies"][1]), scene = Cube.Open((string)files["scene"]);
        double? pitchMm = hot.Attributes.PixelPitchMm;
        var model = InstrumentModel.Demo with { Height = 8, Width = 10, Samples = 256, PixelPitchMm = pitchMm };
        using var expected = model.Observe(Scene.Blackbody(333.15));
        using var truth = Hdf5Input.Open((string)files["truth"], TruthFile.Format);
        Assert.Equal((true, 333.15, false),
            (hot.Attributes.IsBlackbody, hot.Attributes.BlackbodyTemperatureK, scene.Attributes.IsBlackbody));
        Assert.Equal(RawScan.ReadBlock(expected, 2)[^1].Counts, RawScan.ReadBlock(hot, 2)[^1].Counts);
        Assert.Equal(["sf6"], truth.ReadTexts("substance"));
        Assert.InRange(truth.Read<double>("column", 1, 8, 10).Count(column => column > 0), 2, 30);
    }

    [Fact]
    public void A_sequence_gives_its_true_rate_through_a_campaign_and_no_wind()
    {
        var made = Tool.Ask(
            "simulate", "-o", scratch["sim"], "--scene", "site-leaks", "--substances", "sf6", "--size", 40, 64, "--samples", 1024,
            "--sequence", 6, "--interval", 1.5, "--wind", 2.5);
        Tool.Run("campaign", scratch["sim"], "-o", scratch["out"], "--substances", "sf6");
        var plume = Tool.Ask("flux", scratch["out"], "--distance", 300)["plumes"].AsArray().MaxBy(one => (double)one["rate_kg_per_h"]);

        using var truth = Hdf5Input.Open((string)made["truth"], TruthFile.Format);
        double rate = truth.Read<double>("rate", 1)[0];
        Assert.Equal(rate, (double)made["leaks"][0]["rate_kg_per_h"], 1e-5 * rate);
        Assert.Equal(rate, (double)plume["rate_kg_per_h"], 0.25 * rate);
        Assert.Equal(2.5, (double)plume["speed_m_per_s"], 0.3);
        Assert.Equal(truth.Read<double>("source_x", 1)[0], (double)plume["source_yx"][1], 3.0);
        using var last = Cube.Open((string)made["scenes"][5]);
        Assert.Equal(new Exposure().Time.AddSeconds(7.5), last.Attributes.Time);
    }

    [Fact]
    public void A_leak_carries_its_stated_rate_through_a_cut_across_the_wind()
    {
        const int Pixels = 77, Cut = 30;
        var leak = new Leak(FtirCube.Substances.SubstanceLibrary.BuiltIn.Select(["sf6"]).Substances[0], 10, 0.5, 0.1);

        // A pixel is a metre, one ppm*m is 4.117e-5 mol/m2, and SF6 has 146.06 g/mol.
        double ppmM2 = Enumerable.Range(0, 60).Average(step =>
            (leak with { Seconds = 3 * step }).ColumnsPpmM(Pixels, Pixels).Where((_, pixel) => pixel % Pixels == Cut).Sum());
        Assert.Equal(1, ppmM2 * leak.WindMPerS * 4.117e-5 * 0.14606 * 3600 / leak.KgPerH.Value, 0.05);
    }

    [Fact]
    public void Every_fault_changes_the_scene_or_what_it_claims()
    {
        var plain = new Survey(new(1, 3) { Samples = 128, PixelPitchMm = 1, SpectralStepPerCm = 1 }, Scene.PerPixel((_, x, _) => 100 + x));
        string Record(Survey survey)
        {
            using var cube = survey.Instrument.Observe(survey.Scene, survey.Exposure);
            return string.Join(' ', RawScan.ReadBlock(cube, 0).SelectMany(scan => scan.Counts));
        }

        string[] records = [Record(plain), .. SurveyFaults.Names.Values.Select(fault => Record(plain.With(fault)))];

        Assert.Distinct(records);
    }

    [Fact]
    public void All_faults_at_once_give_more_blackbodies_a_drive_table_and_marked_pixels()
    {
        var files =
            Tool.Ask("simulate", "-o", scratch.Folder, "--size", 2, 3, "--samples", 256, "--scene", "sky", "--faults", "ALL");

        using var truth = Hdf5Input.Open((string)files["truth"], TruthFile.Format);
        var marks = truth.Read<ushort>("quality").Aggregate(PixelQuality.None, (all, bits) => all | (PixelQuality)bits);
        Assert.Equal(8, files["blackbodies"].AsArray().Count);
        Assert.NotEmpty(DriveTable.Read((string)files["drive_table"]).TiltRadians);
        Assert.True(marks.HasFlag(PixelQuality.Dead | PixelQuality.Noisy | PixelQuality.Saturated | PixelQuality.NotFinite));
        Assert.True(marks.HasFlag(PixelQuality.SpikeRepaired | PixelQuality.BrightnessCorrected));
    }

    [Theory]
    [InlineData("--faults spiks", "\"spikes\"")]
    [InlineData("--sequence 4", "site-leaks")]
    [InlineData("--scene site-leaks --interval 4", "--sequence")]
    [InlineData("--scene site-leaks --wind 0", "limits")]
    [InlineData("--size 0 4", "limits")]
    [InlineData("--noise NaN", "limits")]
    [InlineData("--blackbodies 30 70", "kelvin")]
    [InlineData("--samples 131072 --scans 64", "limit")]
    [InlineData("--substances amonia", "\"ammonia\"")]
    public void A_mistake_is_refused_before_anything_is_written(string options, string cause)
    {
        Assert.Contains(cause, Tool.Refusal(["simulate", "-o", scratch["out"], .. options.Split(' ')]));
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Theory]
    [InlineData("scene.h5")]
    [InlineData("drive.csv")]
    public void A_file_that_was_not_simulated_is_never_overwritten(string name)
    {
        File.WriteAllText(scratch[name], "a measurement");

        Assert.Contains(
            "overwrite", Tool.Refusal("simulate", "-o", scratch.Folder, "--size", 1, 1, "--faults", "tilt-and-shear"));
        Assert.Equal([scratch[name]], Directory.GetFiles(scratch.Folder));
    }
}
