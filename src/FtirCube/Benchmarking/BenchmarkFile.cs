using System.Text.Json.Nodes;
using FtirCube.Kernels.Counting;
using FtirCube.Results;

namespace FtirCube.Benchmarking;

/// <summary>bench.json.</summary>
internal static class BenchmarkFile
{
    public const string Name = "bench.json";
    private const int Version = 1;

    public static JsonObject ToJson(BenchmarkRun run, double? frameRateHz, CardModel? card) => new()
    {
        [Json.VersionKey] = Version,
        ["program_version"] = Provenance.ProgramVersion,
        ["cube"] = new JsonObject
        {
            ["scans"] = run.Shape.Scans,
            ["samples"] = run.Shape.Samples,
            ["height"] = run.Shape.Height,
            ["width"] = run.Shape.Width,
            ["channels"] = run.Channels,
            ["gases"] = run.Gases,
            ["bytes"] = run.CubeBytes,
            ["sample_bytes"] = run.SampleBytes,
            ["map_bytes"] = run.MapBytes,
            ["blocking_waits"] = run.Waits,
        },
        ["frame_rate_hz"] = frameRateHz,
        ["work"] = Table(run.Work, work => new JsonObject
        {
            ["operations"] = work.Operations,
            ["stored_bytes"] = work.StoredBytes,
            ["scratch_bytes"] = work.ScratchBytes,
            ["launches"] = work.Launches,
            ["longest_thread_instructions"] = work.LongestThreads,
        }),
        ["devices"] = Json.Array(run.Devices, device => new JsonObject
        {
            ["id"] = device.Id,
            ["name"] = device.Name,
            ["repeats_s"] = Json.Array(device.Seconds, seconds => Json.Number(seconds)),
            ["median_s"] = Json.Number(device.MedianSeconds),
            ["stages_s"] = Table(device.Stages, seconds => Json.Number(seconds)),
            ["compile_s"] = Json.Number(device.CompileSeconds),
            ["cubes_per_s"] = Json.Number(1 / device.MedianSeconds),
            ["cube_bytes_per_s"] = Json.Number(run.CubeBytes / device.MedianSeconds),
            ["memory_bytes_per_s"] = Json.Number(device.BytesPerSecond),
            ["bandwidth_share"] = Json.Number(run.BandwidthShare(device)),
            ["radiance_difference_from_cpu"] = Json.Number(device.RadianceDifference),
            ["max_frame_rate_hz"] = Json.Number(run.FramesPerSecond(device.MedianSeconds)),
            ["keeps_up"] = frameRateHz is null ? null : run.FramesPerSecond(device.MedianSeconds) >= frameRateHz,
        }),
        ["model"] = card is null ? null : new JsonObject
        {
            ["note"] = "A model from counted bytes and operations, not a measurement.",
            ["memory_bytes_per_s"] = card.MemoryBytesPerSecond,
            ["link_bytes_per_s"] = card.LinkBytesPerSecond,
            ["operations_per_s"] = Json.Number(card.OperationsPerSecond),
            ["stages_s"] = Table(card.Stages(run), seconds => Json.Number(seconds)),
            ["least_s"] = Json.Number(card.Seconds(run)),
        },
    };

    /// <summary>Takes the file, or the folder that holds it.</summary>
    public static BenchmarkRun Read(string path)
    {
        path = Directory.Exists(path) ? Path.Combine(path, Name) : path;
        return Json.Read(path, Version, Interpret)
            ?? throw new BadInputException(
                path, "this is missing, or is no saved benchmark.", $"Name a {Name} that `ftircube bench -o` wrote.");
    }

    private static BenchmarkRun? Interpret(JsonNode document)
    {
        var cube = document.Required("cube");
        int Count(string key) => (int)cube.Required(key);
        var run = new BenchmarkRun(
            new(Count("scans"), Count("samples"), Count("height"), Count("width")), Count("channels"), Count("gases"),
            document.Required("work").AsObject().ToDictionary(stage => stage.Key, stage => new Work(
                (long)stage.Value.Required("operations"), (long)stage.Value.Required("stored_bytes"),
                (long)stage.Value.Required("scratch_bytes"), (long?)stage.Value!["launches"] ?? 0,
                (long?)stage.Value["longest_thread_instructions"] ?? 0)),
            (long)cube.Required("map_bytes"),
            [.. document.Required("devices").AsArray().Select(device => new DeviceTiming(
                (string)device.Required("id")!, (string)device.Required("name")!,
                [.. device.Required("repeats_s").AsArray().Select(seconds => (double?)seconds ?? double.NaN)],
                device.Required("stages_s").AsObject().ToDictionary(stage => stage.Key, stage => (double?)stage.Value ?? double.NaN),
                (double)device.Required("compile_s"), (double)device.Required("memory_bytes_per_s"),
                (double?)device!["radiance_difference_from_cpu"] ?? double.PositiveInfinity))])
        {
            SampleBytes = (int?)cube["sample_bytes"] ?? sizeof(ushort),
            Waits = (int?)cube["blocking_waits"] ?? 0,
        };
        return run.Devices.Count > 0 ? run : null;
    }

    private static JsonObject Table<T>(IReadOnlyDictionary<string, T> entries, Func<T, JsonNode?> toJson) =>
        new(entries.Select(entry => KeyValuePair.Create(entry.Key, toJson(entry.Value))));
}
