namespace FtirCube.Kernels.Spectra;

/// <summary>Replaces each channel by its modulus, which loses the sign (Dvoruk et al. 2002, eq. 3). A step is one channel.</summary>
internal readonly record struct TakeMagnitude(Scratch Spectrum) : IKernel
{
    public int Steps => Spectrum.Rows / 2;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M spectrum = memory.Open(Spectrum);
        for (int channel = first; channel < end; channel++)
        {
            spectrum.SetPair(channel, new Complex<T>(T.Sqrt(spectrum.Pair(channel).Norm), 0f));
        }
    }
}
