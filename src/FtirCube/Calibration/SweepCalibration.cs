using FtirCube.Corrections;
using FtirCube.Kernels;

namespace FtirCube.Calibration;

/// <summary>Every pixel's calibration for one direction of the mirror.</summary>
/// <param name="Coefficients">Responsivity and emission of each channel.</param>
/// <param name="ReferencePhase">For the real method: the polynomial of the hottest view, which settles the sign of all others.</param>
internal sealed record SweepCalibration(PixelField Coefficients, PixelField? ReferencePhase) : IDisposable
{
    public SweepCalibration Pick(PixelSelection pixels) =>
        new(pixels.Pick(Coefficients), ReferencePhase is null ? null : pixels.Pick(ReferencePhase));

    public void Dispose()
    {
        Coefficients.Dispose();
        ReferencePhase?.Dispose();
    }
}
