using FtirCube.Algebra;
using FtirCube.Cubes;
using FtirCube.Substances;

namespace FtirCube.Detection;

/// <summary>
/// The instrument's response to a line: the Fourier transform of its window, widened by a box where a pixel spans a range of
/// angles (Morozov et al. 2015), or else a Gaussian. It takes a spectrum on a fine, even grid to the cube's channels.
/// </summary>
internal sealed class LineShape
{
    // In units of the resolution. The side lobes beyond hold about a thousandth of a line's energy.
    private const int Reach = 32, StepsPerResolution = 8;
    private const int QuadraturePoints = 192;

    // Lines in air are about 0.15 cm-1 wide, and must be resolved for their saturation to come out right.
    private const double ResolvedStepPerCm = 0.07;

    // The box grows with the wavenumber, and is taken as constant within each of these parts of the band.
    private const int WidenedParts = 6;

    private readonly ChannelGrid grid;
    private readonly double stepPerCm;
    private readonly int margin, points;

    // For each channel, an odd number of weights.
    private readonly double[][] responses;

    /// <summary>A line shape whose box is a given share of the wavenumber wide.</summary>
    public LineShape(ChannelGrid grid, double relativeWidth)
    {
        this.grid = grid;
        stepPerCm = grid.SpacingPerCm / Math.Ceiling(StepsPerResolution * grid.SpacingPerCm / grid.ResolutionPerCm - 1e-6);
        if (grid.Response.Window is { } window)
        {
            int parts = relativeWidth > 0 ? WidenedParts : 1;
            double[][] ofPart = [.. Enumerable.Range(0, parts).Select(part =>
                Transform(window, relativeWidth * double.Lerp(grid.FirstPerCm, grid.LastPerCm, (part + 0.5) / parts)))];
            responses = [.. Enumerable.Range(0, Channels).Select(channel => ofPart[channel * parts / Channels])];
        }
        else
        {
            responses = Array.ConvertAll(grid.Response.WidthsPerCm!, Gaussian);
        }

        margin = responses.Max(response => response.Length) / 2;
        points = (int)((grid.LastPerCm - grid.FirstPerCm) / stepPerCm) + 2 * margin + 3;
    }

    public int Channels => grid.Channels;

    /// <summary>The number of resolved points in each point of the fine grid.</summary>
    public int Split => (int)Math.Ceiling(stepPerCm / ResolvedStepPerCm);

    /// <summary>A gas's absorption on the fine grid, which goes as far beyond the band as the side lobes reach.</summary>
    public double[] Sample(Substance substance, Air air) => Sample(substance, air, 1);

    /// <summary>The same with its lines resolved.</summary>
    public double[] Resolve(Substance substance, Air air) => Sample(substance, air, Split);

    /// <summary>From resolved points to the fine grid.</summary>
    public double[] Average(double[] resolved)
    {
        int split = Split;
        double[] mean = new double[resolved.Length / split];
        for (int point = 0; point < resolved.Length; point++)
        {
            mean[point / split] += resolved[point] / split;
        }

        return mean;
    }

    /// <summary>From the fine grid to the channels. One that lies between two points is interpolated.</summary>
    public double[] Apply(ReadOnlySpan<double> spectrum)
    {
        const double OnPoint = 1e-3;
        double[] channels = new double[Channels];
        for (int channel = 0; channel < channels.Length; channel++)
        {
            double[] response = responses[channel];
            double place = (grid[channel] - grid.FirstPerCm) / stepPerCm + margin - response.Length / 2;
            int below = (int)(place + OnPoint);
            double value = Vectors.Dot(response, spectrum[below..]);
            channels[channel] = place - below < OnPoint ? value
                : double.Lerp(value, Vectors.Dot(response, spectrum[(below + 1)..]), place - below);
        }

        return channels;
    }

    private static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);

    private double[] Sample(Substance substance, Air air, int split)
    {
        double step = stepPerCm / split;
        return substance.Absorption(grid.FirstPerCm - margin * stepPerCm - step * (split - 1) / 2, step, points * split, air);
    }

    private double[] Gaussian(double widthPerCm)
    {
        int half = (int)(2 * widthPerCm / stepPerCm);
        double[] response = [.. Enumerable.Range(-half, 2 * half + 1)
            .Select(step => double.Exp2(-Math.Pow(2 * step * stepPerCm / widthPerCm, 2)))];
        return Vectors.Scaled(response, 1 / response.Sum());
    }

    private double[] Transform(Window window, double boxPerCm)
    {
        int half = (int)(Reach * grid.ResolutionPerCm / stepPerCm);
        double[] response = new double[2 * half + 1];
        for (int point = 0; point < QuadraturePoints; point++)
        {
            double opdCm = (point + 0.5) / QuadraturePoints * window.MaxOpdCm;
            double weight = window.Weight(opdCm) * Sinc(boxPerCm * opdCm);
            double turn = double.CosPi(2 * stepPerCm * opdCm), cosine = 1, previous = turn;
            for (int step = 0; step <= half; step++)
            {
                response[half + step] += weight * cosine;
                (cosine, previous) = (2 * turn * cosine - previous, cosine);
            }
        }

        for (int step = 1; step <= half; step++)
        {
            response[half - step] = response[half + step] *= Math.Min(1, 4.0 * (half - step) / half);
        }

        return Vectors.Scaled(response, 1 / response.Sum());
    }
}
