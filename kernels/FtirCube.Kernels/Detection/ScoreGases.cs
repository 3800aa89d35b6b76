namespace FtirCube.Kernels.Detection;

/// <summary>
/// Estimates every gas as a thin layer, by generalized least squares on the pixel's residual. A gas's signature is its
/// absorption times the pixel's own contrast; the signatures of a whole scene are sums of a few fixed shapes, so no pixel's
/// signature is ever formed. A gas that <see cref="FitClouds"/> has fitted in the pixel keeps that estimate.
/// </summary>
internal readonly struct ScoreGases : IKernel
{
    public const int Shapes = 4;

    /// <summary>A gas's rows in <see cref="Estimates"/>: peak optical depth, its inverse variance, RMS contrast in K.</summary>
    public const int DepthRow = 0, PrecisionRow = 1, ContrastRow = 2, RowsPerGas = 3;

    public required Field Chosen { get; init; }

    /// <summary>
    /// For each gas: the first channel of its shapes, their length, and where its part of the signatures starts.
    /// </summary>
    public required Table Layout { get; init; }

    /// <summary>
    /// For each gas: its shapes, channel after channel; their amounts in the signature of the mean contrast and of each
    /// component; the inverse of the information at a contrast of 1 K; and the shapes' Gram matrix beside the background.
    /// </summary>
    public required Table Signatures { get; init; }

    public required Scratch Weights { get; init; }

    public required Scratch Residual { get; init; }

    public required Scratch FittedDepths { get; init; }

    /// <summary>For each gas, the inverse variance of its fitted depth at unit noise; 0 if it was not fitted.</summary>
    public required Scratch FittedInformation { get; init; }

    public required float DegreesOfFreedom { get; init; }

    /// <summary>The noise variance is taken from the pixel's own residual, but never below this.</summary>
    public required float LeastVariance { get; init; }

    /// <summary>With less contrast than this, a gas gets a depth and a precision of 0.</summary>
    public required float LeastContrastK { get; init; }

    public required Field Estimates { get; init; }

    /// <summary>The residual's sum of squares.</summary>
    public required Field Misfit { get; init; }

    public int Steps => 1;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        if (!RowAlgebra.AnyChosen<T, M>(memory, Chosen))
        {
            return;
        }
        T chosen = memory.Open(Chosen)[0], misfit = RowAlgebra.Dot<T, M>(memory, Residual, Residual);
        M misfits = memory.Open(Misfit);
        misfits[0] = T.IfLess(0f, chosen, misfit, misfits[0]);
        for (int gas = 0; gas < FittedDepths.Rows; gas++)
        {
            M layout = memory.Open(Layout).Skip(3 * gas), shapes = memory.Open(Signatures).Skip(layout.Index(2));
            M amounts = shapes.Skip(Shapes * layout.Index(1)), constants = amounts.Skip(Shapes * (Weights.Rows + 1));
            var matches = Sum<T, M>(shapes, memory.Open(Residual).Skip(layout.Index(0)), layout.Index(1), default);
            var signature = Sum<T, M>(amounts.Skip(Shapes), memory.Open(Weights), Weights.Rows, Quad<T>.Of(amounts));

            T information = signature.Form(constants.Skip(1)), evidence = signature.Dot(matches);
            T contrastK = T.Sqrt(information * constants.Number(0));
            T fitted = memory.Open(FittedInformation)[gas];
            T depth = T.IfLess(0f, fitted, memory.Open(FittedDepths)[gas], evidence / information);
            T unexplained = T.IfLess(0f, fitted, misfit, T.SubtractProduct(misfit, evidence, depth));
            T precision = T.IfLess(0f, fitted, fitted, information) / T.Max(LeastVariance, unexplained / DegreesOfFreedom);

            T visible = T.IfLess(misfit, float.MaxValue, contrastK, 0f);
            M rows = memory.Open(Estimates).Skip(RowsPerGas * gas);
            rows[DepthRow] = T.IfLess(0f, chosen, T.IfLess(LeastContrastK, visible, depth, 0f), rows[DepthRow]);
            rows[PrecisionRow] = T.IfLess(0f, chosen, T.IfLess(LeastContrastK, visible, precision, 0f), rows[PrecisionRow]);
            rows[ContrastRow] = T.IfLess(0f, chosen, visible, rows[ContrastRow]);
        }
    }

    /// <summary>start + the sum of each row times its four numbers in the table.</summary>
    [MethodImpl(Compile.Inline)]
    private static Quad<T> Sum<T, M>(M table, M rows, int count, Quad<T> start)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        T a = start.A, b = start.B, c = start.C, d = start.D, e = 0f, f = 0f, g = 0f, h = 0f;
        for (; count >= 2; count -= 2, table.Advance(2 * Shapes), rows.Advance(2))
        {
            T even = rows[0], odd = rows[1];
            a = T.AddProduct(a, even, table.Number(0));
            b = T.AddProduct(b, even, table.Number(1));
            c = T.AddProduct(c, even, table.Number(2));
            d = T.AddProduct(d, even, table.Number(3));
            e = T.AddProduct(e, odd, table.Number(4));
            f = T.AddProduct(f, odd, table.Number(5));
            g = T.AddProduct(g, odd, table.Number(6));
            h = T.AddProduct(h, odd, table.Number(7));
        }
        if (count == 1)
        {
            a = T.AddProduct(a, rows[0], table.Number(0));
            b = T.AddProduct(b, rows[0], table.Number(1));
            c = T.AddProduct(c, rows[0], table.Number(2));
            d = T.AddProduct(d, rows[0], table.Number(3));
        }
        return new(a + e, b + f, c + g, d + h);
    }

    /// <summary>A value for each of the shapes.</summary>
    [method: MethodImpl(Compile.Inline)]
    private readonly struct Quad<T>(T a, T b, T c, T d)
        where T : struct, ILane<T>
    {
        public readonly T A = a, B = b, C = c, D = d;

        [MethodImpl(Compile.Inline)]
        public static Quad<T> Of<M>(M table)
            where M : struct, IMemory<T, M> =>
            new(table.Number(0), table.Number(1), table.Number(2), table.Number(3));

        [MethodImpl(Compile.Inline)]
        public T Dot(Quad<T> other) => T.AddProduct(A * other.A, B, other.B) + T.AddProduct(C * other.C, D, other.D);

        /// <summary>The quadratic form with a matrix.</summary>
        [MethodImpl(Compile.Inline)]
        public T Form<M>(M matrix)
            where M : struct, IMemory<T, M>
        {
            M lower = matrix.Skip(2 * Shapes);
            return Dot(new(Dot(Of(matrix)), Dot(Of(matrix.Skip(Shapes))), Dot(Of(lower)), Dot(Of(lower.Skip(Shapes)))));
        }
    }
}
