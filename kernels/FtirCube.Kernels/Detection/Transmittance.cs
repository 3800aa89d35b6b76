namespace FtirCube.Kernels.Detection;

/// <summary>
/// Beer's law seen through the instrument's line shape. Narrow lines saturate long before the instrument's channels do, so
/// a channel absorbs a weighted sum of 1 - exp(-rate * depth) over a few rates, which span those of the resolved lines.
/// </summary>
internal static class Transmittance
{
    public const int Rates = 8;

    /// <summary>A gas's table holds its rates, and then their weights for channel after channel.</summary>
    public static int TableLength(int channels) => Rates * (channels + 1);

    /// <summary>Writes a gas's transmittance, and its derivative with respect to the depth.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Evaluate<T, M>(M memory, Table gas, T depth, Scratch terms, Scratch transmittance, Scratch slope)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M table = memory.Open(gas), absorbed = memory.Open(terms), absorbing = absorbed.Skip(Rates);
        for (int term = 0; term < Rates; term++)
        {
            // Noise gives negative depths, at which the strongest lines must not grow exponentially.
            T rate = table.Number(term), passed = LaneMath.Exp(-rate * T.Max(0f, depth));
            absorbed[term] = T.IfLess(depth, 0f, rate * depth, 1f - passed);
            absorbing[term] = rate * passed;
        }
        SubtractTerms<T, M>(table.Skip(Rates), absorbed, 1f, memory.Open(transmittance), transmittance.Rows);
        SubtractTerms<T, M>(table.Skip(Rates), absorbing, 0f, memory.Open(slope), slope.Rows);
    }

    [MethodImpl(Compile.Inline)]
    private static void SubtractTerms<T, M>(M weights, M terms, T from, M result, int channels)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        T t0 = terms[0], t1 = terms[1], t2 = terms[2], t3 = terms[3], t4 = terms[4], t5 = terms[5], t6 = terms[6], t7 = terms[7];
        for (int channel = 0; channel < channels; channel++, weights.Advance(Rates))
        {
            T even = T.AddProduct(t0 * weights.Number(0), t2, weights.Number(2));
            T odd = T.AddProduct(t1 * weights.Number(1), t3, weights.Number(3));
            even = T.AddProduct(T.AddProduct(even, t4, weights.Number(4)), t6, weights.Number(6));
            odd = T.AddProduct(T.AddProduct(odd, t5, weights.Number(5)), t7, weights.Number(7));
            result[channel] = from - (even + odd);
        }
    }
}
