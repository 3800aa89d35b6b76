namespace FtirCube.Kernels.Detection;

/// <summary>
/// Estimates every gas as a thin layer, from the output of its matched filter and the pixel's own contrast. A gas that
/// <see cref="FitClouds"/> has taken out of the pixel keeps that fit. A step is one gas.
/// </summary>
internal readonly struct ScoreGases : IKernel
{
    /// <summary>
    /// The numbers that <see cref="Gases"/> has for each: the contrast of the mean background, the gain at unit noise, the share of
    /// the filter's squared output that the gas explains of the misfit, and its place among the fitted gases, or -1.
    /// </summary>
    public const int Constants = 4;

    public required Chosen Chosen { get; init; }

    public required Field Traits { get; init; }

    public required Field Backdrops { get; init; }

    public required Table Gases { get; init; }

    /// <summary>In kelvin of contrast, at each gas's own wavenumber.</summary>
    public required GasWarmth Warmth { get; init; }

    /// <summary>The outputs of the filters, at unit noise.</summary>
    public required Scratch Filtered { get; init; }

    /// <summary>What the background's components add to each gas's contrast.</summary>
    public required Scratch Contrasts { get; init; }

    /// <summary>As <see cref="FitClouds.Fitted"/>.</summary>
    public required Scratch Fitted { get; init; }

    public required float DegreesOfFreedom { get; init; }

    public required Field Estimates { get; init; }

    public int Steps => Filtered.Rows;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M choices = memory.Open(Chosen.Choices);
        T misfit = memory.Open(Backdrops)[Backdrop.Misfit], leastVariance = memory.Open(Traits)[Trait.LeastVariance];
        T chosen = Chosen.Mask<T, M>(memory), usable = T.IfLess(misfit, float.MaxValue, 1f, 0f);
        for (int gas = T.AnyLess(0f, chosen) ? first : end; gas < end; gas++)
        {
            M constants = memory.Open(Gases).Skip(Constants * gas);
            T filtered = memory.Open(Filtered)[gas];
            T contrastK = memory.Open(Contrasts)[gas] + constants.Number(0) - Warmth.At(memory, gas, choices[Choice.ExcessK]);
            T variance = T.Max(leastVariance, T.SubtractProduct(misfit, filtered * constants.Number(2), filtered) / DegreesOfFreedom);
            T response = contrastK * constants.Number(1), information = T.AddProduct(1e-12f, response, response);
            T depth = filtered * response / information;
            int place = (int)constants.Number(3);
            if (place >= 0)
            {
                M fitted = memory.Open(Fitted).Skip(2 * place);
                T member = choices[Choice.Members + place];
                filtered = T.IfLess(0f, member, T.AddProduct(filtered, fitted[0], response), filtered);
                (depth, information) = (T.IfLess(0f, member, fitted[0], depth), T.IfLess(0f, member, fitted[1], information));
            }

            M rows = memory.Open(Estimates).Skip(Estimate.Rows * gas);
            T inverseNoise = 1f / T.Sqrt(variance);
            Keep(rows, Estimate.Evidence, filtered * inverseNoise, chosen, usable);
            Keep(rows, Estimate.ContrastK, contrastK, chosen, usable);
            Keep(rows, Estimate.Gain, inverseNoise * constants.Number(1), chosen, usable);
            Keep(rows, Estimate.Depth, depth, chosen, usable);
            Keep(rows, Estimate.Precision, information / variance, chosen, usable);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void Keep<T, M>(M rows, int row, T value, T chosen, T usable)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> =>
        rows[row] = T.IfLess(0f, chosen, T.IfLess(0f, usable, value, 0f), rows[row]);
}
