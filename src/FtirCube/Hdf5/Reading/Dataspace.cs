namespace FtirCube.Hdf5.Reading;

/// <summary>The shape of a dataset or attribute, and the shape that it may grow to.</summary>
internal sealed record Dataspace(long[] Shape, long[] MaxShape)
{
    /// <summary>
    /// Where <see cref="Product"/> stops counting: far past every limit, and safe to multiply by an element's size.
    /// </summary>
    public const long Countless = 1L << 56;

    public const int MostDimensions = 32;

    public long Length => Product(Shape);

    public static Dataspace Read(Cursor message)
    {
        const int Null = 2;
        var (version, rank, flags, type) = (message.Byte(), message.Byte(), message.Byte(), message.Byte());
        if (version > 1 && type == Null)
        {
            return new([0], [0]);
        }
        long[] shape = Lengths(message.Skip(version == 1 ? 4 : 0), rank);
        long[] maxShape = (flags & 1) != 0 ? Lengths(message, rank) : shape;
        for (int i = 0; i < rank; i++)
        {
            if (i == MostDimensions || shape[i] < 0 || (shape[i] > maxShape[i] && maxShape[i] != Cursor.Undefined))
            {
                throw message.File.Damaged("a shape is impossible");
            }
        }
        return new(shape, maxShape);
    }

    public static long Product(long[] lengths)
    {
        long product = 1;
        foreach (long length in lengths)
        {
            product = length > 0 && product > Countless / length ? Countless : product * length;
        }
        return product;
    }

    private static long[] Lengths(Cursor message, int rank)
    {
        long[] lengths = new long[rank];
        for (int i = 0; i < rank; i++)
        {
            lengths[i] = message.Length();
        }
        return lengths;
    }
}
