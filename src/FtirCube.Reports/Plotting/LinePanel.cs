using SkiaSharp;

namespace FtirCube.Reports.Plotting;

internal enum SeriesStyle
{
    Line,
    Dashed,
    Markers,
    LineAndMarkers,
}

/// <summary>One curve. A value that is not finite leaves a gap; an empty name leaves the curve out of the legend.</summary>
internal sealed record Series(
    string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y, SeriesStyle Style = SeriesStyle.Line);

/// <summary>Curves over one pair of axes. Labels carry their units, as in "wavenumber (cm-1)".</summary>
internal sealed record LinePanel(string XLabel, string YLabel, params IReadOnlyList<Series> Series) : Panel
{
    private const int LeftMargin = 84;

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>Null: all the data.</summary>
    public (double Low, double High)? XRange { get; init; }

    /// <summary>Null: all the data.</summary>
    public (double Low, double High)? YRange { get; init; }

    public override SKSizeI Size(bool compact) => new(compact ? 540 : 900, 320 + (22 * (Series.Count / (compact ? 3 : 5))));

    public override void Draw(Pen pen, SKRect area, bool compact)
    {
        double spare = Series.Any(series => series.Style >= SeriesStyle.Markers) ? 0.03 : 0;
        var x = XRange is { } xs ? new(xs.Low, xs.High, LogX) : Axis.Around(Series.SelectMany(series => series.X), spare, LogX);
        var y = YRange is { } ys ? new(ys.Low, ys.High, LogY) : Axis.Around(Series.SelectMany(series => series.Y), 0.05, LogY);
        float legend = Legend.Draw(pen, Series.Select(Entry), area.Left + LeftMargin, area.Top, area.Right);
        var plot = new SKRect(area.Left + LeftMargin, area.Top + legend + 6, area.Right - 14, area.Bottom - 56);

        pen.BottomAxis(plot, x, XLabel, grid: true);
        foreach (var (value, label) in y.Ticks((int)(plot.Height / 48)))
        {
            float level = MathF.Floor(plot.Bottom - (float)(y.Fraction(value) * plot.Height));
            pen.Box(plot.Left, level, plot.Width, 1, Palette.Grid);
            pen.Text(label, plot.Left - 8, level, TextStyle.Tick, SKTextAlign.Right);
        }
        pen.UprightLabel(YLabel, area.Left + 8, plot.MidY, plot.Height + 60);
        pen.Outline(plot);

        pen.Canvas.Save();
        pen.Canvas.ClipRect(plot);
        foreach (var (index, series) in Series.Index())
        {
            var points = series.X.Zip(series.Y, (across, up) => new SKPoint(
                plot.Left + (float)(x.Fraction(across) * plot.Width), plot.Bottom - (float)(y.Fraction(up) * plot.Height)));
            DrawCurve(pen, [.. points], series.Style, Palette.Category(index));
        }
        pen.Canvas.Restore();
    }

    private static LegendEntry Entry(Series series, int index) => new(series.Name, (pen, box) =>
    {
        SKPoint middle = new(box.MidX, box.MidY);
        SKPoint[] line = [middle with { X = box.Left }, middle with { X = box.Right }];
        if (series.Style != SeriesStyle.Markers)
        {
            DrawCurve(
                pen, line, series.Style == SeriesStyle.Dashed ? SeriesStyle.Dashed : SeriesStyle.Line, Palette.Category(index));
        }
        if (series.Style >= SeriesStyle.Markers)
        {
            pen.Dot(middle, Palette.Category(index));
        }
    });

    private static void DrawCurve(Pen pen, SKPoint[] points, SeriesStyle style, SKColor colour)
    {
        bool Drawable(int i) => i >= 0 && i < points.Length && float.IsFinite(points[i].X + points[i].Y);
        using var path = new SKPath();
        foreach (int i in Enumerable.Range(0, points.Length).Where(Drawable))
        {
            if (Drawable(i - 1) && style != SeriesStyle.Markers)
            {
                path.LineTo(points[i]);
            }
            else
            {
                path.MoveTo(points[i]);
            }
            if (style >= SeriesStyle.Markers || !(Drawable(i - 1) || Drawable(i + 1)))
            {
                pen.Dot(points[i], colour);
            }
        }
        pen.Curve(path, colour, style == SeriesStyle.Dashed);
    }
}
