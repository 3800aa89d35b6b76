using System.Numerics;
using MathNet.Numerics;

namespace FtirCube.Simulation;

/// <summary>The wavenumbers that an instrument responds to, on its own scale, and its response to each.</summary>
internal sealed class Passband
{
    private readonly InstrumentModel instrument;
    private readonly double edgeWidth;

    public Passband(InstrumentModel instrument)
    {
        this.instrument = instrument;
        var (low, high) = instrument.BandPerCm;
        edgeWidth = Math.Min(high - low, 5 * low) / 60;
        // A grid repeats the centre burst every 1 / step, which must lie far beyond the scan.
        Step = Math.Min(instrument.SpectralStepPerCm, 1 / (12 * instrument.UsableOpdCm));
        double first = Math.Floor((low - 10 * edgeWidth) / Step) * Step;
        Wavenumbers = [.. Enumerable.Range(0, (int)((high + 10 * edgeWidth - first) / Step) + 1).Select(k => first + k * Step)];
    }

    public double Step { get; }

    public double[] Wavenumbers { get; }

    /// <summary>What the scene is asked for: the true wavenumbers behind the instrument's own.</summary>
    public SceneGrid GridFor(Scene scene)
    {
        double[] polynomial = [.. instrument.WavenumberPolynomial ?? [0, 1]];
        double[] wavenumbers = Array.ConvertAll(Wavenumbers, own => Polynomial.Evaluate(own, polynomial));
        return new(instrument.Height, instrument.Width, wavenumbers, scene.AirK);
    }

    /// <summary>1 in the band, and 0 at the ends of the grid.</summary>
    public double Filter(double wavenumber)
    {
        double Edge(double inside) => SpecialFunctions.Erfc(-(inside / edgeWidth + 4) / Math.Sqrt(2)) / 2;
        return Edge(wavenumber - instrument.BandPerCm.Low) * Edge(instrument.BandPerCm.High - wavenumber);
    }

    /// <summary>Counts per mW/(m2 sr): a detector that favours long waves, behind a window with weak fringes.</summary>
    public double Responsivity(double wavenumber)
    {
        double u = Across(wavenumber);
        return instrument.Responsivity * Filter(wavenumber) * (1 - 0.2 * u - 0.1 * u * u) * (1 + 0.015 * double.SinPi(7 * u));
    }

    public Complex Response(double wavenumber, bool backward)
    {
        double[] phase = [.. backward ? instrument.BackwardPhaseRadians : instrument.ForwardPhaseRadians];
        return Complex.FromPolarCoordinates(Responsivity(wavenumber), Polynomial.Evaluate(Across(wavenumber), phase));
    }

    private double Across(double wavenumber)
    {
        var (low, high) = instrument.BandPerCm;
        return (2 * wavenumber - low - high) / (high - low);
    }
}
