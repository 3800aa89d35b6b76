using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Devices;
using FtirCube.Hdf5;
using FtirCube.Kernels;
using FtirCube.Kernels.Cpu;
using FtirCube.Processing;
using FtirCube.Simulation;
using FtirCube.Spectra;
using FtirCube.Storage;
using FtirCube.Substances;

namespace FtirCube.Tests.Processing;

public class DeviceTests
{
    private static readonly Survey Faulty = new Survey(new(9, 23) { Samples = 512, PixelPitchMm = 0.4 }, new Landscape())
        .With(Faults.DeadPixels | Faults.NoisyPixels | Faults.SaturatedPixels | Faults.Spikes | Faults.NonlinearityMap
            | Faults.FringeSlips | Faults.Flicker);

    [Fact]
    public void Vector_width_and_thread_count_change_no_digit()
    {
        var expected = EveryStep(new CpuDevice(8, 1));
        Assert.All((Device[])[new CpuDevice(4, 2), new CpuDevice(8, 7), new CpuDevice(16, 3)],
            device => Assert.Equal(expected, EveryStep(device)));
    }

    [FactWith(Needs.Pocl)]
    public void Every_spectral_kernel_runs_on_OpenCL_and_agrees_with_the_CPU()
    {
        using var device = TestDevices.OpenPocl(null);
        device.Profile = new();
        AssertClose(EveryStep(Device.Host), EveryStep(device));

        // The Fourier passes and detection have tests of their own.
        string[] own = ["Corrections", "Spectra", "Calibration"];
        var kernels = typeof(IKernel).Assembly.GetTypes()
            .Where(type => type.IsAssignableTo(typeof(IKernel)) && own.Contains(type.Namespace.Split('.')[^1]));
        Assert.Empty(kernels.Select(type => type.Name).Except(device.Profile.Seconds.Keys.Select(kernel => kernel.Name)));
    }

    [Fact]
    public void No_spectral_kernel_leaves_its_memory()
    {
        var checking = new FtirCube.Kernels.Counting.CountingDevice();
        Assert.Equal(EveryStep(Device.Host), EveryStep(checking));
        Assert.Equal(["Calibration", "Corrections", "Fourier", "Kernels", "Spectra"], checking.Stages.Keys.Order());
    }

    [FactWith(Needs.Pocl)]
    public void A_device_too_small_for_the_fields_takes_them_tile_by_tile()
    {
        using var small = TestDevices.OpenPocl(800_000);
        using var lab = new Lab(Faulty.Instrument);
        AssertClose([Usable(lab.Measure(Faulty.Scene, Faulty.Exposure))],
            [Usable(lab.Measure(Faulty.Scene, Faulty.Exposure, device: small))]);
    }

    [FactWith(Needs.Pocl)]
    public void Two_devices_share_one_calibration()
    {
        using var second = TestDevices.OpenPocl(null);
        using var lab = new Lab(Faulty.Instrument);
        using var cube = Faulty.Instrument.Observe(Faulty.Scene);
        float[] expected = Usable(lab.Measure(cube, Faulty.Scene));
        Parallel.For(0, 8, turn =>
            AssertClose([expected], [Usable(lab.Measure(cube, Faulty.Scene, device: turn < 4 ? TestDevices.Pocl : second))]));
    }

    [FactWith(Needs.Pocl)]
    public async Task A_garbage_collection_during_a_transfer_loses_nothing()
    {
        float[][] rows = Kernels.Rig.Noise(32, 64, 1);
        var transfers = Task.Run(() =>
        {
            for (int round = 0; round < 200; round++)
            {
                Assert.Equal(rows, Kernels.Rig.Run(TestDevices.Pocl, rows, (_, same) => same));
            }
        });
        while (!transfers.IsCompleted)
        {
            GC.Collect(0);
            await Task.Delay(1);
        }
        await transfers;
    }

    [FactWith(Needs.Pocl)]
    public void Without_memory_auto_moves_to_the_CPU_and_a_named_device_fails()
    {
        using var tiny = TestDevices.OpenPocl(50_000);
        using var lab = new Lab(Faulty.Instrument);
        using var cube = Faulty.Instrument.Observe(Faulty.Scene);
        var library = SubstanceLibrary.BuiltIn.Select(["sf6"]);
        using var result = new SceneProcessor(library, new(), TestDevices.Automatic(tiny)).Process(cube, lab.Calibration);
        Assert.Equal("cpu", result.Record.Backend);
        Assert.Contains(result.Warnings, warning => warning.Contains("too little memory"));
        Assert.Contains("too little memory", Assert.Throws<BadInputException>(() =>
            new SceneProcessor(library, new(), new(tiny)).Process(cube, lab.Calibration)).Message);
    }

    [FactWith(Needs.Pocl)]
    public void Devices_says_why_an_OpenCL_processor_is_passed_over()
    {
        var devices = Tool.Ask("devices")["devices"].AsArray();
        Assert.Single(devices, device => (bool)device["chosen"]);
        Assert.Contains(devices, device => ((string)device["id"]).StartsWith("opencl:", StringComparison.Ordinal)
            && ((string)device["passed_over"]).Contains("CPU"));
    }

    [Theory]
    [InlineData("cuda:77", "cuda device")]
    [InlineData("gpu", "no such device")]
    [InlineData("opencl:x", "no such device")]
    public void An_absent_device_is_refused(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => DeviceChoice.Open(new() { Device = name })).Message);

    [Fact]
    public void The_emulator_agrees_with_the_CPU()
    {
        using var lab = new Lab(new InstrumentModel(1, 2) { Samples = 128, PixelPitchMm = 1 });
        var emulator = DeviceChoice.Open(new() { Device = "emulator" }).Device;
        AssertClose([Usable(lab.Measure(Scene.Sky()))], [Usable(lab.Measure(Scene.Sky(), device: emulator))]);
    }

    [Fact]
    public void Fields_beyond_the_budget_spill_to_files_and_change_nothing()
    {
        int spilled = 0;
        var bounded = new CpuDevice { Budget = new(100_000, bytes => { spilled++; return DeviceChoice.Spill(bytes); }) };
        Assert.Equal(EveryStep(Device.Host), EveryStep(bounded));
        Assert.NotEqual(0, spilled);
    }

    internal static void AssertClose(List<float[]> expected, List<float[]> actual) =>
        Assert.All(expected.Zip(actual), pair => Assert.InRange(Statistics.RelativeDifference(pair.First, pair.Second), 0, 1e-5));

    private static float[] Usable(Observation scene) =>
        [.. scene.Usable.SelectMany(pixel => scene.Radiance[pixel].Append((int)scene.Quality[pixel]))];

    internal static List<float[]> EveryStep(Device device)
    {
        var (model, results) = (Faulty.Instrument, new List<float[]>());
        using var cube = model.Observe(Faulty.Scene, Faulty.Exposure);
        var distorted = new SpectralOptions { Distortion = new([-0.1, 0, 0.1], [0.9, 1, 0.8], [1e-5, 0, 2e-5]) };
        foreach (var method in Enum.GetValues<PhaseMethod>())
        {
            var (description, spectra) = Lab.Transform(cube, distorted, new() { Method = method }, device);
            results.Add(
                [.. spectra.Where((_, pixel) => !description.Quality[pixel].HasFlag(PixelQuality.DoNotUse)).SelectMany(pixel => pixel)]);
        }

        var singleSided = model with { Scans = 1, ZpdIndex = 120, Storage = SampleType.Float64 };
        foreach (var (instrument, method) in new[] { (model, CalibrationMethod.Complex), (model, CalibrationMethod.Real),
            (singleSided, CalibrationMethod.Complex) })
        {
            RadiometricCalibration At(double hours) => Lab.Calibrate(
                instrument, [(300, new() { Hours = hours }), (340, new() { Hours = hours })],
                new() { Method = method, SmoothingPerCm = 60 }, device: device);
            using var lab = new Lab(instrument, At(-1));
            using var later = At(2);
            results.Add(Usable(lab.Measure(Faulty.Scene, instrument == model ? Faulty.Exposure : null, second: later, device: device)));
        }
        results.Add(StoredAbsorbance(device));
        return results;
    }

    private static float[] StoredAbsorbance(Device device)
    {
        using var folder = new Support.Scratch();
        Cube View(int height, double kelvin) =>
            SpectraCubes.Of(height, 23, (pixel, channel) => kelvin + 0.1 * pixel - 0.2 * channel, StoredQuantity.BrightnessTemperature);
        SpectraFile.Write([View(9, 400), View(3, 600)], new(), new(), folder["ratio.h5"], device);
        using var file = Hdf5Input.Open(folder["ratio.h5"], SpectraFile.Format);
        return file.Read<float>("absorbance");
    }
}
