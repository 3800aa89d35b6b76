using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.IntegralTransforms;

namespace FtirCube.Characterization;

/// <summary>
/// The low-resolution spectra of a scan's fringes f and of their square. Where no light arrives, the spectrum of the linear
/// signal f + b f^2 must vanish, which gives b.
/// </summary>
internal sealed record BurstSpectra(int Pixel, double MeanCounts, Complex[] Linear, Complex[] Squared)
{
    /// <summary>The window's main lobe reaches this many channels to either side.</summary>
    public const int LobeChannels = 4;

    /// <summary>The burst meets the full noise at the window's centre, while the residuals show only this share of it.</summary>
    private const double MeanSquareOfWindow = 0.258;

    /// <summary>The transform of so many samples about a centre, up to the Nyquist limit.</summary>
    public static BurstSpectra Of(RawScan scan, int centre, double[] window)
    {
        double[] fringes = scan.Fringes()[(centre - window.Length / 2)..(centre + window.Length / 2)];
        double[] squares = LeastSquares.Product(fringes, fringes);
        return new(scan.Pixel, scan.Counts.Average(), Transform(fringes, window), Transform(squares, window));
    }

    /// <summary>a in: true = counts + a counts^2.</summary>
    public Estimate Nonlinearity(int[] darkChannels)
    {
        double[] Parts(Complex[] spectrum) =>
            [.. darkChannels.SelectMany(channel => new[] { spectrum[channel].Real, spectrum[channel].Imaginary })];
        var fit = new LeastSquares([Parts(Squared)], Parts(Linear))[0];
        // About the mean m, counts + a counts^2 is a constant plus (1 + 2 a m) (f + b f^2).
        double slope = 1 + 2 * fit.Value * MeanCounts;
        return new(-fit.Value / slope, fit.Uncertainty / Math.Sqrt(MeanSquareOfWindow) / (slope * slope));
    }

    /// <summary>The spectrum's modulus after a correction.</summary>
    public IEnumerable<double> Corrected(double a) =>
        Linear.Zip(Squared, (linear, squared) => (linear + a / (1 + 2 * a * MeanCounts) * squared).Magnitude);

    private static Complex[] Transform(double[] values, double[] window)
    {
        double level = TensorPrimitives.Dot(values, window) / TensorPrimitives.Sum<double>(window);
        Complex[] spectrum = [.. values.Zip(window, (value, weight) => new Complex((value - level) * weight, 0))];
        Fourier.Forward(spectrum);
        return spectrum[..(values.Length / 2)];
    }
}
