namespace FtirCube.Kernels.Detection;

/// <summary>
/// Beer's law seen through the instrument's line shape. Narrow lines saturate long before the instrument's channels do, so
/// a channel absorbs a weighted sum of 1 - exp(-rate * depth) over a few rates, which span those of the resolved lines.
/// </summary>
internal static class Transmittance
{
    public const int Rates = 8;

    /// <summary>The rows that depend on the depth: what each rate absorbs, and the derivative of that.</summary>
    public const int Terms = 2 * Rates;

    /// <summary>A gas's table holds its rates, and then their weights for channel after channel.</summary>
    public static int TableLength(int channels) => Rates * (channels + 1);

    [MethodImpl(Compile.Hot)]
    public static void SetTerms<T, M>(M table, T depth, M terms)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        for (int term = 0; term < Rates; term++)
        {
            // Noise gives negative depths, at which the strongest lines must not grow exponentially.
            T rate = table.Number(term), passed = LaneMath.Exp(-rate * T.Max(0f, depth));
            terms[term] = T.IfLess(depth, 0f, rate * depth, 1f - passed);
            terms[Rates + term] = rate * passed;
        }
    }

    /// <summary>Dims some channels of a spectrum, and writes their derivative with respect to the depth, and the transmittance.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Absorb<T, M>(M table, M terms, M spectrum, M derivative, M transmittance, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        Dim<T, M>(table, terms.Skip(Rates), 0f, spectrum, derivative, transmittance, first, end);
        Dim<T, M>(table, terms, 1f, spectrum, spectrum, transmittance, first, end);
    }

    /// <summary>Each channel's factor is <paramref name="from"/> less its weighted sum of the terms.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Dim<T, M>(M table, M terms, T from, M spectrum, M dimmed, M factors, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        T t0 = terms[0], t1 = terms[1], t2 = terms[2], t3 = terms[3], t4 = terms[4], t5 = terms[5], t6 = terms[6], t7 = terms[7];
        M weights = table.Skip(Rates * (1 + first));
        for (int channel = first; channel < end; channel++, weights.Advance(Rates))
        {
            T even = T.AddProduct(t0 * weights.Number(0), t2, weights.Number(2));
            T odd = T.AddProduct(t1 * weights.Number(1), t3, weights.Number(3));
            even = T.AddProduct(T.AddProduct(even, t4, weights.Number(4)), t6, weights.Number(6));
            odd = T.AddProduct(T.AddProduct(odd, t5, weights.Number(5)), t7, weights.Number(7));
            T factor = from - (even + odd);
            (factors[channel], dimmed[channel]) = (factor, factor * spectrum[channel]);
        }
    }
}
