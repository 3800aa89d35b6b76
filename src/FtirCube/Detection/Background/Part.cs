using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>The cells that share one background, such as the sky's.</summary>
internal sealed class Part(int index, int[] members, Cells cells)
{
    /// <summary>Among the scene's parts.</summary>
    public int Index => index;

    /// <summary>In ascending order. Other arrays have a value for each of these.</summary>
    public int[] Cells => members;

    /// <summary>The inverse of each one's noise variance.</summary>
    public double[] Weights { get; } = Vectors.At(cells.Weights, members);

    public CellBlur Blur { get; } = new(members, cells.Width);

    /// <summary>The places of the members in regions that reach a seed somewhere, as far as those exceed an edge.</summary>
    public int[] Within(double[] scores, double seed, double edge)
    {
        float[] map = new float[cells.Count];
        for (int member = 0; member < members.Length; member++)
        {
            map[members[member]] = (float)scores[member];
        }

        bool[] isInside = new bool[cells.Count];
        Regions.Grow(map, cells.Width, (float)seed, (float)edge).ForEach(region => Array.ForEach(region, cell => isInside[cell] = true));
        List<int> inside = [];
        for (int member = 0; member < members.Length; member++)
        {
            if (isInside[members[member]])
            {
                inside.Add(member);
            }
        }

        return [.. inside];
    }
}
