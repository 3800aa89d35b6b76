namespace FtirCube.Kernels.Detection;

/// <summary>
/// The mean brightness temperature, over a few narrow bands, of the background that a pixel's weights describe.
/// </summary>
internal readonly struct BrightnessTemperature : IKernel
{
    public required Field Chosen { get; init; }

    /// <summary>For each band: c1 v^3 and c2 v of Planck's law, and the mean radiance.</summary>
    public required Table Bands { get; init; }

    /// <summary>The radiance of each component in each band, for <see cref="RowAlgebra.AddProduct"/>.</summary>
    public required Table Components { get; init; }

    /// <summary>Working space: a row for each band, with room to pad them.</summary>
    public required Scratch Radiances { get; init; }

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
        RowAlgebra.Clear<T, M>(memory, Radiances);
        RowAlgebra.AddProduct<T, M>(memory, Components, Weights, Radiances);
        M radiances = memory.Open(Radiances), band = memory.Open(Bands), kelvin = memory.Open(Kelvin);
        T sum = 0f;
        for (int index = 0; index < Radiances.Rows; index++, band.Advance(3))
        {
            // Noise can take a cold sky's radiance below zero, where Planck's law has no inverse.
            sum += band.Number(1) / LaneMath.Log(band.Number(0) / T.Max(1e-12f, radiances[index] + band.Number(2)) + 1f);
        }
        kelvin[0] = T.IfLess(0f, memory.Open(Chosen)[0], sum / Radiances.Rows, kelvin[0]);
    }
}
