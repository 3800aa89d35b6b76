using FtirCube.Detection;
using FtirCube.Kernels;
using FtirCube.Kernels.Counting;
using FtirCube.Kernels.Cpu;
using FtirCube.Simulation;

namespace FtirCube.Tests.Detection;

/// <summary>The scene has thick, overlapping clouds and a bad pixel, so it takes every kernel through every branch.</summary>
public class DeviceTests
{
    private static readonly Puff[] Clouds = [View.Puff("sf6", 1.5, 0.75, 0.4, 0.07), View.Puff("methanol", 0.5, 0.75, 0.5, 0.07)];
    private static readonly View Scene = new(21, 27, new Landscape().Behind(Clouds)) { Unusable = [40] };

    [Theory]
    [InlineData(4, 1)]
    [InlineData(8, 3)]
    [InlineData(16, 2)]
    public void Maps_have_the_same_bits_at_any_vector_width_and_number_of_threads(int lanes, int threads)
    {
        var (expected, actual) = (On(Device.Host), On(new CpuDevice(lanes, threads)));
        Assert.Equal(["methanol", "sf6"], actual.Found());
        Assert.Equal(Layers(expected), Layers(actual));
    }

    [Fact]
    public void Both_clouds_have_their_columns()
    {
        var maps = On(Device.Host);
        Assert.All(Clouds, cloud =>
            Assert.Equal(1, maps.Of(cloud.Gas.Name).Recovery(Scene.Columns(cloud.Gas.Name), Scene.Core(cloud)), 0.15));
    }

    [Fact]
    public void Every_access_of_the_kernels_lies_within_bounds() =>
        Assert.Equal(["methanol", "sf6"], On(new CountingDevice()).Found());

    [FactWith(Needs.Pocl)]
    public void OpenCL_agrees_with_the_CPU() => AssertAgreesWithCpu(TestDevices.Pocl);

    internal static void AssertAgreesWithCpu(Device device)
    {
        var (expected, actual) = (On(Device.Host), On(device));
        Assert.Equal(expected.Substances.Select(map => map.Detected), actual.Substances.Select(map => map.Detected));

        // Scores are counted from a median, so one pixel's rounding can move them all. Coarser arithmetic shows how far.
        Assert.All(Layers(expected).Zip(Layers(actual), Layers(On(CpuDevice.Rough))), layer => Assert.InRange(
            Statistics.RelativeDifference(layer.First, layer.Second),
            0, Math.Clamp(Statistics.RelativeDifference(layer.First, layer.Third), 2e-3, 1e-2)));
    }

    private static GasMaps On(Device device)
    {
        using var cube = Scene.Cube();
        return new GasDetector(View.Library, new(), device).Detect(cube);
    }

    private static float[][] Layers(GasMaps maps) =>
        [maps.BackgroundTemperature, .. maps.Substances.SelectMany(
            map => new[] { map.Score, map.Correlation, map.Column, map.DetectionLimit })];
}
