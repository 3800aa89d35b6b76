namespace FtirCube.Kernels.Calibration;

/// <summary>How a spectrum is divided by the responsivity.</summary>
internal enum Division
{
    /// <summary>As complex numbers, which also removes the phase (Zhang et al. 2006, eq. 23 without its modulus).</summary>
    Complex,

    /// <summary>By real parts, for spectra whose phase is already corrected (Dvoruk et al. 2002, eq. 6).</summary>
    Real,
}

/// <summary>A second calibration to interpolate towards.</summary>
/// <param name="Share">0 where there is none.</param>
/// <param name="Turns">For each channel on the axis, the phase that brings it to the first one's ZPD.</param>
internal readonly record struct LaterCalibration(Field Coefficients, Table Housing, float Share, Table Turns);

/// <summary>Turns a spectrum into radiance in place: (G + beta B) / R. A step is one channel.</summary>
/// <param name="Housing">B: Planck's law at the housing's temperature.</param>
internal readonly record struct ApplyCalibration(
    Scratch Spectrum, Division Division, Field Coefficients, Table Housing, LaterCalibration Later, Field Shrinkage) : IKernel
{
    public int Steps => Spectrum.Rows / 2;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M spectrum = memory.Open(Spectrum), housing = memory.Open(Housing);
        M coefficients = memory.Open(Coefficients).Skip(first * Coefficient.Rows);
        for (int channel = first; channel < end; channel++, coefficients.Advance(Coefficient.Rows))
        {
            var responsivity = coefficients.Pair(Coefficient.Responsivity);
            var emission = coefficients.Pair(Coefficient.Emission) * housing.Number(channel);
            if (Later.Share > 0)
            {
                M later = memory.Open(Later.Coefficients).Skip(channel * Coefficient.Rows);
                T turns = (1f - memory.Open(Shrinkage)[0]) * memory.Open(Later.Turns).Number(channel);
                var share = LaneMath.Phasor(turns) * Later.Share;
                var laterEmission = later.Pair(Coefficient.Emission) * memory.Open(Later.Housing).Number(channel);
                responsivity = (later.Pair(Coefficient.Responsivity) * share).Plus(responsivity, 1 - Later.Share);
                emission = (laterEmission * share).Plus(emission, 1 - Later.Share);
            }

            var signal = spectrum.Pair(channel) + emission;
            if (Division == Division.Complex)
            {
                spectrum.SetPair(channel, signal / responsivity);
            }
            else
            {
                // The imaginary part goes the same way to first order, so that it measures the calibration's noise too.
                T radiance = signal.Re / responsivity.Re;
                spectrum.SetPair(
                    channel, new Complex<T>(radiance, T.SubtractProduct(signal.Im, radiance, responsivity.Im) / responsivity.Re));
            }
        }
    }
}
