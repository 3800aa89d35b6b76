using FtirCube.Kernels;
using FtirCube.Kernels.Cpu;
using KernelScratch = FtirCube.Kernels.Scratch;

namespace FtirCube.Tests.Kernels;

public class LaneMathTests
{
    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(16)]
    public void Functions_keep_their_stated_bounds(int lanes) => AssertBounds(new CpuDevice(lanes));

    [FactWith(Needs.Pocl)]
    public void Functions_keep_their_stated_bounds_on_OpenCL() => AssertBounds(TestDevices.Pocl);

    private static void AssertBounds(Device device)
    {
        float[][] inputs = [.. Rig.Noise(5000, 2, 3)
            .Select(pair => new[] { 80 * pair[0], MathF.Exp(80 * MathF.Pow(pair[1], 5)), pair[0], pair[1] })];
        float[][] outputs = Rig.Run(device, inputs, (program, rows) =>
        {
            var results = program.Scratch(5);
            program.Add(new Evaluate(rows, results));
            return results;
        });
        foreach (var (x, y) in inputs.Zip(outputs))
        {
            Assert.Equal(1, y[0] / Math.Exp(x[0]), 2e-7);
            Assert.Equal(Math.Log(x[1]), y[1], 3e-7 * Math.Abs(Math.Log(x[1])));
            Assert.Equal(double.CosPi(2.0 * x[0]), y[2], 5e-7);
            Assert.Equal(double.SinPi(2.0 * x[0]), y[3], 5e-7);
            Assert.Equal(double.Atan2Pi(x[3], x[2]) / 2, y[4], 1e-7);
        }
    }

    internal readonly record struct Evaluate(KernelScratch Inputs, KernelScratch Outputs) : IKernel
    {
        public int Steps => 1;

        public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
        {
            M x = memory.Open(Inputs), y = memory.Open(Outputs);
            y[0] = LaneMath.Exp(x[0]);
            y[1] = LaneMath.Log(x[1]);
            y.SetPair(1, LaneMath.Phasor(x[0]));
            y[4] = LaneMath.Turns(x.Pair(1));
        }
    }
}
