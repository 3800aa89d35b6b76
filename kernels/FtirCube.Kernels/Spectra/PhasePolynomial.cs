namespace FtirCube.Kernels.Spectra;

/// <summary>Each pixel's phase in turns, as a sum of Legendre polynomials over the band.</summary>
/// <param name="Coefficients">A row for each term.</param>
/// <param name="Basis">The value of each term, channel after channel.</param>
internal readonly record struct PhasePolynomial(Scratch Coefficients, Table Basis)
{
    public int Terms => Coefficients.Rows;

    [MethodImpl(Compile.Inline)]
    public T TurnsAt<T, M>(M memory, int channel)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M coefficients = memory.Open(Coefficients), basis = memory.Open(Basis).Skip(channel * Terms);
        T turns = 0f;
        for (int term = 0; term < Terms; term++)
        {
            turns = T.AddProduct(turns, coefficients[term], basis.Number(term));
        }
        return turns;
    }

    /// <summary>A channel of a spectrum with this phase taken out (Dvoruk et al. 2002, eq. 7).</summary>
    [MethodImpl(Compile.Inline)]
    public Complex<T> Correct<T, M>(M memory, Scratch spectrum, int channel)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> =>
        memory.Open(spectrum).Pair(channel).TimesConjugate(LaneMath.Phasor(TurnsAt<T, M>(memory, channel)));
}

/// <summary>Takes a fitted phase out of a spectrum, in place. A step is one channel.</summary>
internal readonly record struct RemovePhase(Scratch Spectrum, PhasePolynomial Phase) : IKernel
{
    public int Steps => Spectrum.Rows / 2;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        for (int channel = first; channel < end; channel++)
        {
            memory.Open(Spectrum).SetPair(channel, Phase.Correct<T, M>(memory, Spectrum, channel));
        }
    }
}
