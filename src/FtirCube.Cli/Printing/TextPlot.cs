using FtirCube.Substances;
using static System.FormattableString;

namespace FtirCube.Cli.Printing;

/// <summary>A spectrum in plain characters, for a first look over a remote shell.</summary>
internal static class TextPlot
{
    private const int Width = 78, Height = 10, TickEvery = 11;

    public static IEnumerable<string> Draw(Curve spectrum)
    {
        double step = (spectrum.Last - spectrum.First) / (Width - 1);
        double[] columns = new double[Width];
        spectrum.AddBinMeans(columns, spectrum.First, step);
        double tallest = columns.Max();
        for (int row = Height - 1; row >= 0; row--)
        {
            char Mark(double mean) => (Height * mean / tallest - row) switch { > 0.6 => '#', > 0.15 => '.', _ => ' ' };
            yield return string.Concat(columns.Select(Mark)).TrimEnd();
        }
        yield return string.Concat(Enumerable.Range(0, Width).Select(column => column % TickEvery == 0 ? '+' : '-'));
        var ticks = Enumerable.Range(0, 1 + Width / TickEvery)
            .Select(tick => Invariant($"{spectrum.First + tick * TickEvery * step,-TickEvery:0}"));
        yield return $"{string.Concat(ticks).TrimEnd()} cm-1";
    }
}
