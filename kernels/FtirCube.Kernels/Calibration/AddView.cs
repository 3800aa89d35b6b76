namespace FtirCube.Kernels.Calibration;

/// <summary>
/// A calibration is the model G = R L - beta B(housing) (Zhang et al. 2006, eq. 18; Dvoruk et al. 2002, eq. 8). Its field has
/// two complex numbers for each channel.
/// </summary>
internal static class Coefficient
{
    /// <summary>R.</summary>
    public const int Responsivity = 0;

    /// <summary>Beta: the responsivity times the housing's emittance.</summary>
    public const int Emission = 1;

    public const int Rows = 4;
}

/// <summary>
/// Adds one scan of a blackbody to the least-squares solution, which is linear in the spectra with weights that depend
/// only on the temperatures. A step is one channel.
/// </summary>
/// <param name="Weights">For each channel, the scan's weight in R and in beta.</param>
/// <param name="ScansBefore">0 starts the sums, whatever the field held.</param>
internal readonly record struct AddView(Scratch Spectrum, Table Weights, int ScansBefore, Field Coefficients) : IKernel
{
    public int Steps => Spectrum.Rows / 2;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M spectrum = memory.Open(Spectrum), weights = memory.Open(Weights), sums = memory.Open(Coefficients);
        for (int index = 2 * first; index < 2 * end; index++)
        {
            Complex<T> sum = ScansBefore > 0 ? sums.Pair(index) : new(0f, 0f);
            sums.SetPair(index, sum.Plus(spectrum.Pair(index >> 1), weights.Number(index)));
        }
    }
}
