using System.Runtime.CompilerServices;
using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>
/// Finds what looks like gas, outside the clouds of the library's gases: strong clouds that failed their check, and lines
/// that are too sharp for a surface and too strong for the air. The background's statistics would swallow the latter.
/// </summary>
internal sealed class UnidentifiedSearch(Cells cells, Setting setting)
{
    private const double LeastScore = 8, LeastDepth = 0.03, LeastShareOfRadiance = 0.005;
    private const double LineHalfWidthPerCm = 4;
    private const int LeastCloudPixels = 5;

    // A line's height over its near flanks, as a share of that over flanks three times as far. Minerals stay below this.
    private const double LeastSharpness = 0.4;

    // The air's lines are gauged by strong ones of water. Those in the clearest part of the window are much weaker.
    private const double WindowLowPerCm = 805, WindowHighPerCm = 1235, ClearLowPerCm = 860, ClearHighPerCm = 1115;
    private const double AirShareInClear = 0.8, AirShareElsewhere = 2;
    private static readonly double[] WaterLinesPerCm = [798.0, 852.8, 1136.2, 1174.5, 1187.0, 1198.2];

    private readonly float[] scores = new float[cells.Count];
    private readonly double[] peaksPerCm = new double[cells.Count];
    private readonly int reach = (int)Math.Ceiling(Math.Max(LineHalfWidthPerCm, 1.9 * setting.Grid.ResolutionPerCm) / setting.Grid.SpacingPerCm - 0.2);

    public void AddRejected(CloudCheck cloud, float[] pixelScores)
    {
        if (cloud.Pixels.Length >= LeastCloudPixels)
        {
            foreach (int pixel in cloud.Pixels)
            {
                Note(cells.CellOf(pixel), pixelScores[pixel], cloud.PeakPerCm);
            }
        }
    }

    public void AddSharpLines()
    {
        var grid = setting.Grid;
        int[] gauges = [.. WaterLinesPerCm.Select(line => (int)Math.Round((line - grid.FirstPerCm) / grid.SpacingPerCm))
            .Where(channel => channel >= reach && channel < grid.Channels - reach)];
        if (gauges.Length > 0)
        {
            Parallel.ForEach(cells.Filled, cell => AddSharpLines(cell, gauges));
        }
    }

    /// <summary>The features that touch no cloud, the strongest first.</summary>
    public IReadOnlyList<UnidentifiedFeature> Features(IEnumerable<int[]> clouds)
    {
        bool[] explained = new bool[cells.Count];
        foreach (int[] cloud in clouds)
        {
            Array.ForEach(cloud, pixel => explained[cells.CellOf(pixel)] = true);
        }
        float[] unexplained = [.. scores.Select((score, cell) => explained[cell] ? 0 : score)];
        return [.. Regions.Grow(unexplained, cells.Width, (float)LeastScore, 0).Select(Describe).OrderByDescending(feature => feature.PeakScore)];
    }

    [MethodImpl(Compile.Hot)]
    private void AddSharpLines(int cell, int[] gauges)
    {
        var spectrum = cells[cell];
        double air = 0, cellNoise = Math.Sqrt(1.5 / cells.Weights[cell]);
        foreach (int channel in gauges)
        {
            air += Math.Abs(Height(spectrum, channel, reach)) / gauges.Length;
        }
        var (first, count) = setting.Grid.Between(WindowLowPerCm, WindowHighPerCm);
        for (int channel = Math.Max(first, 3 * reach); channel < Math.Min(first + count, spectrum.Length - 3 * reach); channel++)
        {
            double height = Height(spectrum, channel, reach), size = Math.Abs(height);
            if (size <= AirShareInClear * air || size <= LeastShareOfRadiance * spectrum[channel])
            {
                continue;
            }
            double wavenumber = setting.Grid[channel], whole = Height(spectrum, channel, 3 * reach);
            double contrast = spectrum[channel] - whole - setting.AirRadiance[channel];
            double airsOwn = air * (wavenumber is > ClearLowPerCm and < ClearHighPerCm ? AirShareInClear : AirShareElsewhere);
            double score = size * setting.Noise.InverseNoise[channel] / cellNoise;

            // A gas draws the radiance towards the air's, and never beyond it.
            bool gasLike = -whole / contrast is > LeastDepth and < 1.1 && height / whole is > LeastSharpness and < 1.5;
            if (gasLike && size > airsOwn && score > LeastScore)
            {
                Note(cell, score, wavenumber);
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private static double Height(ReadOnlySpan<float> spectrum, int channel, int distance) =>
        spectrum[channel] - (spectrum[channel - distance] + spectrum[channel + distance]) / 2;

    private void Note(int cell, double score, double wavenumber)
    {
        if (score > scores[cell])
        {
            (scores[cell], peaksPerCm[cell]) = ((float)score, wavenumber);
        }
    }

    private UnidentifiedFeature Describe(int[] region)
    {
        int pixels = 0, strongest = region.MaxBy(cell => scores[cell]);
        double sumY = 0, sumX = 0;
        foreach (var (top, bottom, left, right) in region.Select(cells.Bounds))
        {
            int area = (bottom - top) * (right - left);
            (pixels, sumY, sumX) = (pixels + area, sumY + area * (top + bottom - 1) / 2.0, sumX + area * (left + right - 1) / 2.0);
        }
        return new(pixels, sumY / pixels, sumX / pixels, peaksPerCm[strongest], scores[strongest]);
    }
}
