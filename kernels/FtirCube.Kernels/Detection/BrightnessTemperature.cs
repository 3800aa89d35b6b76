namespace FtirCube.Kernels.Detection;

/// <summary>
/// The mean brightness temperature, over a few narrow bands, of the background that a pixel's weights describe.
/// </summary>
internal readonly struct BrightnessTemperature : IKernel
{
    public required Field Chosen { get; init; }

    /// <summary>For each band: c1 v^3 and c2 v of Planck's law, the mean radiance, and the radiance of each component.</summary>
    public required Table Bands { get; init; }

    public required int BandCount { get; init; }

    public required Scratch Weights { get; init; }

    public required Field Kelvin { get; init; }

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
        M weights = memory.Open(Weights), band = memory.Open(Bands), kelvin = memory.Open(Kelvin);
        T sum = 0f;
        for (int index = 0; index < BandCount; index++, band.Advance(3 + Weights.Rows))
        {
            T radiance = band.Number(2);
            for (int component = 0; component < Weights.Rows; component++)
            {
                radiance = T.AddProduct(radiance, weights[component], band.Number(3 + component));
            }

            // Noise can take a cold sky's radiance below zero, where Planck's law has no inverse.
            sum += band.Number(1) / LaneMath.Log(band.Number(0) / T.Max(1e-12f, radiance) + 1f);
        }
        kelvin[0] = T.IfLess(0f, memory.Open(Chosen)[0], sum / BandCount, kelvin[0]);
    }
}
