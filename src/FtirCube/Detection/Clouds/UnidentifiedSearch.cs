using System.Runtime.CompilerServices;
using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>
/// Finds what looks like gas, outside the clouds of the library's gases: strong clouds that failed their check, and lines
/// that are too sharp for a surface and too prominent for the air. The background's statistics would swallow the latter.
/// </summary>
internal sealed class UnidentifiedSearch(Cells cells, Setting setting)
{
    private const double LeastScore = 8, LeastDepth = 0.03, LeastShareOfRadiance = 0.005;
    private const double LineHalfWidthPerCm = 4;
    private const int LeastCloudPixels = 5;

    // A line's height over its near flanks, as a share of that over flanks three times as far. Minerals stay below this.
    private const double LeastSharpness = 0.4;

    // A line's height as a multiple of any other nearby. The air's lines come in forests, and reach about 2.
    private const double LeastProminence = 2.6;

    // In dry air they stand alone, so they are also gauged by the mean height of strong lines of water. In the clearest part
    // of the window none comes near that.
    private const double ClearLowPerCm = 860, ClearHighPerCm = 1115, AirShareInClear = 0.8, AirShareElsewhere = 2.5;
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
        int[] channels = [.. Enumerable.Range(0, setting.Channels).Where(channel =>
            channel >= 8 * reach && channel < setting.Channels - 8 * reach && AirWindows.DistancePerCm(setting.Grid[channel]) < 0)];
        int[] gauges = [.. WaterLinesPerCm.Select(line => (int)Math.Round((line - setting.Grid.FirstPerCm) / setting.Grid.SpacingPerCm))
            .Where(channel => channel >= reach && channel < setting.Channels - reach)];
        Parallel.ForEach(cells.Filled, cell => AddSharpLines(cell, channels, gauges));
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
    private void AddSharpLines(int cell, int[] channels, int[] gauges)
    {
        var spectrum = cells[cell];
        double[] inverseNoise = setting.Noise.InverseNoise;
        double perNoise = Math.Sqrt(cells.Weights[cell] / 1.5);
        double air = gauges.Sum(channel => Math.Abs(Height(cells[cell], channel, reach)) / gauges.Length);
        foreach (int channel in channels)
        {
            double height = Height(spectrum, channel, reach), score = Math.Abs(height) * inverseNoise[channel] * perNoise;
            if (score > LeastScore && IsGasLine(spectrum, channel, height, air))
            {
                Note(cell, score, setting.Grid[channel]);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private bool IsGasLine(ReadOnlySpan<float> spectrum, int channel, double height, double air)
    {
        air *= setting.Grid[channel] is > ClearLowPerCm and < ClearHighPerCm ? AirShareInClear : AirShareElsewhere;
        if (Math.Abs(height) < Math.Max(air, LeastShareOfRadiance * spectrum[channel]))
        {
            return false;
        }
        for (int distance = 2 * reach + 1; distance <= 7 * reach; distance++)
        {
            double other = Math.Max(Math.Abs(Height(spectrum, channel - distance, reach)), Math.Abs(Height(spectrum, channel + distance, reach)));
            if (Math.Abs(height) < LeastProminence * other)
            {
                return false;
            }
        }

        // A gas draws the radiance towards the air's, and never beyond it.
        double whole = Height(spectrum, channel, 3 * reach), contrast = spectrum[channel] - whole - setting.AirRadiance[channel];
        return -whole / contrast is > LeastDepth and < 1.1 && height / whole is > LeastSharpness and < 1.5;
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
