namespace FtirCube.Kernels.Calibration;

/// <summary>Reduces each pixel's calibration to a few numbers over the band.</summary>
internal readonly record struct SummarizeCalibration(Field Coefficients, Field Summary) : IKernel
{
    /// <summary>The row of the mean modulus of the responsivity.</summary>
    public const int Gain = 0;

    /// <summary>The row of the RMS of one over that modulus, which turns noise in counts into radiance.</summary>
    public const int InverseGain = 1;

    /// <summary>The row of the real part of beta / R, weighted by the squared gain.</summary>
    public const int Emittance = 2;

    public const int Rows = 3;

    public int Steps => 1;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M coefficients = memory.Open(Coefficients), summary = memory.Open(Summary);
        int channels = Coefficients.Rows / Coefficient.Rows;
        T gain = 0f, inverse = 0f, power = 0f, emission = 0f;
        for (int channel = 0; channel < channels; channel++, coefficients.Advance(Coefficient.Rows))
        {
            var responsivity = coefficients.Pair(Coefficient.Responsivity);
            gain += T.Sqrt(responsivity.Norm);
            inverse += 1f / responsivity.Norm;
            power += responsivity.Norm;
            emission += coefficients.Pair(Coefficient.Emission).TimesConjugate(responsivity).Re;
        }
        summary[Gain] = gain / channels;
        summary[InverseGain] = T.Sqrt(inverse / channels);
        summary[Emittance] = emission / power;
    }
}
