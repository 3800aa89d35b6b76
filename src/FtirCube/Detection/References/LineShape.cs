using System.Runtime.CompilerServices;
using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>
/// The instrument's response to a line: the Fourier transform of its window, widened by a box where a pixel spans a range of
/// angles (Morozov et al. 2015). It takes a spectrum on a finer grid to the cube's channels.
/// </summary>
internal sealed class LineShape
{
    // In units of the resolution. The side lobes beyond hold about a thousandth of a line's energy.
    private const int Reach = 32, StepsPerResolution = 8;
    private const int QuadraturePoints = 192;

    // The box grows with the wavenumber, and is taken as constant within each of these parts of the band.
    private const int WidenedParts = 6;

    private readonly SpectralGrid grid;
    private readonly int stepsPerChannel, halfLength;
    private readonly double[][] responses;

    /// <summary>A line shape whose box is a given share of the wavenumber wide.</summary>
    public LineShape(SpectralGrid grid, double relativeWidth)
    {
        this.grid = grid;
        stepsPerChannel = (int)Math.Ceiling(StepsPerResolution * grid.SpacingPerCm / grid.ResolutionPerCm);
        halfLength = (int)(Reach * grid.ResolutionPerCm / StepPerCm);
        responses = new double[relativeWidth > 0 ? WidenedParts : 1][];
        for (int part = 0; part < responses.Length; part++)
        {
            responses[part] = Response(relativeWidth * double.Lerp(grid.FirstPerCm, grid.LastPerCm, (part + 0.5) / responses.Length));
        }
    }

    public double StepPerCm => grid.SpacingPerCm / stepsPerChannel;

    public double FirstPerCm => grid.FirstPerCm - halfLength * StepPerCm;

    /// <summary>The number of points of the finer grid.</summary>
    public int Points => (grid.Channels - 1) * stepsPerChannel + 2 * halfLength + 1;

    public double[] Apply(ReadOnlySpan<double> spectrum)
    {
        double[] channels = new double[grid.Channels];
        for (int channel = 0; channel < channels.Length; channel++)
        {
            double[] response = responses[channel * responses.Length / channels.Length];
            channels[channel] = Vectors.Dot(response, spectrum.Slice(channel * stepsPerChannel, response.Length));
        }
        return channels;
    }

    [MethodImpl(Compile.Hot)]
    private double[] Response(double boxPerCm)
    {
        double[] response = new double[2 * halfLength + 1];
        for (int point = 0; point < QuadraturePoints; point++)
        {
            double opdCm = (point + 0.5) / QuadraturePoints * grid.Window.MaxOpdCm;
            double weight = grid.Window.Weight(opdCm) * Sinc(boxPerCm * opdCm);
            double turn = double.CosPi(2 * StepPerCm * opdCm), cosine = 1, previous = turn;
            for (int step = 0; step <= halfLength; step++)
            {
                response[halfLength + step] += weight * cosine;
                (cosine, previous) = (2 * turn * cosine - previous, cosine);
            }
        }
        for (int step = 1; step <= halfLength; step++)
        {
            double fade = Math.Min(1, 4.0 * (halfLength - step) / halfLength);
            response[halfLength - step] = response[halfLength + step] *= fade;
        }
        return Vectors.Scaled(response, 1 / response.Sum());
    }

    private static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);
}
