using FtirCube.Kernels;
using FtirCube.Kernels.Calibration;
using FtirCube.Kernels.Fourier;
using FtirCube.Kernels.Gpu;

namespace FtirCube.Tests.Devices;

public class TrialTests
{
    private const int Pixels = 5000, Rows = 64;

    public static TheoryData<string, Func<int, float, float>> Faults => new()
    {
        { "a row that is wrong by 0.03 %", (_, right) => 1.0003f * right },
        { "the last of five tiles", (pixel, right) => pixel < 4000 ? right : 0 },
        { "one lane of every warp", (pixel, right) => pixel % 32 == 7 ? -right : right },
        { "NaN", (_, _) => float.NaN },
    };

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_wrong_result_is_found(string fault, Func<int, float, float> spoil)
    {
        using PixelField input = PixelField.Of(Pixels, Rows, [.. Kernels.Rig.Noise(Pixels, Rows, 1).SelectMany(rows => rows)]);
        var program = new KernelProgram(Pixels);
        var points = program.Scratch(Rows);
        program.Add(new LoadField(program.Reads(input), points));
        new ComplexFft(Rows / 2).AddTo(program, points);
        program.Add(StoreField.All(points, program.Writes(input)));
        using var trial = new Trial(program, default);
        Device.Host.Run(program);
        Assert.Null(trial.FindFault());

        float[] right = input.Row(20);
        input.SetRow(20, pixel => spoil(pixel, right[pixel]));
        Assert.True(trial.FindFault() is not null, fault);
    }

    [Fact]
    public void A_fault_within_one_small_cloud_is_found()
    {
        int[] cloud = [.. Enumerable.Range(2210, 25)];
        using PixelField input = PixelField.Of(100 * Pixels, pixel => pixel), output = new(input.Pixels, 1);
        var program = new KernelProgram(input.Pixels) { BusiestPixels = cloud };
        program.Add(new CopyField(program.Reads(input), program.Writes(output)));
        using var trial = new Trial(program, default);
        Device.Host.Run(program);
        output.Set(0, cloud, 0);
        Assert.StartsWith("in 25 of", trial.FindFault(), StringComparison.Ordinal);
    }

    [FactWith(Needs.Pocl)]
    public void A_result_that_is_nothing_but_rounding_passes()
    {
        // The imaginary parts lie wholly along the first smooth function, so their rough power is 0 but for rounding.
        float[] spectra = [.. Kernels.Rig.Noise(Pixels, 1, 2).SelectMany(level => Enumerable.Repeat(1000 * level[0], 2 * Rows))];
        using PixelField input = PixelField.Of(Pixels, 2 * Rows, spectra), powers = new(Pixels, MeasureImaginary.Rows);
        var program = new KernelProgram(Pixels);
        var rows = program.Scratch(input.Rows);
        program.Add(new LoadField(program.Reads(input), rows));
        float[] basis = [.. Enumerable.Range(0, Rows * MeasureImaginary.SmoothTerms).Select(index => index % 4 == 0 ? 0.125f : 0)];
        program.Add(new MeasureImaginary(rows, program.Table(basis), program.Writes(powers)));
        Device.Host.Run(program);
        float[] onCpu = powers.Row(MeasureImaginary.Rough);
        using var trial = new Trial(program, default);
        TestDevices.Pocl.Run(program);
        Assert.InRange(Statistics.RelativeDifference(onCpu, powers.Row(MeasureImaginary.Rough)), 0.1, 10);
        Assert.Null(trial.FindFault());
    }
}
