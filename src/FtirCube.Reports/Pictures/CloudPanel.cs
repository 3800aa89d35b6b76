using FtirCube.Reports.Plotting;
using SkiaSharp;

namespace FtirCube.Reports.Pictures;

/// <summary>Values to show in colour at some of the pixels.</summary>
internal sealed record Overlay(int[] Pixels, float[] Values, ColourBar Bar)
{
    /// <summary>An overlay whose colours run from zero to its highest value, by the square root.</summary>
    public static Overlay FromZero(int[] pixels, float[] values, string label, ColourScale scale)
    {
        float peak = 0;
        foreach (int pixel in pixels)
        {
            peak = float.IsFinite(values[pixel]) ? Math.Max(peak, values[pixel]) : peak;
        }
        return new(pixels, values, new(label, scale, Axis.SquareRoot(peak > 0 ? peak : 1)));
    }
}

/// <summary>
/// Clouds in colour over the grey thermal image. Hatching and black keep the unknown from passing for clean air.
/// </summary>
internal sealed record CloudPanel(ThermalImage Thermal, params IReadOnlyList<Overlay> Overlays)
    : ImagePanel(Thermal.Height, Thermal.Width)
{
    public bool[]? CannotSee { get; init; }

    /// <summary>Pixels of gases for which the picture has no colour bar left.</summary>
    public int[] OtherGases { get; init; } = [];

    public IReadOnlyList<Tag> Tags { get; init; } = [];

    protected override int BarCount => Overlays.Count + 1;

    protected override Painting Paint()
    {
        var colours = (SKColor[])Thermal.Colours.Clone();
        bool[]? hatched = (bool[]?)CannotSee?.Clone();
        bool unscaled = PaintClouds(colours);
        for (int pixel = 0; hatched is not null && pixel < hatched.Length; pixel++)
        {
            hatched[pixel] &= colours[pixel] == Thermal.Colours[pixel] && colours[pixel] != Palette.Unusable;
        }

        List<LegendEntry> keys = [LegendEntry.Swatch("not detected", ColourScale.Grey.At(0.5))];
        if (hatched is not null && hatched.AsSpan().Contains(true))
        {
            keys.Add(HatchKey("cannot see"));
        }
        if (Thermal.HasUnusable)
        {
            keys.Add(LegendEntry.Swatch("unusable pixel", Palette.Unusable));
        }
        if (unscaled || OtherGases.Length > 0)
        {
            string meaning = OtherGases.Length > 0 ? "other gas, or no amount" : "detected, no amount";
            keys.Add(LegendEntry.Swatch(meaning, Palette.Unscaled));
        }
        return new(colours, [.. Overlays.Select(overlay => overlay.Bar), Thermal.Bar], keys) { Hatched = hatched, Tags = Tags };
    }

    /// <summary>Where clouds overlap, the one nearer its own peak shows. Returns whether any pixel had no value.</summary>
    private bool PaintClouds(SKColor[] colours)
    {
        foreach (int pixel in OtherGases)
        {
            colours[pixel] = Palette.Unscaled;
        }
        bool unscaled = false;
        byte[] strongest = new byte[colours.Length];
        foreach (var (pixels, values, bar) in Overlays)
        {
            foreach (int pixel in pixels)
            {
                bool known = float.IsFinite(values[pixel]);
                byte strength = known ? (byte)(1 + (254 * Math.Clamp(bar.Range.Fraction(values[pixel]), 0, 1))) : default;
                if (strength >= strongest[pixel])
                {
                    (colours[pixel], strongest[pixel]) = (known ? bar.At(values[pixel]) : Palette.Unscaled, strength);
                    unscaled |= !known;
                }
            }
        }
        return unscaled;
    }
}
