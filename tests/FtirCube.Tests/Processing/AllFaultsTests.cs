using FtirCube.Processing;
using FtirCube.Simulation;
using FtirCube.Spectra;
using FtirCube.Substances;

namespace FtirCube.Tests.Processing;

public class AllFaultsTests
{
    private const Faults OfEveryInstrument = Faults.DeadPixels | Faults.NoisyPixels | Faults.SaturatedPixels | Faults.NanPixels
        | Faults.Spikes | Faults.DroppedFrame | Faults.RepeatedFrame | Faults.NonlinearityMap | Faults.FringeSlips | Faults.ZpdTilt
        | Faults.Flicker | Faults.Drift;

    [Theory]
    [InlineData(Faults.None)]
    [InlineData(Faults.SingleSided)]
    [InlineData(Faults.Aliasing)]
    [InlineData(Faults.SingleSided | Faults.Aliasing)]
    internal void A_gas_free_scene_with_every_fault_at_once_has_no_cloud(Faults design)
    {
        var survey = new Survey(new(24, 32) { PixelPitchMm = 0.3 }, new Landscape()).With(OfEveryInstrument | design);
        var model = survey.Instrument;
        var calibrations = survey.Calibrations.Select(exposure =>
            Lab.Calibrate(model, [(survey.ColdK, exposure), (survey.HotK, exposure)])).ToArray();
        using var cube = model.Observe(survey.Scene, survey.Exposure);
        using var result = new SceneProcessor(SubstanceLibrary.BuiltIn, new() { Compute = new() { Device = "cpu" } })
            .Process(cube, calibrations[0], calibrations[1]);

        Assert.Empty(result.Clouds);
        Assert.Equal(2, result.Record.Corrections.Single(record => record.Name == "frames").Scans);
        var truth = TruthFile.Quality(survey);
        Assert.All(truth.Index().Where(pixel => pixel.Item.HasFlag(PixelQuality.DoNotUse)),
            pixel => Assert.True(result.Quality[pixel.Index].HasFlag(PixelQuality.DoNotUse)));

        // Whatever is not flagged is as right as its noise says.
        using var lab = new Lab(model, calibrations[0]);
        var scene = lab.Measure(cube, survey.Scene, calibrations[1]);
        Assert.InRange(scene.Usable.Length, truth.Length - 20, truth.Length);
        int[] affected = [.. scene.Usable.Where(pixel => truth[pixel] != PixelQuality.None || pixel % 16 == 0)];
        Assert.All(affected, pixel => Assert.InRange(scene.Error(pixel) / scene.Noise[pixel], 0, 2));
    }
}
