using SkiaSharp;

namespace FtirCube.Reports.Plotting;

/// <summary>Lays out <see cref="LinePanel"/>s, <see cref="BarPanel"/>s and <see cref="MapPanel"/>s in a grid, as a PNG.</summary>
internal static class Charts
{
    private const int Margin = 20;
    private const int LineHeight = 24;

    /// <summary>Writes the panels row by row. One column stacks them.</summary>
    public static void Write(string path, string title, IReadOnlyList<Panel> panels, int columns = 1, string subtitle = "") =>
        AtomicFile.Write(path, stream => Write(stream, title, panels, columns, subtitle));

    public static void Write(Stream stream, string title, IReadOnlyList<Panel> panels, int columns = 1, string subtitle = "")
    {
        ArgumentOutOfRangeException.ThrowIfZero(panels.Count);
        columns = Math.Min(columns, panels.Count);
        bool compact = columns > 1;
        var rows = panels.Chunk(columns).ToList();
        int header = Margin + (title.Length > 0 ? LineHeight + 6 : 0) + (subtitle.Length > 0 ? LineHeight : 0);
        int cellWidth = panels.Max(panel => panel.Size(compact).Width);
        int width = (columns * (cellWidth + Margin)) + Margin;
        int height = header + rows.Sum(row => RowHeight(row, compact)) + (Margin / 2);

        using var bitmap = new SKBitmap(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque);
        using var pen = new Pen(bitmap);
        pen.Canvas.Clear(SKColors.White);
        pen.Text(title, Margin, Margin + 8, TextStyle.Title, room: width - (2 * Margin));
        pen.Text(subtitle, Margin, header - 19, TextStyle.Tick, room: width - (2 * Margin));
        int top = header;
        foreach (var row in rows)
        {
            DrawRow(pen, row, SKRect.Create(Margin, top, cellWidth, RowHeight(row, compact)), compact);
            top += RowHeight(row, compact);
        }
        Png.Write(stream, bitmap);
    }

    private static void DrawRow(Pen pen, Panel[] row, SKRect cell, bool compact)
    {
        foreach (var panel in row)
        {
            pen.Text(panel.Title, cell.Left, cell.Top + 12, TextStyle.Heading, room: cell.Width);
            panel.Draw(pen, cell with { Top = cell.Top + TitleHeight(row) }, compact);
            cell.Offset(cell.Width + Margin, 0);
        }
    }

    private static int TitleHeight(Panel[] row) => row.Any(panel => panel.Title.Length > 0) ? LineHeight + 2 : 0;

    private static int RowHeight(Panel[] row, bool compact) => TitleHeight(row) + row.Max(panel => panel.Size(compact).Height);
}
