using SkiaSharp;

namespace FtirCube.Reports.Plotting;

internal enum TextStyle
{
    Tick,
    Label,
    Heading,
    Title,
}

/// <summary>
/// Draws text, lines and boxes in the house style. The font is embedded, so pictures look alike on every machine.
/// </summary>
internal sealed class Pen(SKBitmap bitmap) : IDisposable
{
    private static readonly SKTypeface Regular = Load("Inter-Regular.otf");
    private static readonly SKTypeface Bold = Load("Inter-SemiBold.otf");

    private readonly SKFont[] fonts = [Font(Regular, 13), Font(Regular, 14), Font(Bold, 15), Font(Bold, 19)];
    private readonly SKCanvas canvas = new(bitmap);
    private readonly SKPaint paint = new();

    /// <summary>Red, green, blue and alpha, a byte each.</summary>
    public SKBitmap Bitmap => bitmap;

    public SKCanvas Canvas => canvas;

    /// <summary>Turns the plain-text units of our files into the ones of print.</summary>
    public static string Typeset(string label) => label
        .Replace("cm-1", "cm⁻¹", StringComparison.Ordinal)
        .Replace("m2 sr", "m² sr", StringComparison.Ordinal)
        .Replace("ppm*m", "ppm·m", StringComparison.Ordinal);

    public float Width(string text, TextStyle style) => fonts[(int)style].MeasureText(text);

    /// <summary>Writes one line whose middle is at height y, shortened if it is wider than the room.</summary>
    public void Text(
        string text, float x, float y, TextStyle style, SKTextAlign align = SKTextAlign.Left, float room = float.MaxValue)
    {
        var font = fonts[(int)style];
        text = text.ReplaceLineEndings(" ");
        if (font.MeasureText(text) > room)
        {
            text = $"{text[..font.BreakText(text, Math.Max(1, room - font.Size))]}…";
        }
        (paint.Color, paint.IsAntialias) = (style == TextStyle.Tick ? Palette.Muted : Palette.Ink, true);
        canvas.DrawText(text, x, MathF.Round(y + (0.36f * font.Size)), align, font, paint);
    }

    /// <summary>Writes an axis label that reads upwards, centred on a point.</summary>
    public void UprightLabel(string text, float x, float y, float room)
    {
        canvas.Save();
        canvas.Translate(MathF.Round(x), MathF.Round(y));
        canvas.RotateDegrees(-90);
        Text(Typeset(text), 0, 0, TextStyle.Label, SKTextAlign.Center, room);
        canvas.Restore();
    }

    /// <summary>Fills a box with crisp edges.</summary>
    public void Box(float left, float top, float width, float height, SKColor colour)
    {
        (paint.Color, paint.IsAntialias) = (colour, false);
        canvas.DrawRect(left, top, width, height, paint);
    }

    /// <summary>A hairline just outside an area.</summary>
    public void Outline(SKRect area)
    {
        Box(area.Left - 1, area.Top - 1, area.Width + 2, 1, Palette.Frame);
        Box(area.Left - 1, area.Bottom, area.Width + 2, 1, Palette.Frame);
        Box(area.Left - 1, area.Top, 1, area.Height, Palette.Frame);
        Box(area.Right, area.Top, 1, area.Height, Palette.Frame);
    }

    public void Dot(SKPoint centre, SKColor colour)
    {
        (paint.Color, paint.IsAntialias) = (colour, true);
        canvas.DrawCircle(centre, 3.5f, paint);
    }

    public void Curve(SKPath path, SKColor colour, bool dashed)
    {
        using var dashes = dashed ? SKPathEffect.CreateDash([7, 5], 0) : null;
        using var stroke = new SKPaint { Color = colour, IsAntialias = true, IsStroke = true, PathEffect = dashes };
        (stroke.StrokeWidth, stroke.StrokeJoin) = (1.7f, SKStrokeJoin.Round);
        canvas.DrawPath(path, stroke);
    }

    /// <summary>Marks and labels values below an area.</summary>
    public void BottomAxis(SKRect area, Axis axis, string label, bool grid, double leastStep = 0)
    {
        foreach (var (value, text) in axis.Ticks((int)(area.Width / 90), leastStep))
        {
            float x = MathF.Floor(area.Left + (float)(axis.Fraction(value) * area.Width));
            Box(x, area.Top, 1, grid ? area.Height : 0, Palette.Grid);
            Box(x, area.Bottom, 1, 5, Palette.Frame);
            Text(text, x, area.Bottom + 16, TextStyle.Tick, SKTextAlign.Center);
        }
        Text(Typeset(label), area.MidX, area.Bottom + 37, TextStyle.Label, SKTextAlign.Center, area.Width + 80);
    }

    public void Dispose()
    {
        Array.ForEach(fonts, font => font.Dispose());
        paint.Dispose();
        canvas.Dispose();
    }

    private static SKFont Font(SKTypeface typeface, float size) => new(typeface, size)
    {
        Subpixel = true,
        LinearMetrics = true,
        Hinting = SKFontHinting.None,
        Edging = SKFontEdging.Antialias,
    };

    private static SKTypeface Load(string name)
    {
        using var stream = Assets.Open(name);
        using var data = SKData.Create(stream);
        return SKTypeface.FromData(data);
    }
}
