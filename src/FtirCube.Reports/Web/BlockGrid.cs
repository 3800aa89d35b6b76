namespace FtirCube.Reports.Web;

/// <summary>An array cut into square blocks of <paramref name="Step"/> pixels a side, to keep a page small.</summary>
internal readonly record struct BlockGrid(int Height, int Width, int Step)
{
    public int Columns => (Width + Step - 1) / Step;

    public int Count => (Height + Step - 1) / Step * Columns;

    /// <summary>The finest grid with no more blocks than the limit, or with one block.</summary>
    public static BlockGrid AtMost(int height, int width, long blocks)
    {
        var grid = new BlockGrid(height, width, 1);
        while (grid.Count > Math.Max(1, blocks))
        {
            grid = grid with { Step = grid.Step + 1 };
        }
        return grid;
    }

    public int BlockOf(int pixel) => (pixel / Width / Step * Columns) + (pixel % Width / Step);

    /// <summary>A pixel to stand for each block: the central one if it is usable, else the first that is.</summary>
    public int[] Centres(Predicate<int> isUsable)
    {
        int[] centres = new int[Count];
        for (int block = 0; block < centres.Length; block++)
        {
            int top = block / Columns * Step, left = block % Columns * Step;
            int rows = Math.Min(Step, Height - top), columns = Math.Min(Step, Width - left);
            int pixel = ((top + (rows / 2)) * Width) + left + (columns / 2);
            for (int i = 0; i < rows * columns && !isUsable(pixel); i++)
            {
                pixel = ((top + (i / columns)) * Width) + left + (i % columns);
            }
            centres[block] = pixel;
        }
        return centres;
    }

    /// <summary>Lets the strongest pixel of a cloud stand for its block, so that the smallest cloud survives.</summary>
    public int[] Favouring(int[] centres, IEnumerable<int> cloudPixels, float[] strength)
    {
        int[] chosen = [.. centres];
        bool[] cloudy = new bool[chosen.Length];
        foreach (int pixel in cloudPixels)
        {
            int block = BlockOf(pixel);
            if (!cloudy[block] || strength[pixel].CompareTo(strength[chosen[block]]) > 0)
            {
                (chosen[block], cloudy[block]) = (pixel, true);
            }
        }
        return chosen;
    }

    /// <summary>The values at the chosen pixels; with null, all of them.</summary>
    public static T[] Pick<T>(T[] values, int[]? pixels) =>
        pixels is null ? values : Array.ConvertAll(pixels, pixel => values[pixel]);
}
