namespace FtirCube.Kernels.Detection;

/// <summary>Linear algebra on the rows of one pixel, with matrices that all pixels share.</summary>
internal static class RowAlgebra
{
    /// <summary>
    /// Outputs that a product keeps in registers: enough independent sums to hide the latency of a multiply-add.
    /// </summary>
    public const int Panel = 10;

    [MethodImpl(Compile.Inline)]
    public static int Padded(int rows) => (rows + Panel - 1) / Panel * Panel;

    /// <summary>
    /// Lays a matrix out in the order in which a product reads it, with rows of zeros as padding.
    /// </summary>
    public static float[] Pack(int outputs, int inputs, Func<int, ReadOnlySpan<double>> rowOfOutput)
    {
        float[] packed = new float[Padded(outputs) * inputs];
        for (int output = 0; output < outputs; output++)
        {
            var row = rowOfOutput(output);
            for (int input = 0, place = output / Panel * inputs * Panel + output % Panel; input < inputs; input++, place += Panel)
            {
                packed[place] = (float)row[input];
            }
        }

        return packed;
    }

    [MethodImpl(Compile.Inline)]
    public static void Multiply<T, M>(M memory, Table matrix, Scratch input, Scratch output)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> =>
        Multiply<T, M>(memory, matrix, input, output, 0, Padded(output.Rows) / Panel);

    /// <summary>Some panels of output = matrix * input. The output needs room for a whole number of them.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Multiply<T, M>(M memory, Table matrix, Scratch input, Scratch output, int firstPanel, int endPanel)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M weights = memory.Open(matrix).Skip(firstPanel * Panel * input.Rows), source = memory.Open(input);
        for (int panel = firstPanel; panel < endPanel; panel++)
        {
            M sums = memory.Open(output).Skip(panel * Panel);
            T s0 = 0f, s1 = 0f, s2 = 0f, s3 = 0f, s4 = 0f, s5 = 0f, s6 = 0f, s7 = 0f, s8 = 0f, s9 = 0f;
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
}
