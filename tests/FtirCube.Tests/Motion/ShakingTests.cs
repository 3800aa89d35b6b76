using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Hdf5;
using FtirCube.Kernels;
using FtirCube.Processing;
using FtirCube.Results;
using FtirCube.Simulation;
using FtirCube.Spectra;
using Scratch = FtirCube.Tests.Support.Scratch;

namespace FtirCube.Tests.Motion;

public class ShakingTests
{
    private const OptionalCorrections Skipped = OptionalCorrections.All & ~(OptionalCorrections.Motion | OptionalCorrections.Frames);

    private static readonly InstrumentModel Model = new(24, 32) { Samples = 1024, SpectralStepPerCm = 2 };

    private static readonly Lazy<Lab> Shared = new(() => new(Model));
    private static readonly Lazy<Outcome> Steady = new(() => Process(Shared.Value, Model.Observe(Patches())));

    [Fact]
    public void A_steady_cube_comes_out_bit_for_bit_as_without_the_step()
    {
        var skipped = Process(Shared.Value, Model.Observe(Patches()), OptionalCorrections.All & ~OptionalCorrections.Motion);
        Assert.Equal((MotionState.Steady, MotionState.NotMeasured), (Steady.Value.Motion.State, skipped.Motion.State));
        Assert.True(skipped.Radiance.Zip(Steady.Value.Radiance).All(pair => pair.First.SequenceEqual(pair.Second)));
        Assert.Empty(Steady.Value.Description.Warnings);
    }

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(2, 0, 0)]
    [InlineData(3, -2, 3)]
    public void Shaking_and_drift_are_measured_and_removed(int seed, double down, double across)
    {
        var shake = Shake.Tripod with { Seed = seed, DriftPixels = (down, across) };
        Cube Shaken() => Model.Observe(Patches(), new() { Shake = shake });
        Outcome removed = Process(Shared.Value, Shaken()), left = Process(Shared.Value, Shaken(), Skipped);

        Assert.Equal(MotionState.Removed, removed.Motion.State);
        Assert.InRange(Miss(removed.Motion, shake, Model), 0, 0.05);
        Assert.InRange(removed.Error(), 0, 1.3 * Steady.Value.Error());
        Assert.True(left.Error() > 2 * removed.Error());
        Assert.DoesNotContain(Inner, pixel => removed.Description.Quality[pixel].HasFlag(PixelQuality.DoNotUse));
    }

    [Fact]
    public void Interpolation_does_not_make_the_noise_seem_smaller()
    {
        var shaken = Process(Shared.Value, Model.Observe(Patches(), new() { Shake = Shake.Tripod }));
        static double Usual(Outcome outcome) =>
            Statistics.Median(Inner.Select(pixel => (double)outcome.Noise[pixel]));
        Assert.InRange(Usual(shaken) / Usual(Steady.Value), 0.97, 1.15);
    }

    [Fact]
    public void Scans_in_both_directions_are_laid_on_the_first_and_what_left_the_view_is_flagged()
    {
        var model = Model with { Scans = 3, Sweep = Sweep.Alternating };
        var shake = new Shake { SwayPixels = 0.1, DriftPixels = (0, 4) };
        using var lab = new Lab(model);
        var removed = Process(lab, model.Observe(Patches(), new() { Shake = shake }));

        Assert.InRange(Miss(removed.Motion, shake, model), 0, 0.06);
        Assert.InRange(removed.Error(), 0, Steady.Value.Error());
        Assert.True(removed.Description.Quality[10 * Model.Width].HasFlag(PixelQuality.OutOfView | PixelQuality.DoNotUse));
        Assert.Equal(default, removed.Description.Quality[11 * Model.Width - 1] & PixelQuality.DoNotUse);
    }

    [Fact]
    public void Faults_of_pixels_are_still_found_and_do_not_spread()
    {
        int dead = 10 * Model.Width + 12, spiked = 14 * Model.Width + 20;
        var model = Model with { DeadPixels = [dead] };
        using var lab = new Lab(model);
        var removed = Process(lab, model.Observe(Patches(), new() { Shake = Shake.Tripod, Spikes = [new(0, 300, spiked, 3000)] }));

        Assert.Equal([dead], Inner.Where(pixel => removed.Description.Quality[pixel].HasFlag(PixelQuality.DoNotUse)));
        Assert.True(removed.Description.Quality[spiked].HasFlag(PixelQuality.SpikeRepaired));
        Assert.InRange(removed.Error(dead - 1, dead + 1, dead + Model.Width, spiked), 0, 2 * Steady.Value.Error());
    }

    [Fact]
    public void A_background_view_is_laid_on_the_scene()
    {
        var outcome = Process(Shared.Value, Model.Observe(Patches()), background: Model.Observe(Patches(1.4, -2.3)));
        var pose = outcome.Motion.Background.Value;
        Assert.InRange(double.Hypot(pose.Y - 1.4, pose.X + 2.3), 0, 0.05);
        Assert.InRange(outcome.Background.Error(), 0, 2 * Steady.Value.Error());
    }

    [Fact]
    public void A_background_of_another_view_is_warned_of()
    {
        var ripples = Scene.PerPixel((y, x, wavenumber) => Planck.Radiance(wavenumber, 300 + 12 * Math.Sin(1.3 * x * y)));
        var outcome = Process(Shared.Value, Model.Observe(Patches()), background: Model.Observe(ripples));
        Assert.Contains(outcome.Description.Warnings.Texts(), text => text.Contains("could not be laid on"));
    }

    [Fact]
    public void Something_that_crosses_the_view_is_not_the_camera()
    {
        var cube = RawSamples.Edit<ushort>(Model.Observe(Patches()), samples =>
        {
            for (int frame = 0; frame < Model.Samples; frame++)
            {
                foreach (int pixel in Enumerable.Range(8 * Model.Width, 4 * Model.Width))
                {
                    double distance = pixel % Model.Width - 4 - 20.0 * frame / Model.Samples;
                    samples[frame * Model.Shape.Pixels + pixel] += (ushort)(800 * Math.Exp(-distance * distance / 8));
                }
            }
        });
        Assert.Equal(MotionState.Steady, Process(Shared.Value, cube).Motion.State);
    }

    [Fact]
    public void A_view_without_edges_is_warned_of()
    {
        var outcome = Process(Shared.Value, Model.Observe(Scene.Sky()));
        Assert.Equal(MotionState.Featureless, outcome.Motion.State);
        Assert.Contains(
            outcome.Description.Warnings.Texts(), text => text.Contains("too few edges") && text.Contains(OptionName.SkipMotion));
    }

    [Fact]
    public void A_detector_that_passes_no_level_is_warned_of()
    {
        var model = Model with { Storage = FtirCube.Storage.SampleType.Float32 };
        var cube = RawSamples.Edit<float>(model.Observe(Patches()), samples =>
        {
            for (int pixel = 0; pixel < model.Shape.Pixels; pixel++)
            {
                int[] own = [.. Enumerable.Range(0, model.Samples).Select(frame => frame * model.Shape.Pixels + pixel)];
                float level = own.Average(index => samples[index]);
                Array.ForEach(own, index => samples[index] -= level);
            }
        });
        var outcome = Process(Shared.Value, cube);
        Assert.Equal(MotionState.NoLevel, outcome.Motion.State);
        Assert.Contains(outcome.Description.Warnings.Texts(), text => text.Contains("passes no level"));
    }

    [Fact]
    public void Motion_too_wild_to_remove_is_warned_of()
    {
        var wild = new Shake { SwayPixels = 3, SwayFrames = 2, InertiaFrames = 0 };
        var outcome = Process(Shared.Value, Model.Observe(Patches(), new() { Shake = wild }), OptionalCorrections.Motion);
        Assert.Equal(MotionState.NotAllRemoved, outcome.Motion.State);
        Assert.Contains(outcome.Description.Warnings.Texts(), text => text.Contains("the camera s"));
    }

    [FactWith(Needs.Pocl)]
    public void OpenCL_agrees_with_the_CPU()
    {
        Outcome On(Device device) => Process(
            Shared.Value, Model.Observe(Patches(), new() { Shake = Shake.Tripod }),
                background: Model.Observe(Patches(0.5, 1)), device: device);
        static double Apart(Outcome one, Outcome other) =>
            Lab.Rms(Inner.SelectMany(pixel => one.Radiance[pixel].Zip(other.Radiance[pixel], (a, b) => (double)a - b)));
        Outcome cpu = On(Device.Host), gpu = On(TestDevices.Pocl);
        Assert.InRange(Math.Max(Apart(cpu, gpu), Apart(cpu.Background, gpu.Background)), 0, 0.02 * Steady.Value.Error());
    }

    [Fact]
    public void The_result_records_the_path_that_simulate_made()
    {
        using var folder = new Scratch();
        Tool.Run("simulate", "-o", folder.Folder, "--size", 32, 40, "--samples", 1024, "--scene", "landscape", "--faults", "shaking");
        Tool.Run("calibrate", folder["cold.h5"], folder["hot.h5"], "-o", folder["calibration.h5"]);
        var summary = Tool.Ask(
            "process", folder["scene.h5"], "--calibration", folder["calibration.h5"], "--substances", "sf6", "-o", folder["maps"]);
        Assert.Equal("removed", (string)summary["motion"]["state"]);
        using var saved = SavedResult.Open(folder["maps"]);
        Assert.Equal(MotionState.Removed, saved.Motion.State);
        Assert.Equal((double)summary["motion"]["rms_pixels"], saved.Motion.RmsPixels.Value, 1e-4);

        using var result = Hdf5Input.Open(Path.Combine(folder["maps"], "result.h5"), ResultFile.Format);
        using var truth = Hdf5Input.Open(folder["truth.h5"], TruthFile.Format);
        foreach (string axis in (string[])["motion_y", "motion_x"])
        {
            double[] path = truth.Read<double>(axis, 1, 1024);
            Assert.InRange(Lab.Rms(result.Read<double>(axis, 1, 1024).Zip(path, (own, right) => own - right)), 0, Lab.Rms(path) / 4);
        }
    }

    /// <summary>Warm and cold patches with soft edges, known between the pixels too.</summary>
    private static double Kelvin(double y, double x) =>
        300 + 12 * Math.Tanh(1.5 * Math.Sin(0.55 * y + 0.004 * x * x) * Math.Sin(0.5 * x + 0.006 * y * y));

    private static Scene Patches(double down = 0, double across = 0) =>
        Scene.PerPixel((y, x, wavenumber) => Planck.Radiance(wavenumber, Kelvin(y + down, x + across)));

    /// <summary>The pixels that stay in view.</summary>
    private static int[] Inner => [.. from y in Enumerable.Range(4, Model.Height - 8)
                                      from x in Enumerable.Range(4, Model.Width - 8)
                                      select y * Model.Width + x];

    /// <summary>The RMS distance between the measured path and the true one.</summary>
    private static double Miss(MotionRecord motion, Shake shake, InstrumentModel model) => Lab.Rms(
        motion.Path.SelectMany(scan => scan).Zip(shake.Path(model), (pose, truth) => double.Hypot(pose.Y - truth.Y, pose.X - truth.X)));

    /// <summary>Disposes the cubes.</summary>
    private static Outcome Process(
        Lab lab, Cube scene, OptionalCorrections wanted = OptionalCorrections.All, Cube background = null, Device device = null)
    {
        using (scene)
        using (background)
        {
            var stages = new SceneStages(new() { Corrections = wanted }, device ?? Device.Host);
            var inputs = new SceneInputs(scene, background, lab.Calibration, null, inTransmission: false);
            var views = stages.Register(
                stages.Calibrate(stages.Transform(stages.Correct(inputs), inputs.Calibrations), inputs.Calibrations));
            Outcome[] outcomes = Array.ConvertAll(
                views, view => new Outcome(view.Description, Lab.Rows(view.Values), view.Noise.Value.Map, lab.Calibration.Wavenumbers));
            Array.ForEach(views, view => view.Dispose());
            return outcomes[0] with { Background = outcomes.ElementAtOrDefault(1) };
        }
    }

    private sealed record Outcome(SpectraDescription Description, float[][] Radiance, float[] Noise, IReadOnlyList<double> Wavenumbers)
    {
        public Outcome Background { get; init; }

        public MotionRecord Motion => Description.Motion;

        /// <summary>RMS, in units of radiance. Without pixels, over the inner ones.</summary>
        public double Error(params int[] pixels) => Lab.Rms((pixels is [] ? Inner : pixels).SelectMany(pixel => Radiance[pixel].Zip(
            Wavenumbers, (value, wavenumber) => value - Planck.Radiance(wavenumber, Kelvin(pixel / Model.Width, pixel % Model.Width)))));
    }
}
