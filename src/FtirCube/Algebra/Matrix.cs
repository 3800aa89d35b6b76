using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FtirCube.Kernels;

namespace FtirCube.Algebra;

/// <summary>
/// A dense matrix, row after row. Every cube needs dozens of products and decompositions within milliseconds, which
/// MathNet does not reach (bench/run alternatives). Each sum has a fixed order, so results do not depend on the threads.
/// </summary>
internal sealed class Matrix
{
    // A product's band of rows is summed in registers. So many terms of its columns stay in the cache from band to band.
    private const int BandRows = 4, BandsPerRun = 5, TermsAtOnce = 128;
    private const int ProductsPerRun = 400_000, ValuesPerRun = 16_384;

    private readonly int rows, columns;
    private readonly double[] values;

    /// <summary>Zeros.</summary>
    public Matrix(int rows, int columns)
        : this(rows, columns, new double[rows * columns])
    {
    }

    private Matrix(int rows, int columns, double[] values) => (this.rows, this.columns, this.values) = (rows, columns, values);

    public int Rows => rows;

    public int Columns => columns;

    public Span<double> this[int row]
    {
        [MethodImpl(Compile.Inline)]
        get => values.AsSpan(row * columns, columns);
    }

    /// <summary>Rows that are too short end in zeros.</summary>
    public static Matrix Of(int rows, int columns, Func<int, ReadOnlySpan<double>> row)
    {
        var matrix = Unfilled(rows, columns);
        for (int index = 0; index < rows; index++)
        {
            var own = row(index);
            own.CopyTo(matrix[index]);
            matrix[index][own.Length..].Clear();
        }
        return matrix;
    }

    /// <summary>Each row starts as zeros, and is filled while it is in the cache. On all cores, if the matrix is large.</summary>
    public static Matrix Filled(int rows, int columns, Action<int, Span<double>> fill)
    {
        var matrix = Unfilled(rows, columns);
        matrix.ForEachRow(row =>
        {
            matrix[row].Clear();
            fill(row, matrix[row]);
        });
        return matrix;
    }

    /// <summary>From single-precision values, row after row.</summary>
    public static Matrix Of(int rows, int columns, float[] values) =>
        Filled(rows, columns, (row, wide) => Vectors.Widen(values.AsSpan(row * columns, columns), wide));

    /// <summary>On all cores, if the matrix is large.</summary>
    public void ForEachRow(Action<int> visit) => Cores.For(rows, 1 + ValuesPerRun / Math.Max(1, columns), visit);

    /// <summary>The squared length of each row.</summary>
    public double[] RowSquares()
    {
        double[] squares = new double[rows];
        ForEachRow(row => squares[row] = Vectors.Dot(this[row], this[row]));
        return squares;
    }

    public Matrix Transposed()
    {
        var transposed = Unfilled(columns, rows);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                transposed.values[column * rows + row] = values[row * columns + column];
            }
        }
        return transposed;
    }

    /// <summary>As many of the rows as there are factors, each times its own.</summary>
    public Matrix ScaledRows(double[] factors) =>
        Filled(factors.Length, columns, (row, scaled) => Vectors.Add(scaled, factors[row], this[row]));

    public double[] Times(ReadOnlySpan<double> vector)
    {
        double[] product = new double[rows];
        for (int row = 0; row < rows; row++)
        {
            product[row] = Vectors.Dot(this[row], vector);
        }
        return product;
    }

    /// <summary>The sum of the rows, each times its weight.</summary>
    public double[] Combine(ReadOnlySpan<double> weights)
    {
        double[] sum = new double[columns];
        for (int row = 0; row < rows; row++)
        {
            Vectors.Add(sum, weights[row], this[row]);
        }
        return sum;
    }

    public Matrix Times(Matrix right) => Multiply(rows, (columns, 1), right);

    public Matrix TransposeTimes(Matrix right) => Multiply(columns, (1, columns), right);

    /// <summary>
    /// The singular values that are not negligible, greatest first, and their right vectors as rows, by one-sided Jacobi
    /// rotations. For a covariance these are its eigenvalues and eigenvectors. The matrix is used up.
    /// </summary>
    public (double[] Values, Matrix Vectors) Decompose(int most = int.MaxValue)
    {
        double[] squares = new double[rows];
        for (int sweep = 0; sweep < 30 && Sweep(squares); sweep++)
        {
        }
        int kept = Math.Min(most, squares.Count(square => square > 1e-24 * squares[0]));
        double[] norms = Array.ConvertAll(squares[..kept], Math.Sqrt);
        return (norms, ScaledRows(Array.ConvertAll(norms, norm => 1 / norm)));
    }

    /// <summary>
    /// Orthonormal rows that span the same space, by Gram and Schmidt, which takes a tenth of the time of <see cref="Decompose"/>.
    /// The matrix is used up.
    /// </summary>
    public Matrix Orthonormalized()
    {
        double negligible = 1e-24 * Vectors.Dot(values, values);
        List<int> kept = [];
        for (int row = 0; row < rows; row++)
        {
            // A second pass removes what rounding left of the first.
            for (int pass = 0; pass < 2; pass++)
            {
                kept.ForEach(earlier => Vectors.Add(this[row], -Vectors.Dot(this[row], this[earlier]), this[earlier]));
            }
            double square = Vectors.Dot(this[row], this[row]);
            if (square > negligible)
            {
                Vectors.Scaled(this[row], 1 / Math.Sqrt(square)).CopyTo(this[row]);
                kept.Add(row);
            }
        }
        return Of(kept.Count, columns, row => this[kept[row]]);
    }

    private static Matrix Unfilled(int rows, int columns) => new(rows, columns, GC.AllocateUninitializedArray<double>(rows * columns));

    /// <summary>Makes each pair of rows orthogonal in turn, with the longer one first. False once none had to change.</summary>
    [MethodImpl(Compile.Hot)]
    private bool Sweep(double[] squares)
    {
        for (int row = 0; row < rows; row++)
        {
            squares[row] = Vectors.Dot(this[row], this[row]);
        }
        bool changed = false;
        for (int first = 0; first < rows; first++)
        {
            for (int second = first + 1; second < rows; second++)
            {
                double a = squares[first], b = squares[second], overlap = Vectors.Dot(this[first], this[second]);
                if (Math.Min(a, b) > 1e-26 * squares[0] ? overlap * overlap > 1e-18 * a * b || b > a : b > a)
                {
                    double half = (a - b) / 2, radius = Math.Sqrt(half * half + overlap * overlap);
                    var (cosine, sine) = half >= 0 ? (half + radius, overlap) : (overlap, radius - half);
                    double scale = 1 / Math.Sqrt(cosine * cosine + sine * sine);
                    double shift = overlap * overlap / (radius + Math.Abs(half));
                    Rotate(this[first], this[second], cosine * scale, sine * scale);
                    (squares[first], squares[second]) = (Math.Max(a, b) + shift, Math.Max(0, Math.Min(a, b) - shift));
                    changed = true;
                }
            }
        }
        return changed;
    }

    [MethodImpl(Compile.Inline)]
    private static void Rotate(Span<double> first, Span<double> second, double cosine, double sine)
    {
        var a = MemoryMarshal.Cast<double, Vector<double>>(first);
        var b = MemoryMarshal.Cast<double, Vector<double>>(second)[..a.Length];
        for (int i = 0; i < a.Length; i++)
        {
            (a[i], b[i]) = (cosine * a[i] + sine * b[i], cosine * b[i] - sine * a[i]);
        }
        for (int i = a.Length * Vector<double>.Count; i < first.Length; i++)
        {
            (first[i], second[i]) = (cosine * first[i] + sine * second[i], cosine * second[i] - sine * first[i]);
        }
    }

    private Matrix Multiply(int productRows, (int Row, int Term) strides, Matrix right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(productRows * right.Rows, values.Length);
        bool isBanded = productRows >= BandRows && right.Columns >= 2 * Vector<double>.Count && right.Rows > 0;
        if (!isBanded)
        {
            return Filled(productRows, right.Columns, (row, sum) =>
            {
                for (int term = 0; term < right.Rows; term++)
                {
                    Vectors.Add(sum, values[row * strides.Row + term * strides.Term], right[term]);
                }
            });
        }

        var product = Unfilled(productRows, right.Columns);
        int runRows = BandRows * Math.Max(BandsPerRun, ProductsPerRun / (BandRows * right.Rows * right.Columns));
        Cores.Runs(productRows, runRows, (first, end) => MultiplyRows(first, end, strides, right, product));
        return product;
    }

    /// <summary>Some rows of a product, two vectors of columns at a time. The last columns overlap the ones before.</summary>
    [MethodImpl(Compile.Hot)]
    private unsafe void MultiplyRows(int first, int end, (int Row, int Term) strides, Matrix right, Matrix product)
    {
        int strip = 2 * Vector<double>.Count, width = right.Columns;
        fixed (double* left = values, factors = right.values, sums = product.values)
        {
            for (int start = 0; start < width; start += strip)
            {
                for (int term = 0, column = Math.Min(start, width - strip); term < right.Rows; term += TermsAtOnce)
                {
                    for (int row = first; row < end; row += BandRows)
                    {
                        MultiplyBand(
                            left + row * strides.Row + term * strides.Term, strides.Row, strides.Term, factors + term * width + column,
                            sums + row * width + column, width, end - row, Math.Min(TermsAtOnce, right.Rows - term), term > 0);
                    }
                }
            }
        }
    }

    /// <param name="rows">If they are fewer than a band's, the last of them stands in for the missing ones.</param>
    /// <param name="goesOn">Whether the sums hold earlier terms.</param>
    [MethodImpl(Compile.Hot)]
    private static unsafe void MultiplyBand(
        double* a, nint down, nint along, double* b, double* sums, nint width, int rows, int terms, bool goesOn)
    {
        nint second = Math.Min(1, rows - 1), third = Math.Min(2, rows - 1), fourth = Math.Min(3, rows - 1);
        var (s0, t0) = Load(sums, goesOn);
        var (s1, t1) = Load(sums + second * width, goesOn);
        var (s2, t2) = Load(sums + third * width, goesOn);
        var (s3, t3) = Load(sums + fourth * width, goesOn);
        for (nint a1 = second * down, a2 = third * down, a3 = fourth * down; terms > 0; terms--, a += along, b += width)
        {
            Vector<double> low = Vector.Load(b), high = Vector.Load(b + Vector<double>.Count);
            Accumulate(ref s0, ref t0, new(a[0]), low, high);
            Accumulate(ref s1, ref t1, new(a[a1]), low, high);
            Accumulate(ref s2, ref t2, new(a[a2]), low, high);
            Accumulate(ref s3, ref t3, new(a[a3]), low, high);
        }
        Store(sums, s0, t0);
        Store(sums + second * width, s1, t1);
        Store(sums + third * width, s2, t2);
        Store(sums + fourth * width, s3, t3);

        [MethodImpl(Compile.Inline)]
        static (Vector<double>, Vector<double>) Load(double* at, bool isFilled) =>
            isFilled ? (Vector.Load(at), Vector.Load(at + Vector<double>.Count)) : default;

        [MethodImpl(Compile.Inline)]
        static void Accumulate(
            ref Vector<double> s, ref Vector<double> t, Vector<double> factor, Vector<double> low, Vector<double> high) =>
            (s, t) = (Vector.MultiplyAddEstimate(factor, low, s), Vector.MultiplyAddEstimate(factor, high, t));

        [MethodImpl(Compile.Inline)]
        static void Store(double* at, Vector<double> low, Vector<double> high)
        {
            low.Store(at);
            high.Store(at + Vector<double>.Count);
        }
    }
}
