namespace FtirCube.Kernels.Detection;

/// <summary>Linear algebra on the rows of one pixel, with matrices that all pixels share.</summary>
internal static class RowAlgebra
{
    /// <summary>
    /// Outputs that a product keeps in registers: enough independent sums to hide the latency of a multiply-add.
    /// </summary>
    public const int Panel = 10;

    public static int Padded(int rows) => (rows + Panel - 1) / Panel * Panel;

    /// <summary>
    /// Lays a matrix out in the order in which <see cref="AddProduct"/> reads it, with rows of zeros as padding.
    /// </summary>
    public static float[] Pack(int outputs, int inputs, Func<int, int, double> element)
    {
        float[] packed = new float[Padded(outputs) * inputs];
        for (int output = 0; output < outputs; output++)
        {
            for (int input = 0; input < inputs; input++)
            {
                packed[(output / Panel * inputs + input) * Panel + output % Panel] = (float)element(output, input);
            }
        }
        return packed;
    }

    /// <summary>output += matrix * input. The output needs room for a whole number of panels.</summary>
    [MethodImpl(Compile.Hot)]
    public static void AddProduct<T, M>(M memory, Table matrix, Scratch input, Scratch output)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M weights = memory.Open(matrix), source = memory.Open(input);
        for (int first = 0; first < output.Rows; first += Panel)
        {
            M sums = memory.Open(output).Skip(first);
            T s0 = sums[0], s1 = sums[1], s2 = sums[2], s3 = sums[3], s4 = sums[4];
            T s5 = sums[5], s6 = sums[6], s7 = sums[7], s8 = sums[8], s9 = sums[9];
            for (int row = 0; row < input.Rows; row++, weights.Advance(Panel))
            {
                T value = source[row];
                s0 = T.AddProduct(s0, value, weights.Number(0));
                s1 = T.AddProduct(s1, value, weights.Number(1));
                s2 = T.AddProduct(s2, value, weights.Number(2));
                s3 = T.AddProduct(s3, value, weights.Number(3));
                s4 = T.AddProduct(s4, value, weights.Number(4));
                s5 = T.AddProduct(s5, value, weights.Number(5));
                s6 = T.AddProduct(s6, value, weights.Number(6));
                s7 = T.AddProduct(s7, value, weights.Number(7));
                s8 = T.AddProduct(s8, value, weights.Number(8));
                s9 = T.AddProduct(s9, value, weights.Number(9));
            }
            (sums[0], sums[1], sums[2], sums[3], sums[4]) = (s0, s1, s2, s3, s4);
            (sums[5], sums[6], sums[7], sums[8], sums[9]) = (s5, s6, s7, s8, s9);
        }
    }

    /// <summary>
    /// Undoes the correlation that the window puts between neighbouring channels, in place. Row n of the square table of
    /// filters weighs a channel and the n before it; its last row serves all further channels.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static void Whiten<T, M>(M memory, Table filters, int order, Scratch spectrum)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        int end = spectrum.Rows;
        for (M taps = memory.Open(filters).Skip(order * (order + 1)); end - 8 >= order; end -= 8)
        {
            M rows = memory.Open(spectrum).Skip(end - 8), earlier = rows;
            T s0 = 0f, s1 = 0f, s2 = 0f, s3 = 0f, s4 = 0f, s5 = 0f, s6 = 0f, s7 = 0f;
            for (int lag = 0; lag <= order; lag++, earlier.Advance(-1))
            {
                T tap = taps.Number(lag);
                s0 = T.AddProduct(s0, tap, earlier[0]);
                s1 = T.AddProduct(s1, tap, earlier[1]);
                s2 = T.AddProduct(s2, tap, earlier[2]);
                s3 = T.AddProduct(s3, tap, earlier[3]);
                s4 = T.AddProduct(s4, tap, earlier[4]);
                s5 = T.AddProduct(s5, tap, earlier[5]);
                s6 = T.AddProduct(s6, tap, earlier[6]);
                s7 = T.AddProduct(s7, tap, earlier[7]);
            }
            (rows[0], rows[1], rows[2], rows[3]) = (s0, s1, s2, s3);
            (rows[4], rows[5], rows[6], rows[7]) = (s4, s5, s6, s7);
        }
        for (int channel = end - 1; channel >= 0; channel--)
        {
            int lags = channel < order ? channel : order;
            M rows = memory.Open(spectrum).Skip(channel), taps = memory.Open(filters).Skip(lags * (order + 1));
            T sum = 0f;
            for (int lag = 0; lag <= lags; lag++)
            {
                sum = T.AddProduct(sum, rows[-lag], taps.Number(lag));
            }
            rows[0] = sum;
        }
    }

    [MethodImpl(Compile.Hot)]
    public static T Dot<T, M>(M memory, Scratch left, Scratch right)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M a = memory.Open(left), b = memory.Open(right);
        T s0 = 0f, s1 = 0f, s2 = 0f, s3 = 0f;
        int remaining = left.Rows;
        for (; remaining >= 4; remaining -= 4, a.Advance(4), b.Advance(4))
        {
            s0 = T.AddProduct(s0, a[0], b[0]);
            s1 = T.AddProduct(s1, a[1], b[1]);
            s2 = T.AddProduct(s2, a[2], b[2]);
            s3 = T.AddProduct(s3, a[3], b[3]);
        }
        for (int row = 0; row < remaining; row++)
        {
            s0 = T.AddProduct(s0, a[row], b[row]);
        }
        return s0 + s1 + (s2 + s3);
    }

    [MethodImpl(Compile.Inline)]
    public static void Clear<T, M>(M memory, Scratch scratch)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M rows = memory.Open(scratch);
        for (int row = 0; row < scratch.Rows; row++)
        {
            rows[row] = 0f;
        }
    }

    /// <summary>Whether a row of zeros and ones picks any of the pixels at hand.</summary>
    [MethodImpl(Compile.Inline)]
    public static bool AnyChosen<T, M>(M memory, Field choice, int row = 0)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> =>
        T.AnyLess(0f, memory.Open(choice)[row]);
}
