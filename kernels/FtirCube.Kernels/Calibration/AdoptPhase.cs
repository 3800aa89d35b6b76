namespace FtirCube.Kernels.Calibration;

/// <summary>
/// Gives a single-sided responsivity the phase of the double-sided part of the same scans. Its own is wrong, as the ramp
/// adds an imaginary part to every fine feature; its part along the true phase is right. A step is one channel.
/// </summary>
internal readonly record struct AdoptPhase(Field DoubleSided, Field Coefficients) : IKernel
{
    public int Steps => Coefficients.Rows / Coefficient.Rows;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        for (int channel = first; channel < end; channel++)
        {
            M coefficients = memory.Open(Coefficients).Skip(channel * Coefficient.Rows);
            var phase = memory.Open(DoubleSided).Skip(channel * Coefficient.Rows).Pair(Coefficient.Responsivity).Direction;
            T gain = coefficients.Pair(Coefficient.Responsivity).TimesConjugate(phase).Re;
            coefficients.SetPair(Coefficient.Responsivity, phase * gain);
        }
    }
}
