namespace FtirCube.Kernels;

/// <summary>Weighted sums of a field's pixels.</summary>
/// <param name="Starts">Where each group begins among the pixels, and where the last ends.</param>
/// <param name="Weights">One for each of the pixels.</param>
internal sealed record PixelGroups(int[] Starts, int[] Pixels, float[] Weights)
{
    public int Count => Starts.Length - 1;

    public static PixelGroups Singly(ReadOnlySpan<int> pixels)
    {
        var groups = new PixelGroups(new int[pixels.Length + 1], [.. pixels], new float[pixels.Length]);
        for (int index = 0; index < pixels.Length; index++)
        {
            (groups.Starts[index + 1], groups.Weights[index]) = (index + 1, 1);
        }

        return groups;
    }
}
