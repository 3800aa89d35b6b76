using SkiaSharp;
using static System.FormattableString;

namespace FtirCube.Reports;

/// <summary>The user's picture of a scene, cut to what the instrument sees and made small enough for a page.</summary>
public sealed class Photograph
{
    private const int LongestSide = 1280, Quality = 80;

    private const long MostPixels = 100_000_000;

    private readonly double aspect;

    private Photograph(string path, byte[] jpeg, double aspect) => (Path, Jpeg, this.aspect) = (path, jpeg, aspect);

    internal string Path { get; }

    /// <summary>Without the camera's notes, such as where it stood.</summary>
    internal byte[] Jpeg { get; }

    /// <summary>Reads a JPEG, PNG or WebP file.</summary>
    /// <param name="area">What the instrument sees, in the upright picture's pixels; it may reach beyond. Null: all of it.</param>
    /// <exception cref="BadInputException">The file cannot be read, or the area lies outside it.</exception>
    public static Photograph Open(string path, (double Left, double Top, double Right, double Bottom)? area = null)
    {
        using var data = SKData.CreateCopy(File.Exists(path) ? File.ReadAllBytes(path)
            : throw new BadInputException(path, "there is no such file.", "Check the photograph's name."));
        using var codec = SKCodec.Create(data);
        using var stored = codec is null || (long)codec.Info.Width * codec.Info.Height > MostPixels ? null : new SKBitmap(codec.Info);
        if (stored is null || codec!.GetPixels(stored.Info, stored.GetPixels()) != SKCodecResult.Success)
        {
            throw new BadInputException(
                path, "this is no picture that FtirCube reads, or it is damaged or too large.",
                "Give a JPEG, PNG or WebP file of under 100 megapixels.");
        }
        var upright = Upright(codec.EncodedOrigin, stored.Width, stored.Height);
        var whole = upright.MapRect(SKRect.Create(stored.Width, stored.Height));
        var seen = area is var (left, top, right, bottom)
            ? new SKRect((float)left, (float)top, (float)right, (float)bottom) : whole;
        if (!(seen.Width >= 1 && seen.Height >= 1 && seen.IntersectsWith(whole)))
        {
            throw new BadInputException(
                path, Invariant($"{OptionName.PhotoArea} is no part of its {whole.Width} x {whole.Height} pixels."),
                "Give its left, top, right and bottom edges.");
        }

        float scale = Math.Min(1, LongestSide / Math.Max(seen.Width, seen.Height));
        using var shown = new SKBitmap(Math.Max(1, (int)(seen.Width * scale)), Math.Max(1, (int)(seen.Height * scale)), isOpaque: true);
        using (var canvas = new SKCanvas(shown))
        using (var image = SKImage.FromBitmap(stored))
        {
            canvas.Clear(SKColors.Gray);
            canvas.Scale(shown.Width / seen.Width, shown.Height / seen.Height);
            canvas.Translate(-seen.Left, -seen.Top);
            canvas.Concat(upright);
            canvas.DrawImage(image, 0, 0, new SKSamplingOptions(SKFilterMode.Linear, SKMipmapMode.Linear));
        }
        using var jpeg = shown.Encode(SKEncodedImageFormat.Jpeg, Quality);
        return new(path, jpeg.ToArray(), seen.Width / seen.Height);
    }

    /// <summary>A warning if it has another shape than the maps, and so can hardly show the same view.</summary>
    internal IEnumerable<Warning> Caveats(int height, int width) => Math.Abs(Math.Log(aspect * height / width)) < 0.05 ? []
        : [new(WarningCode.PhotoStretched,
            $"The photograph {Path} has another shape than the cube's image, and is stretched over it. "
            + $"Give the part that the instrument sees with {OptionName.PhotoArea}.")];

    /// <summary>A phone stores its pictures as its sensor lay, and notes how to turn them.</summary>
    private static SKMatrix Upright(SKEncodedOrigin origin, int width, int height)
    {
        static SKMatrix Affine(float xx, float xy, float x0, float yx, float yy, float y0) => new(xx, xy, x0, yx, yy, y0, 0, 0, 1);
        return origin switch
        {
            SKEncodedOrigin.TopRight => Affine(-1, 0, width, 0, 1, 0),
            SKEncodedOrigin.BottomRight => Affine(-1, 0, width, 0, -1, height),
            SKEncodedOrigin.BottomLeft => Affine(1, 0, 0, 0, -1, height),
            SKEncodedOrigin.LeftTop => Affine(0, 1, 0, 1, 0, 0),
            SKEncodedOrigin.RightTop => Affine(0, -1, height, 1, 0, 0),
            SKEncodedOrigin.RightBottom => Affine(0, -1, height, -1, 0, width),
            SKEncodedOrigin.LeftBottom => Affine(0, 1, 0, -1, 0, width),
            _ => SKMatrix.Identity,
        };
    }
}
