using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>How some cells differ from their mean, or from their neighbours: what a background is learnt from.</summary>
internal sealed class Deviations
{
    private const int TypicalCells = 48;

    private readonly Matrix white;
    private readonly int[] members;

    /// <param name="white">The whitened contrasts of all cells.</param>
    /// <param name="members">In ascending order.</param>
    /// <param name="left">The variance of what is left of gas in each cell, as a share of its noise's. Null: none.</param>
    /// <param name="sharpness">The share of its neighbours' deviation that is taken off a cell's.</param>
    public Deviations(Cells cells, Matrix white, int[] members, double[]? left = null, double sharpness = 0)
    {
        (this.white, this.members) = (white, members);
        double Noise(int cell) => 1 / cells.Weights[cell];
        double Error(int cell) => Noise(cell) * (1 + (left?[cell] ?? 0));
        double total = members.Sum(cell => 1 / Error(cell));
        Mean = new double[white.Columns];
        Array.ForEach(members, cell => Vectors.Add(Mean, 1 / (Error(cell) * total), white[cell]));

        bool[] isMember = new bool[cells.Count];
        Array.ForEach(members, cell => isMember[cell] = true);
        int[][] around = Array.ConvertAll(members, cell => sharpness == 0 ? []
            : Array.FindAll(Regions.Around(cell, cells.Width, cells.Height), other => other != cell && isMember[other]));
        double[] errors = new double[members.Length];
        double weight = 0;
        Trust = new double[members.Length];
        for (int row = 0; row < members.Length; row++)
        {
            double noise = Noise(members[row]), error = Error(members[row]), share = sharpness / around[row].Length;
            foreach (int other in around[row])
            {
                (noise, error) = (noise + share * share * Noise(other), error + share * share * Error(other));
            }

            (errors[row], Trust[row], Count, weight) = (error, noise / error, Count + noise / error, weight + 1 / error);
        }

        Weights = Array.ConvertAll(errors, error => 1 / error);
        NoiseVariance = Count / weight;
        Rows = Matrix.Filled(members.Length, white.Columns, (row, deviation) =>
        {
            double scale = 1 / Math.Sqrt(errors[row] * Count);
            Vectors.Add(deviation, scale, white[members[row]]);
            Vectors.Add(deviation, -scale * (around[row] is [] ? 1 : 1 - sharpness), Mean);
            foreach (int other in around[row])
            {
                Vectors.Add(deviation, -scale * sharpness / around[row].Length, white[other]);
            }
        });
    }

    /// <summary>Whitened.</summary>
    public double[] Mean { get; }

    /// <summary>One for each cell, and so scaled that noise alone has a covariance of 1.</summary>
    public Matrix Rows { get; }

    /// <summary>The inverse variance of each row before it was scaled.</summary>
    public double[] Weights { get; }

    /// <summary>The share of that variance that is noise.</summary>
    public double[] Trust { get; }

    /// <summary>The number of fully trusted cells that they are worth.</summary>
    public double Count { get; }

    /// <summary>Of a row before it was scaled, where a typical pixel's is 1.</summary>
    public double NoiseVariance { get; }

    /// <summary>Each channel's root mean square, before whitening.</summary>
    public double[] Typical(NoiseModel noise)
    {
        double[] squares = new double[white.Columns];
        int[] some = Quantiles.Spread(members, TypicalCells);
        foreach (double[] contrast in some.Select(cell => noise.Unwhiten(white[cell])))
        {
            Vectors.Add(squares, 1.0 / some.Length, Vectors.Product(contrast, contrast));
        }

        return Array.ConvertAll(squares, Math.Sqrt);
    }
}
