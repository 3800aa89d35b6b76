using System.Diagnostics;
using FtirCube.Detection;
using FtirCube.Simulation;
using FtirCube.Substances;
using FtirCube.Tests.Detection;
using MathNet.Numerics.Statistics;

namespace FtirCube.Benchmarks.Detection;

/// <summary>The figures of docs/methods/detection.md, on sites that had no part in choosing the detector's constants.</summary>
internal sealed class DetectionFigures
{
    private const int FirstSeed = 101, Sites = 10, FewSites = 4, LargeLibrary = 400;

    private static readonly (string Name, Tuning Tuning)[] Ablations =
    [
        ("Nothing", Tuning.Default),
        ("Sky and ground apart", new() { SplitsScene = false }),
        ("Parting plumes from surfaces", new() { LearningRounds = 0 }),
        ("The turns of that parting", new() { SeparationTurns = 1 }),
        ("Its second round", new() { LearningRounds = 1 }),
        ("Its limit on noise", new() { MostNoiseGain = 1e6 }),
        ("Stray features as noise", new() { StrayEnergy = 1e9 }),
        ("Doubt of unexpected clouds", new() { UnexpectedScore = 6.5, ObjectScore = 9 }),
        ("Pooling", new() { PoolingWidths = 0 }),
        ("Objects' outlines", new() { ObjectShare = 1 }),
    ];

    private readonly SiteCase[] leaking = Cases(Sites, SiteCase.LeaksOf), clean = Cases(Sites, _ => []);
    private readonly SiteCase[] wide = Cases(FewSites, seed =>
        [SiteCase.LeaksOf(seed)[0] with { Y = 0.3, X = -0.6, Growth = 0.35, LifeS = 60 }]);
    private readonly FaintLeaks[] faint = [.. Enumerable.Range(FirstSeed, FewSites).Select(seed => new FaintLeaks(seed))];

    public void Print()
    {
        const double WarmerK = 90, EvenK = 70;
        SiteCase[] Warm(double warmerK, bool cools) =>
            Cases(FewSites, seed => Array.ConvertAll(SiteCase.LeaksOf(seed)[..2], leak => leak with { WarmerK = warmerK, Cools = cools }));
        Row("Case", "Sites", "Plumes found", "Error of columns", "Within 2 sigma", "False clouds", "Unidentified");
        Row("Three leaks", Judge(leaking, new()));
        Row("No gas", Judge(clean, new()));
        Row($"Exhaust, {WarmerK} K warmer at its source", Judge(Warm(WarmerK, cools: true), new()));
        Row($"Gas {EvenK} K warmer, with `--gas-temperature`",
            Judge(Warm(EvenK, cools: false), new() { GasTemperatureK = View.AirK + EvenK }));
        Row("A cloud over the whole sky", Judge(wide, new()));
        Row($"Three leaks, {LargeLibrary} references", Judge(leaking[..FewSites], new(), Crowd()));

        var gains = faint.SelectMany(site => site.Gains(new())).ToArray();
        Console.WriteLine(
            $"\nTimes fainter than the rival, in {gains.Length} plumes: {gains.Select(gain => gain.Shown).GeometricMean():0.0}, "
            + $"from {gains.Min(gain => gain.Shown):0.0} to {gains.Max(gain => gain.Shown):0.0}. "
            + $"Listed as a cloud: {gains.Select(gain => gain.Listed).GeometricMean():0.0}.");
        Console.WriteLine($"With {LargeLibrary} references, detection takes {Seconds(Crowd()) / Seconds(SiteCase.Library):0.0} times "
            + $"as long as with {SiteCase.Library.Length}.\n");

        Row("`--false-alarm-rate`", "Share of the pixels marked");
        foreach (double rate in (double[])[0.1, 0.01, 1e-3, 1e-4])
        {
            var maps = clean.SelectMany(site => site.Detect(new() { FalseAlarmRate = rate }).Substances);
            Row($"{rate}", $"{maps.Average(map => map.Detected.Average(found => found ? 1.0 : 0)):0.0e0}");
        }
    }

    public void PrintAblations()
    {
        Row("Without", "Plumes found", "Error of columns", "False clouds", "Times fainter", "Error under a wide cloud");
        foreach (var (name, tuning) in Ablations)
        {
            var options = new DetectionOptions { Tuning = tuning };
            string[] sites = Judge([.. leaking, .. clean], options);
            double gain = faint.SelectMany(site => site.Gains(options)).Select(own => own.Shown).GeometricMean();
            Row(name, sites[1], sites[2], sites[4], $"{gain:0.0}", Judge(wide, options)[2]);
        }
    }

    private static SiteCase[] Cases(int count, Func<int, Leak[]> leaks) =>
        [.. Enumerable.Range(FirstSeed, count).AsParallel().AsOrdered().Select(seed => new SiteCase(seed, leaks(seed)))];

    private static void Row(string name, params string[] cells) => Console.WriteLine($"| {name} | {string.Join(" | ", cells)} |");

    private static string[] Judge(SiteCase[] sites, DetectionOptions options, Substance[]? library = null)
    {
        GasMaps[] maps = Array.ConvertAll(sites, site => site.Detect(options, library));
        Outcome[] plumes = [.. sites.Zip(maps).SelectMany(site => site.First.Outcomes(site.Second))];
        string Percent(Func<Outcome, double> value) => plumes is [] ? "" : $"{100 * plumes.Select(value).Median():0} %";
        return
        [
            $"{sites.Length}", plumes is [] ? "" : $"{plumes.Count(plume => plume.Found >= 0.9)} of {plumes.Length}",
            Percent(plume => plume.Error), plumes is [] ? "" : $"{100 * plumes.Average(plume => plume.Honest):0} %",
            $"{sites.Zip(maps).Sum(site => site.First.FalseClouds(site.Second))}", $"{maps.Sum(own => own.Unidentified.Count)}",
        ];
    }

    /// <summary>The library, filled up with invented gases. Each has the bands of two real ones, moved by 15 to 225 cm-1.</summary>
    private static Substance[] Crowd()
    {
        const double FirstPerCm = 600, StepPerCm = 0.25;
        double[] wavenumbers = [.. Enumerable.Range(0, 3400).Select(point => FirstPerCm + point * StepPerCm)];
        double[][] known = Array.ConvertAll(SiteCase.Library, gas =>
            gas.Absorption(FirstPerCm, StepPerCm, wavenumbers.Length, Air.Standard));
        var random = new Random(FirstSeed);
        IEnumerable<double> Moved()
        {
            double[] bands = known[random.Next(known.Length)];
            int shift = random.Next(60, 900) * (2 * random.Next(2) - 1);
            double peak = bands.Max();
            return bands.Select((_, point) => 2e-3 * bands[(point + shift + bands.Length) % bands.Length] / peak);
        }

        Substance Invented(int number) =>
            new TabulatedSubstance([new(new Curve(wavenumbers, [.. Moved().Zip(Moved(), (one, other) => one + other)]), Air.Standard)])
            {
                Name = $"other{number}",
                Source = "",
                Amount = Amount.Measured,
            };
        return [.. SiteCase.Library, .. Enumerable.Range(0, LargeLibrary - known.Length).Select(Invented)];
    }

    private double Seconds(Substance[] library) => leaking[..FewSites].Sum(site =>
    {
        long start = Stopwatch.GetTimestamp();
        site.Detect(new(), library);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    });
}
