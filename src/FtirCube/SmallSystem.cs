namespace FtirCube;

/// <summary>Solves a few linear equations. Starting MathNet's linear algebra would cost each run far more than that.</summary>
internal static class SmallSystem
{
    /// <summary>For a positive definite matrix, which needs no pivoting. Both arguments are overwritten.</summary>
    public static double[] Solve(double[,] matrix, double[] right)
    {
        for (int pivot = 0; pivot < right.Length; pivot++)
        {
            for (int row = 0; row < right.Length; row++)
            {
                double factor = row == pivot ? 0 : matrix[row, pivot] / matrix[pivot, pivot];
                right[row] -= factor * right[pivot];
                for (int column = pivot; column < right.Length; column++)
                {
                    matrix[row, column] -= factor * matrix[pivot, column];
                }
            }
        }
        for (int row = 0; row < right.Length; row++)
        {
            right[row] /= matrix[row, row];
        }
        return right;
    }
}
