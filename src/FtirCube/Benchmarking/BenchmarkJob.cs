using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Devices;
using FtirCube.Kernels;
using FtirCube.Processing;
using FtirCube.Results;
using FtirCube.Substances;

namespace FtirCube.Benchmarking;

/// <summary>What a benchmark times: a scene with all that it needs to become maps.</summary>
internal sealed record BenchmarkJob(Cube Scene, RadiometricCalibration? Calibration, SubstanceLibrary Library, ProcessingOptions Options)
    : IDisposable
{
    private const int LeastSamples = 64;

    /// <summary>In memory, so that disks play no part.</summary>
    public static BenchmarkJob Simulated(CubeShape shape, SubstanceLibrary library, CancellationToken cancellation)
    {
        if (shape is not { Scans: > 0, Height: > 0, Width: > 0, Samples: >= LeastSamples }
            || (double)shape.Scans * shape.Samples * shape.Height * shape.Width > Array.MaxLength)
        {
            throw new BadInputException(
                "bench", $"a benchmark's limits are {LeastSamples} samples at least, and {Array.MaxLength:#,0} values in the cube.",
                "Time grows in proportion to pixels, so measure a part of the array.");
        }
        var cubes = new BenchmarkCubes(shape);
        RadiometricCalibration calibration;
        using (Cube cold = cubes.Cold(), hot = cubes.Hot())
        {
            calibration = RadiometricCalibration.FromBlackbodies([cold, hot], new(), new DeviceChoice(Device.Host), null, cancellation);
        }
        return new(cubes.Plumes(), calibration, library, new());
    }

    /// <summary>Processes the scene as often as it is asked to. The spectra stay on the device, as they do in a campaign.</summary>
    public Func<SceneResult> On(DeviceChoice choice, CancellationToken cancellation)
    {
        var processor = new SceneProcessor(Library, Options, choice);
        return () => processor.Process(_ => { }, Scene, Calibration, null, null, null, cancellation);
    }

    public void Dispose()
    {
        Scene.Dispose();
        Calibration?.Dispose();
    }
}
