namespace FtirCube.Kernels.Spectra;

/// <summary>Turns each channel back by the phase of a low-resolution spectrum (Mertz), in place. A step is one channel.</summary>
internal readonly record struct RemoveMertzPhase(Scratch Spectrum, Scratch LowResolution) : IKernel
{
    public int Steps => Spectrum.Rows / 2;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M spectrum = memory.Open(Spectrum), lowResolution = memory.Open(LowResolution);
        for (int channel = first; channel < end; channel++)
        {
            spectrum.SetPair(channel, spectrum.Pair(channel).TimesConjugate(lowResolution.Pair(channel).Direction));
        }
    }
}
