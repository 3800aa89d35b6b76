using System.Numerics.Tensors;
using FtirCube.Substances;

namespace FtirCube.Simulation;

/// <summary>Writes one pixel's radiance, and may use a scratch of the same length. Safe on many threads at once.</summary>
internal delegate void PixelSpectrum(int pixel, Span<double> radiance, Span<double> scratch);

/// <summary>The pixels and wavenumbers at which a scene is wanted. The wavenumbers ascend almost evenly.</summary>
internal sealed record SceneGrid(int Height, int Width, double[] Wavenumbers, double AirK)
{
    private readonly double[] planckNumerator = Array.ConvertAll(Wavenumbers, at => FtirCube.Planck.C1 * Math.Pow(at, 3));

    public double[] Map(Func<double, double> spectrum) => [.. Wavenumbers.Select(spectrum)];

    public double[] Planck(double kelvin) => Map(wavenumber => FtirCube.Planck.Radiance(wavenumber, kelvin));

    /// <summary>The same, quickly enough for each pixel.</summary>
    public void Planck(double kelvin, Span<double> radiance)
    {
        TensorPrimitives.Multiply(Wavenumbers, FtirCube.Planck.C2 / kelvin, radiance);
        TensorPrimitives.ExpM1(radiance, radiance);
        TensorPrimitives.Divide(planckNumerator, radiance, radiance);
    }

    /// <summary>A gas's mean absorption per ppm*m about each wavenumber.</summary>
    public double[] Absorption(Substance gas, double excessK = 0)
    {
        const int Parts = 4;
        int count = Parts * (Wavenumbers.Length + 2);
        double step = (Wavenumbers[^1] - Wavenumbers[0]) / (Wavenumbers.Length - 1), part = step / Parts;
        double start = Wavenumbers[0] - 1.5 * step;
        double[] fine = gas.Absorption(start + part / 2, part, count, new Air(AirK + excessK, 1));
        return Map(wavenumber =>
        {
            double from = (wavenumber - step / 2 - start) / part;
            int first = (int)from;
            return (fine.Skip(first).Take(Parts).Sum() + (from - first) * (fine[first + Parts] - fine[first])) / Parts;
        });
    }
}
