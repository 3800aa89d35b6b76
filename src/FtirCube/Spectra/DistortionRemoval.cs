using FtirCube.Kernels;
using FtirCube.Kernels.Fourier;

namespace FtirCube.Spectra;

/// <summary>
/// Undoes a <see cref="DistortionFunction"/> across the whole band: divides each sample by the fringe amplitude, then
/// interpolates to where the samples should have been taken (Bianchini and Raspollini 2000, section 3 and eq. 4).
/// </summary>
internal static class DistortionRemoval
{
    // A windowed sinc of this length is exact to 1e-4 for fringes up to 0.4 cycles per sample.
    private const int Taps = 32;
    private const double WindowShape = 9.5;

    public static Interferogram AddTo(KernelProgram program, Interferogram input, double zpd, SpectralGrid grid)
    {
        var distortion = grid.Distortion!;
        double step = grid.Scale.OpdStepCm;
        int samples = input.Samples.Rows, margin = Taps / 2 + 2 + (int)(distortion.PathErrorCm.Max(Math.Abs) / step);
        var gains = new double[samples + 2 * margin];
        for (int row = 0; row < gains.Length; row++)
        {
            gains[row] = 1 / Math.Max(At(distortion, distortion.Amplitude, (row - margin - zpd) * step), 1 / grid.DistortionMaxGain);
        }

        // An undersampled band lies between two folds, and is interpolated with the sinc that passes only that zone.
        double zoneCentre = (Math.Floor(2 * grid.Scale.CyclesPerSample(grid.Wavenumbers[grid.Channels / 2])) + 0.5) / 2;
        var starts = new int[samples];
        var weights = new double[samples * Taps];
        for (int sample = 0; sample < samples; sample++)
        {
            double wanted = (sample - zpd) * step, taken = wanted;
            for (int iteration = 0; iteration < 4; iteration++)
            {
                taken = wanted - At(distortion, distortion.PathErrorCm, taken);
            }
            double position = margin + zpd + taken / step;
            starts[sample] = (int)position - Taps / 2 + 1;
            for (int tap = 0; tap < Taps; tap++)
            {
                weights[sample * Taps + tap] = Interpolator(starts[sample] + tap - position, zoneCentre);
            }
        }

        Scratch padded = program.Scratch(gains.Length), output = program.Scratch(samples);
        program.Add(new ApplyWindow(input.Samples, -margin, input.Mean, program.Table(gains), padded));
        program.Add(new BandedProduct(padded, 1, program.Table(starts), program.Table(weights), output));
        return new(output, Mean: padded.Slice(0, 1));
    }

    /// <summary>Says so if a good part of the window lies where the distortion is not known.</summary>
    public static IEnumerable<Warning> Caveats(SpectralGrid grid)
    {
        if (grid.Distortion is { OpdCm: var known } && Math.Max(-known[0], known[^1]) is var reach && reach < 0.9 * grid.Window.MaxOpdCm)
        {
            yield return new(WarningCode.LineShapeTooShort,
                $"The line shape is known to {reach:G3} cm but the window reaches {grid.Window.MaxOpdCm:G3} cm; its last "
                + "value is used beyond.");
        }
    }

    private static double Interpolator(double distance, double zoneCentre)
    {
        double sinc = distance == 0 ? 1 : double.SinPi(distance / 2) / (Math.PI * distance / 2), share = 2 * distance / Taps;
        return sinc * double.CosPi(2 * zoneCentre * distance) * Math.Exp(WindowShape * (Math.Sqrt(Math.Max(0, 1 - share * share)) - 1));
    }

    /// <summary>Linear between the known points, and constant beyond them.</summary>
    private static double At(DistortionFunction distortion, double[] values, double opdCm)
    {
        double[] known = distortion.OpdCm;
        int found = Array.BinarySearch(known, opdCm), right = Math.Clamp(found < 0 ? ~found : found, 1, known.Length - 1);
        return double.Lerp(
            values[right - 1], values[right], Math.Clamp((opdCm - known[right - 1]) / (known[right] - known[right - 1]), 0, 1));
    }
}
