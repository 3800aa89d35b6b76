using FtirCube.Calibration;
using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Processing;
using FtirCube.Simulation;
using FtirCube.Spectra;

namespace FtirCube.Benchmarks;

/// <summary>What is left of a camera's motion at seeded sites without gas, beside the same views from a steady camera.</summary>
internal static class MotionErrors
{
    // Motion can pass for a lost frame, so that check is skipped too.
    private const OptionalCorrections Skipped = OptionalCorrections.Motion | OptionalCorrections.Frames;

    private static readonly (string Name, int Scans, Shake Shake)[] Kinds =
    [
        ("None", 1, new()),
        ("Tripod", 1, Shake.Tripod),
        ("Tripod, kicked in every frame", 1, Shake.Tripod with { InertiaFrames = 0 }),
        ("Hum alone, 0.1 pixels", 1, new() { HumPixels = 0.1 }),
        ("Slow sway, 1 pixel", 1, new() { SwayPixels = 1, SwayFrames = 300, InertiaFrames = 10 }),
        ("Tripod and drift", 1, Shake.Tripod with { DriftPixels = (-2, 3) }),
        ("Tripod and drift, 3 scans", 3, Shake.Tripod with { DriftPixels = (-2, 3) }),
    ];

    public static void Print(int firstSeed, int seeds)
    {
        var trials = Enumerable.Range(firstSeed, seeds).Select(TrialsOf).ToArray();
        Console.WriteLine(
            "| Motion | Path, pixels | Radiance, skipped | Radiance | Worst 1 % | Border | Unusable, % |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
        foreach (var (index, kind) in Kinds.Index())
        {
            Trial[] own = Array.ConvertAll(trials, all => all[index]);
            string Range(Func<Trial, double> figure, string format) =>
                $"{Statistics.Median(own.Select(figure)).ToString(format, null)} ({own.Max(figure).ToString(format, null)})";
            Console.WriteLine(string.Join(
                " | ", $"| {kind.Name}", Range(trial => trial.PathPixels, "0.000"), Range(trial => trial.Skipped, "0.0"),
                Range(trial => trial.All, "0.00"), Range(trial => trial.Worst, "0.0"), Range(trial => trial.Border, "0.00"),
                Range(trial => trial.UnusablePercent, "0.0")) + " |");
        }
    }

    private static Trial[] TrialsOf(int seed)
    {
        var scene = new Site { Seed = seed };
        double[][]? truth = null;
        IEnumerable<Trial> WithScans(int scans)
        {
            var model = new InstrumentModel(48, 64)
            {
                Seed = seed,
                Scans = scans,
                Sweep = Sweep.Alternating,
                PixelPitchMm = 0.15,
                SpectralStepPerCm = 1,
            };
            using Cube cold = model.Observe(Scene.Blackbody(283.15)), hot = model.Observe(Scene.Blackbody(333.15));
            using var calibration = RadiometricCalibration.FromBlackbodies(
                [cold, hot], new() { Compute = new() { Device = "cpu" }, Spectral = new() { MaxOpdCm = model.UsableOpdCm } });
            var exact = new TrueRadiance(model, scene, calibration.Description.Grid.Window);
            truth ??= Cores.Map(model.Shape.Pixels, pixel => exact.At(pixel, calibration.Wavenumbers));

            using var steady = model.Observe(scene);
            double[] noise = Process(steady, calibration, truth).Squares;
            foreach (var shake in Kinds.Where(kind => kind.Scans == scans).Select(kind => kind.Shake with { Seed = seed }))
            {
                using var cube = model.Observe(scene, new() { Shake = shake });
                yield return Compare(
                    Process(cube, calibration, truth), Process(cube, calibration, truth, Skipped).Squares, noise, model, shake);
            }
        }
        return [.. Kinds.Select(kind => kind.Scans).Distinct().SelectMany(WithScans)];
    }

    private static Outcome Process(Cube cube, RadiometricCalibration calibration, double[][] truth, OptionalCorrections skip = default)
    {
        var stages = new SceneStages(new() { Spectral = new() { Skip = skip } }, Device.Host);
        var inputs = new SceneInputs(cube, null, calibration, null, inTransmission: false);
        using var radiance = stages.Calibrate(stages.Transform(stages.Correct(inputs), inputs.Calibrations), inputs.Calibrations!)[0];
        double[] squares = Cores.Map(truth.Length, pixel =>
        {
            var spectrum = new float[truth[pixel].Length];
            radiance.Values.CopyPixels([pixel], spectrum);
            return radiance.Description.Quality[pixel].HasFlag(PixelQuality.DoNotUse) ? double.NaN
                : spectrum.Zip(truth[pixel], (value, right) => Math.Pow(value - right, 2)).Average();
        });
        return new(squares, radiance.Description.Motion);
    }

    private static Trial Compare(Outcome removed, double[] skipped, double[] noise, InstrumentModel model, Shake shake)
    {
        double[] left = removed.Squares;
        int[] usable = [.. Enumerable.Range(0, left.Length).Where(pixel => double.IsFinite(left[pixel]))];
        double Ratio(double[] squares, IEnumerable<int> pixels) => Math.Sqrt(
            pixels.Select(pixel => squares[pixel]).Where(double.IsFinite).Average() / pixels.Average(pixel => noise[pixel]));
        bool IsAtBorder(int pixel) => (pixel + 1) % model.Width < 2 || pixel < model.Width || pixel >= left.Length - model.Width;
        var measured = removed.Motion.Path?.SelectMany(scan => scan) ?? new Pose[model.Scans * model.Samples];
        double[] misses = [.. measured.Zip(shake.Path(model), (pose, right) => double.Hypot(pose.Y - right.Y, pose.X - right.X))];
        return new(
            Math.Sqrt(misses.Average(miss => miss * miss)), Ratio(skipped, usable), Ratio(left, usable),
            Ratio(left, usable.OrderBy(pixel => left[pixel]).TakeLast(usable.Length / 100)), Ratio(left, usable.Where(IsAtBorder)),
            100 - 100.0 * usable.Length / left.Length);
    }

    /// <param name="Squares">Each pixel's mean squared error; NaN if it is unusable.</param>
    private sealed record Outcome(double[] Squares, MotionRecord Motion);

    /// <summary>The radiance's errors are RMS, over those of the steady camera in the same pixels.</summary>
    private sealed record Trial(
        double PathPixels, double Skipped, double All, double Worst, double Border, double UnusablePercent);
}
