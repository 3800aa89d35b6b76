using SkiaSharp;

namespace FtirCube.Reports.Plotting;

/// <summary>Encodes pictures, and signs them so that they can be told from a user's own.</summary>
internal static class Png
{
    /// <summary>The magic number and the IHDR chunk, which must come first.</summary>
    private const int HeaderLength = 33;

    /// <summary>A text chunk: length, type, content and CRC.</summary>
    private static readonly byte[] Signature = [0, 0, 0, 17, .. "tEXtSoftware\0FtirCube"u8, 0xC2, 0x0C, 0xCF, 0xA2];

    public static void Write(Stream stream, SKBitmap bitmap)
    {
        // The fastest setting that still compresses: the filter turns the repeated rows of an enlarged map into zeros.
        using var pixels = bitmap.PeekPixels();
        using var encoded = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 1))!;
        stream.Write(encoded.AsSpan()[..HeaderLength]);
        stream.Write(Signature);
        stream.Write(encoded.AsSpan()[HeaderLength..]);
    }

    public static bool IsOurs(string path)
    {
        using var file = File.OpenRead(path);
        Span<byte> start = stackalloc byte[HeaderLength + Signature.Length];
        return file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length && start.EndsWith(Signature);
    }
}
