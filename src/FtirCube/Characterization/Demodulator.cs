using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra.Double;

namespace FtirCube.Characterization;

/// <summary>
/// Finds the one complex function M(x) by which all scans differ from their carriers (Bianchini and Raspollini 2000, eq. 1).
/// M is a spline that is fitted to the raw fringes. Unlike a filter in the spectrum, that holds to the very ends of the scan.
/// </summary>
internal sealed class Demodulator(IReadOnlyList<Carrier> carriers, double burstCm, double widthPerCm)
{
    private const int Degree = 5;

    /// <summary>Knots this close follow whatever lies within the width on either side of the line.</summary>
    public UniformSpline Spline { get; } = SplineFor(carriers, widthPerCm);

    /// <summary>The relative noise of M in its modulus, and in radians in its phase, where the line has the carriers' strength.</summary>
    public double Noise => Math.Sqrt(2 / carriers.Sum(
        carrier => Math.Pow(carrier.Amplitude.Magnitude / carrier.NoiseCounts, 2) * Spline.Spacing / carrier.Scan.StepCm));

    /// <summary>M over a known decay of the line. It means nothing within the burst.</summary>
    public Func<double, Complex> Fit(Func<double, double> decay)
    {
        int unknowns = 2 * Spline.Count;
        var (normal, projections) = (new DenseMatrix(unknowns), new DenseVector(unknowns));
        foreach (var carrier in carriers)
        {
            Accumulate(carrier, decay, normal.Values, projections.Values);
        }
        // Splines that lie wholly in the burst have no data.
        var ridge = DenseMatrix.CreateDiagonal(unknowns, unknowns, 1e-13 * normal.Diagonal().Maximum());
        var coefficients = (normal + ridge).Cholesky().Solve(projections);
        return opdCm =>
        {
            double[] splines = new double[Degree + 1];
            int first = Spline.Evaluate(opdCm, splines);
            return splines.Select((value, i) => value * new Complex(coefficients[2 * (first + i)], coefficients[2 * (first + i) + 1]))
                .Aggregate(Complex.Add);
        };
    }

    private static UniformSpline SplineFor(IReadOnlyList<Carrier> carriers, double widthPerCm)
    {
        double first = carriers.Max(carrier => carrier.Scan.Opd(0)), last = carriers.Min(carrier => carrier.Scan.Opd(carrier.Scan.Fringes.Length - 1));
        return new(first, last, (int)Math.Ceiling(2 * widthPerCm * (last - first)), Degree);
    }

    private void Accumulate(Carrier carrier, Func<double, double> decay, double[] normal, double[] projections)
    {
        Span<double> splines = stackalloc double[Degree + 1], row = stackalloc double[2 * (Degree + 1)];
        for (int n = 0; n < carrier.Scan.Fringes.Length; n++)
        {
            double opd = carrier.Scan.Opd(n);
            if (Math.Abs(opd) < burstCm || opd < Spline.First || opd > Spline.Last)
            {
                continue;
            }
            var fringe = carrier.Amplitude * Complex.FromPolarCoordinates(decay(opd) / carrier.NoiseCounts, Math.Tau * carrier.Wavenumber * opd);
            int first = 2 * Spline.Evaluate(opd, splines);
            for (int i = 0; i < splines.Length; i++)
            {
                (row[2 * i], row[2 * i + 1]) = (splines[i] * fringe.Real, -splines[i] * fringe.Imaginary);
            }
            for (int i = 0; i < row.Length; i++)
            {
                projections[first + i] += row[i] * carrier.Scan.Fringes[n] / carrier.NoiseCounts;
                var band = normal.AsSpan((first + i) * projections.Length + first, row.Length);
                TensorPrimitives.MultiplyAdd(row, row[i], band, band);
            }
        }
    }
}
