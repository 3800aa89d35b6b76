using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Detection;
using FtirCube.Devices;
using FtirCube.Kernels;
using FtirCube.Kernels.Detection;
using FtirCube.Kernels.Fourier;
using FtirCube.Kernels.Gpu;
using FtirCube.Processing;
using FtirCube.Simulation;
using FtirCube.Spectra;
using FtirCube.Substances;

namespace FtirCube.Benchmarks;

/// <summary>The smallest jobs that between them launch every kernel, for a checker such as Oclgrind to watch.</summary>
internal static class EveryKernel
{
    /// <summary>Returns the kernels that did not run. The device's trial compares each with the CPU.</summary>
    public static string[] RunOn(GpuCandidate candidate)
    {
        var profile = new RunProfile();
        using Device device = candidate.Open(null), unfused = candidate.Open(limits => limits with { Fuses = false });
        device.Profile = unfused.Profile = profile;
        RunRadicesAndCopies(device);
        RunPipeline(device);
        RunDetection(device);
        RunMotion(device);
        RunTransforms(device);
        RunTransforms(unfused);

        // Gathering is the device's own business, and is not profiled; opening it has tried that.
        return [.. KernelSources.Entries.Keys.Except(profile.Seconds.Keys.Select(kernel => kernel.Name)).Except(["Gather"])];
    }

    /// <summary>Every radix, and each of the three ways from bins to channels.</summary>
    private static void RunTransforms(Device device)
    {
        using var source = PixelField.Of(2, 961, [.. Enumerable.Range(0, 2 * 961).Select(index => MathF.Sin(index * (float)index))]);
        using var shrinkage = PixelField.Of([0, 1e-3f]);
        foreach (var (length, offAxis) in ((int, double?)[])[(960, null), (12, null), (50, 1e-3), (31, null)])
        {
            var program = new KernelProgram(source.Pixels);
            var rows = program.Scratch(source.Rows);
            program.Add(new LoadField(program.Reads(source), rows));
            var spectrum = new FourierPlan(new([2.0 / length, 3.0 / length], length, offAxis), length, length / 2).AddTo(
                program, new(rows.Slice(1, length), rows.Slice(0, 1)), 0, [.. Enumerable.Repeat(1.0, length)], shrinkage);
            using var result = new PixelField(source.Pixels, spectrum.Rows);
            program.Add(StoreField.All(spectrum, program.Writes(result)));
            device.Run(program);
        }
    }

    private static void RunRadicesAndCopies(Device device)
    {
        using PixelField source = new(32, 128), destination = new(32, 128);
        source.Clear();
        var program = new KernelProgram(source.Pixels);
        var points = program.Scratch(source.Rows);
        program.Add(new ClearField(program.Writes(destination)));
        program.Add(new CopyField(program.Reads(source), program.Writes(destination)));
        program.Add(new LoadField(program.Reads(source), points));
        program.Add(new AddToAverage(points, 0.5f, 1, program.Updates(destination)));
        foreach (int length in (int[])[2, 6, 9, 16, 25, 64])
        {
            new ComplexFft(length).AddTo(program, points.Slice(0, 2 * length));
        }
        program.Add(new KeepRows(new(program.Reads(source), 0), points, program.Updates(destination)));
        device.Run(program);
    }

    /// <summary>Plumes of two gases, in just enough pixels to have statistics and to be pooled.</summary>
    private static void RunDetection(Device device)
    {
        var library = SubstanceLibrary.BuiltIn.Select(["ammonia", "sf6"]);
        var model = new InstrumentModel(12, 16) { Samples = 256 };
        using Cube cold = model.Observe(Scene.Blackbody(283)), hot = model.Observe(Scene.Blackbody(333));
        using var scene = model.Observe(Leaks.Over(new Landscape(), library.Substances));
        using var calibration = RadiometricCalibration.FromBlackbodies([cold, hot], new(), new DeviceChoice(Device.Host), null, default);
        using var radiance = new SceneStages(new(), Device.Host).Radiance(scene, calibration).Spectra;
        new GasDetector(library.Substances, new(), device).Detect(radiance);
    }

    /// <summary>A scene from a camera that shakes, and a background view from one that has turned.</summary>
    private static void RunMotion(Device device)
    {
        var model = new InstrumentModel(16, 24) { Samples = 256, SpectralStepPerCm = 2 };
        var blocks = Scene.PerPixel((y, x, wavenumber) => Planck.Radiance(wavenumber, 300 + 10 * Math.Sin(0.9 * y) * Math.Sin(0.8 * x)));
        using Cube cold = model.Observe(Scene.Blackbody(283)), hot = model.Observe(Scene.Blackbody(333));
        using Cube scene = model.Observe(blocks, new() { Shake = new() { SwayPixels = 0.1 } });
        using Cube turned = model.Observe(blocks, new() { Shake = new() { Offset = (0.4, 0) } });
        using var calibration = RadiometricCalibration.FromBlackbodies([cold, hot], new(), new DeviceChoice(Device.Host), null, default);
        var stages = new SceneStages(new(), device);
        var inputs = new SceneInputs(scene, turned, calibration, null, inTransmission: false);
        var views = stages.Calibrate(stages.Transform(stages.Correct(inputs), inputs.Calibrations), inputs.Calibrations!);
        Array.ForEach(stages.Register(views), view => view.Dispose());
    }

    /// <summary>Writes absorbance, and reads the spectra back.</summary>
    private static void RunRatio(Cube sample, Cube background, Device device)
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.h5");
        SpectraFile.Write([sample, background], new(), new(), path, device);
        using (var stored = Cube.Open(path))
        {
            SpectraSource.Of([stored], new(), new(), device)[0].ComputeAll(null).Dispose();
        }
        File.Delete(path);
    }

    private static void RunPipeline(Device device)
    {
        var library = SubstanceLibrary.BuiltIn.Select(["sf6"]);
        var model = new InstrumentModel(3, 5) { Samples = 256, PixelPitchMm = 0.5, ZpdIndex = 80 };
        using var cold = model.Observe(Scene.Blackbody(300));
        using var hot = model.Observe(Scene.Blackbody(340));
        using var cell = model.Observe(
            Scene.GasCell(library.Substances[0], 20), new() { Spikes = [new(0, 150, 3, 5000)], Flicker = new(0.05, [7]) });
        foreach (var method in Enum.GetValues<PhaseMethod>())
        {
            using var spectra = SpectraSource.Of([cell], new(), new() { Method = method }, device)[0];
            spectra.ComputeAll(null).Dispose();
        }
        RunRatio(cell, hot, device);
        foreach (var method in (CalibrationMethod[])[CalibrationMethod.Complex, CalibrationMethod.Real])
        {
            var options = new CalibrationOptions { Method = method, SmoothingPerCm = 80 };
            using var calibration = RadiometricCalibration.FromBlackbodies([cold, hot], options, new DeviceChoice(device), null, default);
            new SceneProcessor(library, new(), new(device)).Process(cell, calibration).Dispose();
        }
    }
}
