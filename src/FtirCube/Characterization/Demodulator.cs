using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra.Double;

namespace FtirCube.Characterization;

/// <summary>
/// Finds the one complex function M(x) by which all scans differ from their carriers (Bianchini and Raspollini 2000, eq. 1).
/// M is a spline that is fitted to the raw fringes. Unlike a filter in the spectrum, that holds to the very ends of the scan.
/// </summary>
internal sealed class Demodulator
{
    private const int Degree = 5;

    /// <summary>
    /// Other signal beyond the noise, as a share of the line's, from which on the fit guards itself against it.
    /// </summary>
    private const double HarmfulInterference = 0.03;

    private readonly IReadOnlyList<Carrier> carriers;
    private readonly double burstCm;

    /// <summary>Weights fall to nothing over this many knots where the data end. A long taper keeps distant lines out.</summary>
    private readonly double taperKnots = 1;

    public Demodulator(IReadOnlyList<Carrier> carriers, double burstCm, double widthPerCm)
    {
        (this.carriers, this.burstCm, Spline) = (carriers, burstCm, SplineFor(carriers, widthPerCm));
        taperKnots = Solve(_ => 1).Interference > HarmfulInterference ? 5 : 1;
    }

    /// <summary>Knots this close follow whatever lies within the width on either side of the line.</summary>
    public UniformSpline Spline { get; }

    /// <summary>
    /// The relative noise of M in its modulus, and in radians in its phase, where the line has the carriers' strength.
    /// </summary>
    public double Noise => Math.Sqrt(2 / carriers.Sum(
        carrier => Math.Pow(carrier.Amplitude.Magnitude / carrier.NoiseCounts, 2) * Spline.Spacing / carrier.Scan.StepCm));

    /// <summary>M over a known decay of the line. It holds where <see cref="Certainty"/> is positive.</summary>
    public Func<double, Complex> Fit(Func<double, double> decay) => Solve(decay).Modulation;

    /// <summary>
    /// How many knots lie between a place and the end of the data, beyond those where the spline follows noise.
    /// </summary>
    public double Certainty(double opdCm) => KnotsInside(opdCm) - taperKnots / 2;

    private (Func<double, Complex> Modulation, double Interference) Solve(Func<double, double> decay)
    {
        int unknowns = 2 * Spline.Count;
        var (normal, projections) = (new DenseMatrix(unknowns), new DenseVector(unknowns));
        double powerBeyondNoise = carriers.Sum(carrier => Accumulate(carrier, decay, normal.Values, projections.Values));
        // Splines that lie wholly in the burst have no data.
        var ridge = DenseMatrix.CreateDiagonal(unknowns, unknowns, 1e-15 * normal.Diagonal().Maximum());
        var coefficients = (normal + ridge).Cholesky().Solve(projections);
        return (Modulation, Math.Sqrt(Math.Max(0, powerBeyondNoise / (coefficients * projections) - 1)));

        Complex Modulation(double opdCm)
        {
            double[] splines = new double[Degree + 1];
            int first = Spline.Evaluate(opdCm, splines);
            Complex Coefficient(int spline) => new(coefficients[2 * spline], coefficients[2 * spline + 1]);
            return splines.Select((value, i) => value * Coefficient(first + i)).Aggregate(Complex.Add);
        }
    }

    /// <summary>How many knots lie between a place and the nearest end of the data. Negative in the burst.</summary>
    private double KnotsInside(double opdCm)
    {
        double toEnd = Math.Min(opdCm - Spline.First, Spline.Last - opdCm);
        return (burstCm > 0 ? Math.Min(toEnd, Math.Abs(opdCm) - burstCm) : toEnd) / Spline.Spacing;
    }

    private static UniformSpline SplineFor(IReadOnlyList<Carrier> carriers, double widthPerCm)
    {
        double first = carriers.Max(carrier => carrier.Scan.Opd(0));
        double last = carriers.Min(carrier => carrier.Scan.Opd(carrier.Scan.Fringes.Length - 1));
        return new(first, last, (int)Math.Ceiling(2 * widthPerCm * (last - first)), Degree);
    }

    /// <summary>
    /// Adds a scan to the normal equations, and returns its weighted power less a generous allowance for its noise.
    /// </summary>
    private double Accumulate(Carrier carrier, Func<double, double> decay, double[] normal, double[] projections)
    {
        Span<double> splines = stackalloc double[Degree + 1], row = stackalloc double[2 * (Degree + 1)];
        double power = 0;
        foreach (var (n, counts) in carrier.Scan.Fringes.Index().Where(sample => KnotsInside(carrier.Scan.Opd(sample.Index)) > 0))
        {
            double opd = carrier.Scan.Opd(n), taper = Math.Pow(double.SinPi(Math.Min(1, KnotsInside(opd) / taperKnots) / 2), 2);
            double weight = taper / carrier.NoiseCounts;
            var fringe =
                carrier.Amplitude * Complex.FromPolarCoordinates(weight * decay(opd), Math.Tau * carrier.Wavenumber * opd);
            int first = 2 * Spline.Evaluate(opd, splines);
            for (int i = 0; i < splines.Length; i++)
            {
                (row[2 * i], row[2 * i + 1]) = (splines[i] * fringe.Real, -splines[i] * fringe.Imaginary);
            }
            for (int i = 0; i < row.Length; i++)
            {
                projections[first + i] += row[i] * weight * counts;
                var band = normal.AsSpan((first + i) * projections.Length + first, row.Length);
                TensorPrimitives.MultiplyAdd(row, row[i], band, band);
            }
            power += Math.Pow(weight * counts, 2) - 2 * taper * taper;
        }
        return power;
    }
}
