using SkiaSharp;

namespace FtirCube.Reports.Plotting;

/// <summary>A value for each category of a <see cref="BarPanel"/>. NaN draws no bar.</summary>
internal sealed record BarSeries(string Name, IReadOnlyList<double> Values);

/// <summary>Horizontal bars from zero, grouped by category, each with its value written at its end.</summary>
internal sealed record BarPanel(string ValueLabel, IReadOnlyList<string> Categories, params IReadOnlyList<BarSeries> Series)
    : Panel
{
    private const int BarHeight = 20;
    private const int GroupGap = 12;

    private int GroupHeight => (Series.Count * BarHeight) + GroupGap;

    public override SKSizeI Size(bool compact) =>
        new(compact ? 540 : 900, (Categories.Count * GroupHeight) + 84 + (22 * (Series.Count / 3)));

    public override void Draw(Pen pen, SKRect area, bool compact)
    {
        float names = Categories.Select(name => pen.Width(name, TextStyle.Label)).DefaultIfEmpty().Max();
        float left = MathF.Round(area.Left + Math.Min(names, area.Width * 0.4f) + 14);
        var entries = Series.Select((series, index) => LegendEntry.Swatch(series.Name, Palette.Category(index)));
        float top = area.Top + Legend.Draw(pen, entries, left, area.Top, area.Right) + 6;
        var plot = new SKRect(left, top, area.Right - 56, top + (Categories.Count * GroupHeight));
        var axis = Axis.Around(Series.SelectMany(series => series.Values).Append(0), 0);
        float Position(double value) => plot.Left + (float)(axis.Fraction(value) * plot.Width);

        pen.BottomAxis(plot, axis, ValueLabel, grid: true);
        foreach (var (group, category) in Categories.Index())
        {
            float groupTop = plot.Top + (group * GroupHeight);
            float middle = groupTop + (GroupHeight / 2f);
            pen.Text(category, plot.Left - 10, middle, TextStyle.Label, SKTextAlign.Right, left - area.Left - 12);
            foreach (var (index, series) in Series.Index().Where(series => double.IsFinite(series.Item.Values[group])))
            {
                double value = series.Values[group];
                float barTop = groupTop + (GroupGap / 2) + (index * BarHeight);
                float start = Position(Math.Min(0, value)), end = Position(Math.Max(0, value));
                pen.Box(start, barTop + 1, Math.Max(1, end - start), BarHeight - 2, Palette.Category(index));
                pen.Text(Axis.Label(value), end + 6, barTop + (BarHeight / 2), TextStyle.Tick);
            }
        }
    }
}
