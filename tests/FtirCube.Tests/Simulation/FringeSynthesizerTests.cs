using System.Numerics;
using CsCheck;
using FtirCube.Simulation;

namespace FtirCube.Tests.Simulation;

public class FringeSynthesizerTests
{
    [Fact]
    public void Fringes_equal_the_sum_of_their_cosines_at_any_path_difference() =>
        Gen.Select(Gen.Int[8, 1100], Gen.Double[100, 3000], Gen.Double[0.05, 1], Gen.Int).Seeded().Sample((count, first, step, seed) =>
        {
            var random = new Random(seed);
            double[] wavenumbers = [.. Enumerable.Range(0, count).Select(k => first + k * step)];
            double[] spectrum = Array.ConvertAll(wavenumbers, _ => random.NextDouble());
            double reach = 0.3 / step;
            double[] opd = [-reach, 0, reach, .. Enumerable.Range(0, 20).Select(_ => reach * (2 * random.NextDouble() - 1))];
            var synthesizer = new FringeSynthesizer(wavenumbers, reach);
            var envelope = synthesizer.NewEnvelope();
            var weights = synthesizer.Weigh(wavenumber => Complex.FromPolarCoordinates(1, wavenumber / 300));
            double[] signal = new double[opd.Length];

            synthesizer.Tabulate(spectrum, weights, envelope, new double[synthesizer.ScratchLength]);
            synthesizer.AddFringes(envelope, opd, Array.ConvertAll(opd, _ => 1.0), 0.4, signal);

            foreach (var (x, value) in opd.Zip(signal))
            {
                double sum = wavenumbers.Zip(spectrum, (v, s) => s * Math.Cos(Math.Tau * v * x + v / 300 + 0.4)).Sum();
                Assert.Equal(sum, value, 2e-7 * spectrum.Sum());
            }
        }, iter: 40, threads: 1);
}
