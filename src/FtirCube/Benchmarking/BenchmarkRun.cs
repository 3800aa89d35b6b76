using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Kernels.Counting;

namespace FtirCube.Benchmarking;

/// <summary>What one benchmark found.</summary>
/// <param name="Work">By stage, counted for one cube.</param>
/// <param name="MapBytes">What a GPU sends back for one cube.</param>
internal sealed record BenchmarkRun(
    CubeShape Shape, int Channels, int Gases, IReadOnlyDictionary<string, Work> Work, long MapBytes, IReadOnlyList<DeviceTiming> Devices)
{
    public static IReadOnlyList<string> KernelStages { get; } = ["corrections", "transform", "calibration", "detection", "copies"];

    public int SampleBytes { get; init; } = sizeof(ushort);

    /// <summary>How often a GPU's host blocks for one cube.</summary>
    public int Waits { get; init; }

    public long CubeBytes => (long)Shape.Scans * Shape.Samples * Shape.Pixels * SampleBytes;

    /// <summary>Of what a <see cref="RunProfile"/> has timed: a kernel, by the last part of its namespace, or a transfer.</summary>
    public static string StageOf(string key) => key switch
    {
        RunProfile.Reading => "reading",
        RunProfile.Transfer => "transfer",
        "Fourier" or "Spectra" => "transform",
        "Calibration" => "calibration",
        "Detection" => "detection",
        "Kernels" => "copies",
        _ => "corrections",
    };

    /// <summary>The frames a second that a time for each cube keeps up with.</summary>
    public double FramesPerSecond(double seconds) => Shape.Scans * Shape.Samples / seconds;

    /// <summary>A CPU passes scratch rows through its cache; a GPU passes them through its memory.</summary>
    public double BandwidthShare(DeviceTiming device) =>
        Work.Values.Sum(work =>
            work.StoredBytes + (device.Id == "cpu" ? 0 : work.ScratchBytes)) / device.MedianSeconds / device.BytesPerSecond;
}

/// <summary>One device's times for one cube, from raw samples in memory to maps.</summary>
/// <param name="Seconds">Of each repeat, after a first run that is not counted.</param>
/// <param name="Stages">From a further run with every kernel timed. "host" is what the kernels, reading and transfers leave.</param>
/// <param name="CompileSeconds">Spent once in a process. On a CPU, what the first run took longer than the others.</param>
/// <param name="BytesPerSecond">Read and written by a kernel that copies a large field.</param>
/// <param name="RadianceDifference">Relative RMS difference from the CPU.</param>
internal sealed record DeviceTiming(
    string Id, string Name, double[] Seconds, IReadOnlyDictionary<string, double> Stages, double CompileSeconds, double BytesPerSecond,
    double RadianceDifference)
{
    public double MedianSeconds => Statistics.Median(Seconds);
}
