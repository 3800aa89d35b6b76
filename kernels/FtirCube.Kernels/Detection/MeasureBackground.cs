namespace FtirCube.Kernels.Detection;

/// <summary>The rows of what is known of a pixel besides its gases.</summary>
internal static class Backdrop
{
    /// <summary>The background's brightness temperature or, in transmission, its mean.</summary>
    public const int Level = 0;

    /// <summary>What the background leaves unexplained: r' C^-1 r, where the noise's variance is 1.</summary>
    public const int Misfit = 1;

    public const int Rows = 2;
}

/// <summary>Judges how well the background fits a pixel, and averages it over a few narrow bands.</summary>
/// <param name="White">The whitened deviation from the mean, without the fitted gases.</param>
/// <param name="Weights">Its projection on the background's components. They are shrunk here.</param>
/// <param name="Shrinkage">For each component, the share of its variance that is not noise.</param>
/// <param name="Bands">For each: c1 v^3 and c2 v of Planck's law, or zeros in transmission, and the mean's value.</param>
/// <param name="BandComponents">The value of each component in each band, packed.</param>
/// <param name="InBands">Working space, with room to pad it.</param>
internal readonly record struct MeasureBackground(
    Chosen Chosen, Scratch White, Scratch Weights, Table Shrinkage, Table Bands, Table BandComponents, Scratch InBands, Field Backdrops)
    : IKernel
{
    // The misfit is a difference of two sums, which float32 leaves uncertain by this share of them.
    private const float Rounding = 1e-6f;

    public int Steps => 1;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        if (!Chosen.Any<T, M>(memory))
        {
            return;
        }

        M weights = memory.Open(Weights), shrinkage = memory.Open(Shrinkage);
        T whole = RowAlgebra.Dot<T, M>(memory, White, White), misfit = whole;
        for (int component = 0; component < Weights.Rows; component++)
        {
            T projection = weights[component];
            weights[component] = projection * shrinkage.Number(component);
            misfit = T.SubtractProduct(misfit, projection, weights[component]);
        }

        RowAlgebra.Multiply<T, M>(memory, BandComponents, Weights, InBands);
        M values = memory.Open(InBands), band = memory.Open(Bands), backdrop = memory.Open(Backdrops);
        T sum = 0f, chosen = Chosen.Mask<T, M>(memory);
        for (int index = 0; index < InBands.Rows; index++, band.Advance(3))
        {
            // Noise can take a cold sky's radiance below zero, where Planck's law has no inverse.
            T value = values[index] + band.Number(2);
            sum += band.Number(1) > 0 ? band.Number(1) / LaneMath.Log(band.Number(0) / T.Max(1e-12f, value) + 1f) : value;
        }

        backdrop[Backdrop.Level] = T.IfLess(0f, chosen, sum / InBands.Rows, backdrop[Backdrop.Level]);
        backdrop[Backdrop.Misfit] = T.IfLess(0f, chosen, T.Max(misfit, whole * Rounding), backdrop[Backdrop.Misfit]);
    }
}
