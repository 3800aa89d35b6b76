using FtirCube.Algebra;
using FtirCube.Kernels.Detection;
using FtirCube.Substances;

namespace FtirCube.Detection;

/// <summary>
/// A gas as an instrument shows it. Detection measures every gas by its depth: the optical depth that a thin layer has in
/// the gas's strongest channel.
/// </summary>
internal sealed class GasReference
{
    // In units of the depth. Weaker absorption stays linear in any cloud that light gets through.
    private const double SlowestRate = 0.05;

    private readonly Lazy<Saturation[]> saturations;

    /// <param name="lineShapes">For each class of pixels. The middle one stands for all while gases are only sought.</param>
    public GasReference(Substance substance, Air air, LineShape[] lineShapes)
    {
        var typical = lineShapes[(lineShapes.Length - 1) / 2];
        double[] thin = typical.Apply(typical.Sample(substance, air));
        double peak = thin.Max();
        (Substance, DepthPerPpmM, Shape) = (substance, Math.Max(0, peak), Vectors.Scaled(thin, peak > 0 ? 1 / peak : 0));
        saturations = new(() =>
        {
            double[] resolved = Vectors.Scaled(typical.Resolve(substance, air), 1 / peak), rates = Rates(resolved.Max());
            var weights = Weights(resolved, rates, typical.Split);
            return Array.ConvertAll(lineShapes, line =>
                new Saturation(rates[1..], Matrix.Of(Transmittance.Rates, line.Channels, term => line.Apply(weights[1 + term]))));
        });
    }

    public Substance Substance { get; }

    /// <summary>0 for a gas that does not absorb in the band.</summary>
    public double DepthPerPpmM { get; }

    /// <summary>Each channel's absorption per unit of depth, for a thin layer.</summary>
    public double[] Shape { get; }

    /// <summary>As <see cref="Transmittance"/> reads it. It is made when the gas is first fitted, which few of a library are.</summary>
    public float[] TransmittanceTable(int lineClass) => saturations.Value[lineClass].Table;

    /// <summary>What a layer passes in each channel, with the middle line shape.</summary>
    public double[] Passed(double depth)
    {
        var (rates, weights) = saturations.Value[(saturations.Value.Length - 1) / 2];
        return Vectors.Shifted(weights.Combine(Array.ConvertAll(rates, rate => double.ExpM1(-rate * Math.Max(0, depth)))), 1);
    }

    /// <summary>0, and then a geometric series that ends with the strongest line.</summary>
    private static double[] Rates(double fastest)
    {
        double ratio = Math.Max(1.5, Math.Pow(fastest / SlowestRate, 1.0 / (Transmittance.Rates - 1)));
        return [0, .. Enumerable.Range(1, Transmittance.Rates)
            .Select(index => fastest * Math.Pow(ratio, index - Transmittance.Rates))];
    }

    /// <summary>
    /// Interpolates 1 - exp(-absorption * depth) between the rates with cubics. That is exact for a thin layer, and its
    /// weights do not depend on the depth, so the line shape can be applied to them once and for all.
    /// </summary>
    private static Matrix Weights(double[] resolved, double[] rates, int split)
    {
        var weights = new Matrix(rates.Length, resolved.Length / split);
        for (int point = 0; point < resolved.Length; point++)
        {
            double absorption = resolved[point];
            int above = 1;
            while (above < rates.Length - 1 && rates[above] < absorption)
            {
                above++;
            }

            // Straight below the slowest rate, where a reference's noise may also be negative.
            int nodes = above == 1 ? 2 : 4, lowest = Math.Clamp(above - 2, 0, rates.Length - 4);
            for (int node = lowest; node < lowest + nodes; node++)
            {
                double numerator = 1, denominator = split;
                for (int other = lowest; other < lowest + nodes; other++)
                {
                    numerator *= other == node ? 1 : absorption - rates[other];
                    denominator *= other == node ? 1 : rates[node] - rates[other];
                }
                weights[node][point / split] += numerator / denominator;
            }
        }
        return weights;
    }

    /// <param name="Weights">A row for each rate, with its weight in each channel.</param>
    private sealed record Saturation(double[] Rates, Matrix Weights)
    {
        public float[] Table => field ??= Packed();

        private float[] Packed()
        {
            float[] table = new float[Transmittance.TableLength(Weights.Columns)];
            for (int term = 0; term < Rates.Length; term++)
            {
                table[term] = (float)Rates[term];
                for (int channel = 0; channel < Weights.Columns; channel++)
                {
                    table[(1 + channel) * Rates.Length + term] = (float)Weights[term][channel];
                }
            }
            return table;
        }
    }
}
