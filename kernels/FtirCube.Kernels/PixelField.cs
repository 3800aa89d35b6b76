namespace FtirCube.Kernels;

/// <summary>A number of float rows for every pixel.</summary>
internal sealed class PixelField(int pixels, int rows) : IDisposable
{
    private readonly float[] values = new float[pixels * rows];

    public int Pixels => pixels;

    public int Rows => rows;

    /// <summary>Copies all rows of the given pixels, pixel after pixel.</summary>
    public void CopyPixels(ReadOnlySpan<int> indices, Span<float> destination)
    {
        for (int i = 0; i < indices.Length; i++)
        {
            values.AsSpan(indices[i] * rows, rows).CopyTo(destination[(i * rows)..]);
        }
    }

    /// <summary>Sets all rows of one pixel.</summary>
    public void SetPixel(int pixel, ReadOnlySpan<float> source) => source.CopyTo(values.AsSpan(pixel * rows, rows));

    public void Dispose()
    {
    }
}
