namespace FtirCube.Algebra;

/// <summary>Solves a symmetric system for one right-hand side after another. Detection makes hundreds for each cube.</summary>
internal sealed class Cholesky
{
    private readonly Matrix lower;

    /// <summary>If the matrix is not positive definite, the solutions are NaN.</summary>
    public Cholesky(int size, Action<int, Span<double>> fillRow)
    {
        lower = new(size, size);
        for (int row = 0; row < size; row++)
        {
            var terms = lower[row];
            fillRow(row, terms);
            for (int column = 0; column <= row; column++)
            {
                double rest = terms[column] - Vectors.Dot(terms[..column], lower[column]);
                terms[column] = column == row ? Math.Sqrt(rest) : rest / lower[column][column];
            }
        }
    }

    public double[] Solve(ReadOnlySpan<double> right)
    {
        double[] solution = right.ToArray();
        for (int row = 0; row < solution.Length; row++)
        {
            solution[row] = (solution[row] - Vectors.Dot(solution.AsSpan(0, row), lower[row])) / lower[row][row];
        }
        for (int row = solution.Length - 1; row >= 0; row--)
        {
            solution[row] /= lower[row][row];
            Vectors.Add(solution.AsSpan(0, row), -solution[row], lower[row]);
        }

        return solution;
    }
}
