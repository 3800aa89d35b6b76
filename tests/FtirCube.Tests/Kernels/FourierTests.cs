using System.Numerics;
using CsCheck;
using FtirCube.Kernels;
using FtirCube.Kernels.Cpu;
using FtirCube.Kernels.Fourier;
using MathNet.Numerics.IntegralTransforms;

namespace FtirCube.Tests.Kernels;

public class FourierTests
{
    private static readonly int[] LongLengths =
        [311, 509, 1000, 1021, 1024, 1536, 2048, 2250, 3177, 4099, 4608, 7522, 14728, 16384, 32749, 59049, 65521, 65536];

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(16)]
    public void Every_length_to_256_is_right_to_a_millionth(int lanes) =>
        Assert.All(Enumerable.Range(1, 256), length => Assert.InRange(RelativeError(new CpuDevice(lanes), length), 0, 1e-6));

    [Fact]
    public void Long_lengths_are_right_to_a_millionth() =>
        Assert.All(LongLengths, length => Assert.InRange(RelativeError(Device.Host, length), 0, 1e-6));

    [FactWith(Needs.Pocl)]
    public void Every_radix_is_right_on_OpenCL() =>
        Assert.All([4, 6, 8, 10, 16, 60, 97, 128, 512, 2250], length => Assert.InRange(RelativeError(TestDevices.Pocl, length), 0, 1e-6));

    [Fact]
    public void Any_window_position_and_band_gives_the_defining_sum() =>
        Gen.Select(Gen.Int[8, 300], Gen.Int[-20, 20], Gen.Int[8, 400], Gen.Int[0, 600], Gen.Double[-0.5, 0.5])
            .Seeded().Sample((width, start, length, firstBin, fraction) =>
            {
                double[] frequencies = [.. Enumerable.Range(firstBin, 20).Select(bin => (double)bin / length)];
                start = Math.Max(start, -width / 2);
                Assert.InRange(ErrorAgainstSum(Device.Host, new(frequencies, length, null), width, start, width / 2 + fraction), 0, 2e-6);
            }, iter: 200, threads: 1);

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(16)]
    public void Each_pixel_is_resampled_at_its_own_angle(int lanes) => Assert.InRange(OffAxisError(new CpuDevice(lanes)), 0, 4e-5);

    [FactWith(Needs.Pocl)]
    public void Resampling_is_right_on_OpenCL() => Assert.InRange(OffAxisError(TestDevices.Pocl), 0, 4e-5);

    [Fact]
    public void A_pixel_of_NaN_leaves_its_neighbours_untouched()
    {
        var frequencies = new Frequencies([.. Enumerable.Range(0, 33).Select(bin => bin / 64.0)], 64, null);
        float[][] samples = Rig.Noise(9, 65, 1), clean = Transform(Device.Host, samples, frequencies, 64, 0, 32);
        Array.Fill(samples[4], float.NaN);
        float[][] spoilt = Transform(Device.Host, samples, frequencies, 64, 0, 32);
        Assert.Equal(clean.Where((_, pixel) => pixel != 4), spoilt.Where((_, pixel) => pixel != 4));
    }

    private static double OffAxisError(Device device) =>
        ErrorAgainstSum(device, new([.. Enumerable.Range(0, 90).Select(channel => 0.17 + channel / 512.0)], null, 0.03), 513, 0, 256);

    private static double RelativeError(Device device, int length)
    {
        float[][] samples = Rig.Noise(3, length + 1, length);
        var frequencies = new Frequencies([.. Enumerable.Range(0, length / 2 + 1).Select(bin => (double)bin / length)], length, null);
        Array.ForEach(samples, pixel => pixel[^1] = 0);
        float[] actual = Transform(device, samples, frequencies, length, 0, length / 2)[2];

        Complex[] expected = [.. Enumerable.Range(0, length).Select(index => (Complex)samples[2][(index + length / 2) % length])];
        Fourier.Forward(expected, FourierOptions.NoScaling);
        return Misfit(actual, expected[..(length / 2 + 1)]);
    }

    private static double ErrorAgainstSum(Device device, Frequencies frequencies, int width, int start, double origin)
    {
        float[][] samples = Rig.Noise(21, width + 21, width);
        float[] shrinkage = [.. Rig.Noise(1, 21, 5)[0].Select(value => Math.Abs(value) * (float)(frequencies.MaxShrinkage ?? 0))];
        float[][] actual = Transform(device, samples, frequencies, width, start, origin, shrinkage);

        Complex Sum(int pixel, double frequency) => Enumerable.Range(0, width).Where(index => start + index >= 0).Aggregate(
            Complex.Zero,
            (sum, index) => sum + Complex.FromPolarCoordinates(
                (double)samples[pixel][start + index] - samples[pixel][^1],
                -2 * Math.PI * frequency * (1.0 - shrinkage[pixel]) * (index - origin)));
        int[] pixels = [0, 7, 20];
        return Misfit(
            [.. pixels.SelectMany(pixel => actual[pixel])],
            [.. pixels.SelectMany(pixel => frequencies.CyclesPerSample.Select(frequency => Sum(pixel, frequency)))]);
    }

    /// <summary>Each pixel's last value stands for its mean.</summary>
    private static float[][] Transform(
        Device device, float[][] samples, Frequencies frequencies, int width, int start, double origin, float[] shrinkage = null)
    {
        using var field = shrinkage is null ? null : PixelField.Of(shrinkage);
        return Rig.Run(device, samples, (program, rows) => new FourierPlan(frequencies, width, origin).AddTo(
            program, new(rows.Slice(0, rows.Rows - 1), rows.Slice(rows.Rows - 1, 1)), start, [.. Enumerable.Repeat(1.0, width)], field));
    }

    private static double Misfit(float[] actual, Complex[] expected) => Math.Sqrt(
        expected.Select((value, bin) => Math.Pow((value - new Complex(actual[2 * bin], actual[2 * bin + 1])).Magnitude, 2)).Sum()
        / expected.Sum(value => Math.Pow(value.Magnitude, 2)));
}
