using FtirCube.Reports.Plotting;
using SkiaSharp;

namespace FtirCube.Reports.Pictures;

/// <summary>The grey backdrop that all pictures of one view share, with its unusable pixels in black.</summary>
internal sealed class ThermalImage
{
    public ThermalImage(float[] kelvin, int height, int width, Predicate<int> isUsable)
    {
        (Height, Width) = (height, width);
        Bar = new("background temperature (K)", ColourScale.Grey, RangeOf(kelvin));
        Colours = new SKColor[kelvin.Length];
        for (int pixel = 0; pixel < kelvin.Length; pixel++)
        {
            bool unusable = !isUsable(pixel);
            Colours[pixel] = unusable ? Palette.Unusable : Bar.At(kelvin[pixel]);
            HasUnusable |= unusable;
        }
    }

    public int Height { get; }

    public int Width { get; }

    public ColourBar Bar { get; }

    public SKColor[] Colours { get; }

    public bool HasUnusable { get; }

    /// <summary>From darkest to lightest. A flare does not flatten the rest, nor does noise pass for a scene.</summary>
    public static Axis RangeOf(float[] kelvin)
    {
        const double leastSpanK = 2;
        var bulk = Axis.OfBulk(kelvin, 0.005);
        double margin = Math.Max(0, leastSpanK - (bulk.High - bulk.Low)) / 2;
        return new(bulk.Low - margin, bulk.High + margin);
    }
}
