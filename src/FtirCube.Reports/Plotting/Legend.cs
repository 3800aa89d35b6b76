using SkiaSharp;

namespace FtirCube.Reports.Plotting;

/// <summary>A name, and how to draw its symbol in a small box.</summary>
internal sealed record LegendEntry(string Name, Action<Pen, SKRect> DrawSymbol)
{
    public static LegendEntry Swatch(string name, SKColor colour) =>
        new(name, (pen, box) => pen.Box(box.Left, box.Top, box.Width, box.Height, colour));
}

/// <summary>Rows of named symbols. They stand outside the plot, so that they never hide data.</summary>
internal static class Legend
{
    private const int RowHeight = 22;
    private const int SymbolWidth = 22;

    /// <summary>Returns the height that it took.</summary>
    public static float Draw(Pen pen, IEnumerable<LegendEntry> entries, float left, float top, float right)
    {
        float x = left, height = 0;
        foreach (var entry in entries.Where(entry => entry.Name.Length > 0))
        {
            string name = Pen.Typeset(entry.Name);
            float width = SymbolWidth + 7 + pen.Width(name, TextStyle.Tick);
            if (height == 0 || x + width > right)
            {
                (x, height) = (left, height + RowHeight);
            }
            float middle = top + height - (RowHeight / 2);
            entry.DrawSymbol(pen, SKRect.Create(x, middle - 7, SymbolWidth, 14));
            pen.Text(name, x + SymbolWidth + 7, middle, TextStyle.Tick, room: right - left - SymbolWidth);
            x = MathF.Round(x + width + 20);
        }
        return height;
    }
}
