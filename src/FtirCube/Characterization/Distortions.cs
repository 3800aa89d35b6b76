using FtirCube.Spectra;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace FtirCube.Characterization;

/// <summary>What measured and predicted distortion functions have in common.</summary>
internal static class Distortions
{
    /// <summary>
    /// Refers amplitude and path error to their values at ZPD, so that a correction keeps the centre burst as it is.
    /// </summary>
    public static DistortionFunction FromZpd(double[] opdCm, double[] amplitude, double[] pathErrorCm)
    {
        double contrast = Interpolate.Linear(opdCm, amplitude).Interpolate(0);
        double offset = Interpolate.Linear(opdCm, pathErrorCm).Interpolate(0);
        return new(opdCm, Array.ConvertAll(amplitude, value => value / contrast),
            Array.ConvertAll(pathErrorCm, error => error - offset));
    }

    /// <summary>The terms of a line's decay, in its logarithm: 1, |x| and x^2.</summary>
    public static double[][] DecayTerms(double[] opdCm) =>
        [Array.ConvertAll(opdCm, _ => 1.0), Array.ConvertAll(opdCm, Math.Abs), LeastSquares.Product(opdCm, opdCm)];

    /// <summary>In radians (Bianchini and Raspollini 2000, eq. 4).</summary>
    public static double[] Phase(this DistortionFunction distortion, double wavenumber) =>
        Array.ConvertAll(distortion.PathErrorCm, error => Math.Tau * wavenumber * error);

    /// <summary>
    /// The RMS size of the distortion, amplitude and phase together: the share of a line that goes into ghosts.
    /// </summary>
    public static double Size(this DistortionFunction distortion, double wavenumber) => double.Hypot(
        distortion.Amplitude.PopulationStandardDeviation() / distortion.Amplitude.Average(),
        distortion.Phase(wavenumber).PopulationStandardDeviation());
}
