using FtirCube.Spectra;
using MathNet.Numerics;

namespace FtirCube.Characterization;

/// <summary>
/// The square beam in the interferometer, which turns tilt and shear into distortion (Bianchini and Raspollini 2000).
/// </summary>
/// <param name="WidthCm">l in eq. 3.</param>
/// <param name="DivergenceRadians">Theta in eq. 3: the full angle.</param>
/// <param name="OffAxisDistanceCm">Delta 0 in eq. 4.</param>
/// <param name="OffAxisAngleRadians">theta 0 in eq. 4.</param>
internal sealed record Beam(
    double WidthCm, double DivergenceRadians, double OffAxisDistanceCm = 0, double OffAxisAngleRadians = 0)
{
    /// <summary>Eq. 3.</summary>
    public double Amplitude(double wavenumber, double tiltRadians, double shearCm) =>
        Trig.Sinc(wavenumber * tiltRadians * WidthCm) * Trig.Sinc(wavenumber * shearCm * DivergenceRadians);

    /// <summary>Refuses a drive that takes eq. 3 to its first zero.</summary>
    public void RequireFringes(DriveTable drive, double wavenumber)
    {
        double spreadCm = Math.Max(drive.TiltRadians.Max(Math.Abs) * WidthCm, drive.ShearCm.Max(Math.Abs) * DivergenceRadians);
        if (!(wavenumber * spreadCm < 1))
        {
            throw new BadInputException(
                drive.Name, "this much tilt or shear wipes out the fringes.", "Check the units, --beam-width and --divergence.");
        }
    }

    public DistortionFunction Predict(DriveTable drive, double wavenumber)
    {
        const int PointsPerRow = 4, MostPoints = 1 << 16;
        int points = Math.Min(MostPoints, PointsPerRow * (drive.OpdCm.Length - 1) + 1);
        var fine = drive.At(Generate.LinearSpaced(points, drive.OpdCm[0], drive.OpdCm[^1]));
        RequireFringes(fine, wavenumber);
        // Eq. 4, over 2 pi times the wavenumber.
        double PathError(int i) =>
            fine.TiltRadians[i] * OffAxisDistanceCm + fine.ShearCm[i] * OffAxisAngleRadians + fine.SamplingErrorCm[i];
        return Distortions.FromZpd(
            fine.OpdCm,
            [.. fine.TiltRadians.Zip(fine.ShearCm, (tilt, shear) => Amplitude(wavenumber, tilt, shear))],
            [.. Enumerable.Range(0, fine.OpdCm.Length).Select(PathError)]);
    }
}
