using System.Diagnostics;
using System.Text.Json.Nodes;
using FtirCube.Cli;
using FtirCube.Results;
using FtirCube.Simulation;
using FtirCube.Substances;

namespace FtirCube.Tests.Campaigns;

/// <summary>A folder of tiny simulated cubes of an ammonia cell, and ways to run a campaign on it.</summary>
internal sealed class SmallCampaign : IDisposable
{
    public static readonly InstrumentModel Instrument = new(3, 5) { Samples = 1024, PixelPitchMm = 0.3 };

    private readonly Scratch scratch = new();

    /// <summary>Starts with a cold and a hot view at minutes 0 and 1, and scenes s0, s1, ... from minute 2 on.</summary>
    public SmallCampaign(int scenes, string folder = "cubes")
    {
        Input = Directory.CreateDirectory(scratch[folder]).FullName;
        AddBlackbodies("", minute: 0);
        for (int scene = 0; scene < scenes; scene++)
        {
            AddScene($"s{scene}.h5", minute: 2 + scene);
        }
    }

    public string Input { get; }

    public string this[string name] => scratch[name];

    public void AddBlackbodies(string prefix, int minute)
    {
        Add($"{prefix}cold.h5", Scene.Blackbody(283), minute);
        Add($"{prefix}hot.h5", Scene.Blackbody(333), minute + 1);
    }

    public void AddScene(string name, int minute, double columnPpmM = 100) =>
        Add(name, Scene.GasCell(SubstanceLibrary.BuiltIn.Select("ammonia").Substances[0], columnPpmM), minute);

    public void Add(string name, Scene scene, int minute) =>
        Instrument.Write(Path.Combine(Input, name), scene, new Exposure { Hours = minute / 60.0, Take = minute });

    public string[] Command(string output, params string[] options)
    {
        string[] gases = options.Contains("--substances") ? [] : ["--substances", "ammonia"];
        return ["campaign", Input, "-o", this[output], "--device", "cpu", .. gases, .. options];
    }

    public JsonNode Run(string output, params string[] options) => Tool.Ask(Command(output, options));

    /// <summary>Asserts exit code 3, and returns the document and standard error.</summary>
    public (JsonNode Document, string Error) RunWithFailures(string output, params string[] options)
    {
        var (code, document, error) = Tool.Attempt(Command(output, [.. options, "--json"]));
        Assert.True(code == ExitCode.SomeCubesFailed, $"Exit code {code}: {error}");
        return (JsonNode.Parse(document), error);
    }

    /// <summary>For a run in a process of its own.</summary>
    public ProcessStartInfo StartInfo(string output, params string[] options) =>
        new(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [typeof(Program).Assembly.Location, .. Command(output, options)])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    /// <summary>The names of the folders that have a result.</summary>
    public string[] Finished(string output) => !Directory.Exists(this[output]) ? [] :
    [
        .. Directory.GetDirectories(this[output]).Where(folder => File.Exists(Path.Combine(folder, "result.h5")))
            .Select(Path.GetFileName).Order(),
    ];

    /// <summary>The bits of each result's scores and columns.</summary>
    public Dictionary<string, string> Maps(string output) => Finished(output).ToDictionary(name => name, name =>
    {
        using var result = ResultReader.Open(this[$"{output}/{name}"]);
        return string.Join(
            ' ', Enumerable.Range(0, result.Substances.Count).Select(result.ReadMap)
                .SelectMany(map => map.Score.Concat(map.Column)).Select(BitConverter.SingleToInt32Bits));
    });

    public JsonNode Summary(string folder) => JsonNode.Parse(File.ReadAllText(this[$"{folder}/summary.json"]));

    public void Dispose() => scratch.Dispose();

    public static void WaitUntil(Func<bool> condition, Func<string> explain, int pauseMs = 5)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            if (clock.Elapsed > TimeSpan.FromMinutes(3))
            {
                Assert.Fail(explain());
            }
            Thread.Sleep(pauseMs);
        }
    }
}
