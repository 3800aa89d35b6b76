using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Flux;
using FtirCube.Processing;
using FtirCube.Simulation;
using FtirCube.Substances;
using MathNet.Numerics.Statistics;

namespace FtirCube.Benchmarks;

/// <summary>The errors of leak rates in seeded sequences of the site, from interferograms to kg/h.</summary>
internal static class LeakRateErrors
{
    private const double IntervalS = 2;

    private static readonly string[] Gases = ["ammonia", "sf6", "methanol"];
    private static readonly double[] WindsMPerS = [1.5, 2, 3, 4];

    private static readonly (string Name, int Scenes, bool KnowsWind)[] Ways =
    [
        ("1 scene and the wind", 1, true), ("8 scenes and the wind", 8, true), ("4 scenes alone", 4, false), ("8 scenes alone", 8, false),
    ];

    public static void Print(int firstSeed, int seeds)
    {
        Trial[] trials = [.. Enumerable.Range(firstSeed, seeds).SelectMany(TrialsOf)];
        Console.WriteLine("| From | With a rate | Bias, % | Error, % | Stated sigma, % | Within 2 sigma, % | Error of the speed, % "
            + "| Of the source, pixels |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- | --- |");
        foreach (var group in trials.GroupBy(trial => trial.Way).Concat(
            trials.Where(trial => trial.Way == Ways[^1].Name).GroupBy(trial => $"Of those, {trial.Leak.Gas.Name}")))
        {
            Trial[] rated = [.. group.Where(trial => trial.Found is not null)];
            string Spread(Func<Trial, double> error) =>
                $"{rated.Select(error).Select(Math.Abs).Median():0.0} ({rated.Select(error).Select(Math.Abs).Quantile(0.9):0.0})";
            Console.WriteLine(string.Join(
                " | ", $"| {group.Key}", $"{rated.Length} of {group.Count()}", $"{rated.Select(trial => trial.Percent).Median():+0;-0;0}",
                Spread(trial => trial.Percent), $"{rated.Select(trial => trial.SigmaPercent).Median():0}",
                $"{100.0 * rated.Count(trial => Math.Abs(trial.Percent) < 2 * trial.SigmaPercent) / rated.Length:0}",
                Spread(trial => 100 * (trial.Found!.SpeedMPerS!.Value / trial.Leak.WindMPerS - 1)),
                $"{Spread(trial => double.Hypot(trial.Found!.SourceY - trial.Source.Y, trial.Found.SourceX - trial.Source.X))} |"));
        }
    }

    private static List<Trial> TrialsOf(int seed)
    {
        var model = new InstrumentModel(72, 96) { Seed = seed, Samples = 1024, SpectralStepPerCm = 1 };
        double wind = WindsMPerS[seed % WindsMPerS.Length];
        var library = SubstanceLibrary.BuiltIn.Select(Gases);
        var survey = new Survey(model, Leaks.At(new() { Seed = seed }, library.Substances, windMPerS: wind))
        {
            Seconds = [.. Enumerable.Range(0, Ways.Max(way => way.Scenes)).Select(index => index * IntervalS)],
        };
        var folder = Directory.CreateTempSubdirectory("ftircube-rates");
        try
        {
            string[] results = Process(survey, library, folder.FullName);
            return [.. Ways.SelectMany(way =>
            {
                // Distance and wind are exact here, so that they do not cover up the method's own errors.
                var plumes = LeakRates.FromResults(results[..way.Scenes], new()
                {
                    DistanceM = Site.DistanceM,
                    DistanceUncertaintyM = 0,
                    WindMPerS = way.KnowsWind ? wind : null,
                    WindUncertaintyMPerS = way.KnowsWind ? 0 : null,
                }).Plumes;
                return survey.Scene.Gases.Cast<Leak>().Select(leak => new Trial(way.Name, leak, leak.SourceIn(model), plumes
                    .Where(plume => plume.Substance == leak.Gas.Name && plume.RateKgPerH is not null).MaxBy(plume => plume.RateKgPerH)));
            })];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Returns the results' folders.</summary>
    private static string[] Process(Survey survey, SubstanceLibrary library, string folder)
    {
        var compute = new ComputeOptions { Device = "cpu" };
        Cube Record(SurveyView view) => survey.Instrument.Observe(view.Scene, view.Exposure);
        using Cube cold = Record(survey.Blackbodies.First()), hot = Record(survey.Blackbodies.Last());
        using var calibration = RadiometricCalibration.FromBlackbodies([cold, hot], new() { Compute = compute });
        var processor = new SceneProcessor(library, new() { Compute = compute });
        return [.. survey.Scenes.Select(view =>
        {
            using var cube = Record(view);
            using var result = processor.Process(cube, calibration);
            result.Save(Path.Combine(folder, view.Name));
            return Path.Combine(folder, view.Name);
        })];
    }

    /// <param name="Found">The largest plume of the leak's gas that has a rate.</param>
    private sealed record Trial(string Way, Leak Leak, (double Y, double X) Source, Flux.Plume? Found)
    {
        public double Percent => 100 * (Found!.RateKgPerH / Leak.KgPerH - 1)!.Value;

        public double SigmaPercent => 100 * (Found!.RateUncertaintyKgPerH / Leak.KgPerH)!.Value;
    }
}
