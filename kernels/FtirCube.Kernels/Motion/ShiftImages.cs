namespace FtirCube.Kernels.Motion;

/// <summary>
/// Resamples each image of a field at a shift and a slight roll of its own, by Catmull-Rom interpolation. A pixel's own value stands in
/// for a neighbour that is unusable or beyond the frame. A step is one image.
/// </summary>
/// <param name="Parts">The rows of an image: 1, or 2 if it is complex.</param>
/// <param name="Places">For each pixel: its y and x from the frame's centre, and 1 if it is usable.</param>
/// <param name="Sources">For each image: its first row, and the whole pixels of its shift in y and x.</param>
/// <param name="Fractions">For each image: the rest of the shift in y and x, and the roll in radians.</param>
internal readonly record struct ShiftImages(
    Field Images, int Parts, Field Places, int Height, int Width, Table Sources, Table Fractions, Scratch Output) : IKernel
{
    public const int Y = 0, X = 1, Usable = 2, PlaceRows = 3;

    /// <summary>Roll moves a pixel's place between the same taps, which serves up to this many pixels.</summary>
    public const float MostRollPixels = 0.5f;

    public int Steps => Sources.Length / 3;

    /// <summary>The weight of the tap at -1, 0, 1 or 2, for a place between those at 0 and 1.</summary>
    [MethodImpl(Compile.Inline)]
    public static T Weight<T>(int tap, T fraction)
        where T : struct, ILane<T>
    {
        T near = tap < 1 ? fraction : 1f - fraction;
        return tap == 0 || tap == 1 ? T.AddProduct(1f, near * near, T.AddProduct(-2.5f, near, 1.5f))
            : -0.5f * near * (1f - near) * (1f - near);
    }

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M places = memory.Open(Places), output = memory.Open(Output);
        T y = places[Y], x = places[X];
        for (int image = first, last = Parts - 1; image < end; image++)
        {
            M source = memory.Open(Sources).Skip(3 * image), fractions = memory.Open(Fractions).Skip(3 * image);
            M rows = memory.Open(Images).Skip(source.Index(0));
            T down = fractions.Number(0) + Limited(x * fractions.Number(2));
            T across = fractions.Number(1) - Limited(y * fractions.Number(2));
            T ownFirst = rows[0], ownLast = rows[last], sumFirst = ownFirst, sumLast = ownLast;
            for (int row = -1; row <= 2; row++)
            {
                int dy = source.Index(1) + row;
                T rowWeight = T.IfLess(T.Abs(y + dy), 0.5f * Height, Weight(row, down), 0f);
                for (int column = -1; column <= 2; column++)
                {
                    int dx = source.Index(2) + column;
                    T weight = T.IfLess(T.Abs(x + dx), 0.5f * Width, rowWeight * Weight(column, across), 0f);
                    T counts = T.Abs(weight) * places.Beside(memory.Locate(Places, dy * Width + dx), Usable);
                    var neighbour = memory.Locate(Images, dy * Width + dx);
                    sumFirst = T.IfLess(0f, counts, T.AddProduct(sumFirst, weight, rows.Beside(neighbour, 0) - ownFirst), sumFirst);
                    sumLast = T.IfLess(0f, counts, T.AddProduct(sumLast, weight, rows.Beside(neighbour, last) - ownLast), sumLast);
                }
            }
            output[image * Parts] = sumFirst;
            output[image * Parts + last] = sumLast;
        }
    }

    [MethodImpl(Compile.Inline)]
    private static T Limited<T>(T pixels)
        where T : struct, ILane<T> => T.Max(-MostRollPixels, T.Min(MostRollPixels, pixels));
}
