using System.Runtime.CompilerServices;
using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>Looks in a spectrum for a line that is too sharp for a surface and too prominent for the air.</summary>
internal sealed class SharpLines
{
    private const double LeastDepth = 0.03, LeastShareOfRadiance = 0.012, HalfWidthPerCm = 4;

    // A line's height over its near flanks, as a share of that over flanks three times as far. Minerals stay below this.
    private const double LeastSharpness = 0.4;

    // A line's height as a multiple of any other nearby. The lines of humid air come in forests, and reach about 2.
    private const double LeastProminence = 2.6;

    // In dry air they stand alone, so they are also gauged by the mean height of some lines of water. The clearest part of the
    // window has none that comes near the strong ones, except towards the horizon, where those fade into opaque air.
    private const double ClearLowPerCm = 860, ClearHighPerCm = 1115;
    private const double StrongShareInClear = 0.8, StrongShareElsewhere = 2.5, WeakShare = 2.5;
    private static readonly double[] StrongLinesPerCm = [798.0, 852.8, 1136.2, 1174.5, 1187.0, 1198.2];
    private static readonly double[] WeakLinesPerCm = [887.2, 908.9, 1014.5, 1066.2, 1091.2];

    private readonly Setting setting;
    private readonly int reach;
    private readonly int[] channels, strongLines, weakLines;

    public SharpLines(Setting setting)
    {
        this.setting = setting;
        var grid = setting.Grid;
        reach = Math.Max(1, (int)Math.Round(Math.Max(HalfWidthPerCm, 2 * grid.ResolutionPerCm) / grid.SpacingPerCm));
        channels = [.. Enumerable.Range(0, grid.Channels)
            .Where(channel => Inside(channel, 8) && AirWindows.DistancePerCm(grid[channel]) < 0)];
        int Nearest(double line) => (int)Math.Round((line - grid.FirstPerCm) / grid.SpacingPerCm);
        int[] Locate(double[] lines) => [.. lines.Select(Nearest).Where(line => Inside(line, 1))];
        (strongLines, weakLines) = (Locate(StrongLinesPerCm), Locate(WeakLinesPerCm));
    }

    /// <summary>The clearest such line that exceeds a score, given the spectrum's noise variance; else a score of 0.</summary>
    public (double Score, double PerCm) Clearest(ReadOnlySpan<float> spectrum, double variance, double leastScore)
    {
        double strong = MeanHeight(spectrum, strongLines), weak = MeanHeight(spectrum, weakLines);
        double perNoise = 1 / Math.Sqrt(1.5 * variance);
        double[] inverseNoise = setting.Noise.InverseNoise;
        (double Score, double PerCm) clearest = default;
        foreach (int channel in channels)
        {
            double height = Math.Abs(Height(spectrum, channel, reach)), score = height * inverseNoise[channel] * perNoise;
            if (score > Math.Max(leastScore, clearest.Score))
            {
                bool clear = setting.Grid[channel] is > ClearLowPerCm and < ClearHighPerCm;
                double air = Math.Max(WeakShare * weak, (clear ? StrongShareInClear : StrongShareElsewhere) * strong);
                clearest = height > air && IsProminent(spectrum, channel, height) && IsGasLike(spectrum, channel)
                    ? (score, setting.Grid[channel]) : clearest;
            }
        }
        return clearest;
    }

    private bool Inside(int channel, int reaches) => channel >= reaches * reach && channel < setting.Channels - reaches * reach;

    private double MeanHeight(ReadOnlySpan<float> spectrum, int[] lines)
    {
        double mean = 0;
        foreach (int line in lines)
        {
            mean += Math.Abs(Height(spectrum, line, reach)) / lines.Length;
        }
        return mean;
    }

    private bool IsProminent(ReadOnlySpan<float> spectrum, int channel, double height)
    {
        for (int offset = -7 * reach; offset <= 7 * reach; offset++)
        {
            if (Math.Abs(offset) > 2 * reach && height < LeastProminence * Math.Abs(Height(spectrum, channel + offset, reach)))
            {
                return false;
            }
        }
        return height > LeastShareOfRadiance * spectrum[channel];
    }

    /// <summary>A gas draws the radiance towards the air's, and never beyond it.</summary>
    private bool IsGasLike(ReadOnlySpan<float> spectrum, int channel)
    {
        double whole = Height(spectrum, channel, 3 * reach), contrast = spectrum[channel] - whole - setting.AirRadiance[channel];
        return -whole / contrast is > LeastDepth and < 1.1
            && Height(spectrum, channel, reach) / whole is > LeastSharpness and < 1.5;
    }

    [MethodImpl(Compile.Inline)]
    private static double Height(ReadOnlySpan<float> spectrum, int channel, int distance) =>
        spectrum[channel] - (spectrum[channel - distance] + spectrum[channel + distance]) / 2;
}
