namespace FtirCube.Kernels.Detection;

/// <summary>
/// Starts a pixel's fit: its radiance less the air's, in units of each channel's noise, and less the background's mean.
/// A step is one channel.
/// </summary>
/// <param name="Channels">For each: the air's radiance, the inverse of the noise, and the background's mean contrast.</param>
internal readonly record struct RemoveMean(Chosen Chosen, Field Spectra, Table Channels, Scratch Deviation) : IKernel
{
    public int Steps => Deviation.Rows;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M spectra = memory.Open(Spectra), deviation = memory.Open(Deviation), constants = memory.Open(Channels).Skip(3 * first);
        for (int channel = Chosen.Any<T, M>(memory) ? first : end; channel < end; channel++, constants.Advance(3))
        {
            deviation[channel] = (spectra[channel] - constants.Number(0)) * constants.Number(1) - constants.Number(2);
        }
    }
}
