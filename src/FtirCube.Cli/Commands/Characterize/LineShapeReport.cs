using FtirCube.Characterization;
using FtirCube.Reports.Plotting;
using FtirCube.Spectra;

namespace FtirCube.Cli.Commands.Characterize;

/// <summary>The figures and the plot of `characterize line-shape`.</summary>
internal static class LineShapeReport
{
    public static void Describe(
        Findings findings, DistortionFunction function, double wavenumber, MeasuredDistortion? measured,
        DriveComparison? comparison)
    {
        double size = function.Size(wavenumber);
        findings.Add("line", $"{wavenumber:F2} cm-1", "line_per_cm", wavenumber);
        findings.Add("distortion", $"{100 * size:F2} % RMS", "distortion_percent", 100 * size);
        findings.Add("least amplitude", $"{function.Amplitude.Min():F3}", "least_amplitude", function.Amplitude.Min());
        double pathErrorNm = 1e7 * function.PathErrorCm.Max(Math.Abs);
        findings.Add("largest path error", $"{pathErrorNm:F0} nm", "largest_path_error_nm", pathErrorNm);
        if (measured is not null)
        {
            Describe(findings, measured, size);
        }
        if (comparison is not null)
        {
            Describe(findings, comparison, size);
        }
    }

    public static void Plot(string path, double wavenumber, DistortionFunction? measured, DistortionFunction? predicted)
    {
        LinePanel Panel(string label, Func<DistortionFunction, double[]> values) => new("path difference (cm)", label,
        [
            .. measured is null ? [] : new[] { new Series("from the line", measured.OpdCm, values(measured)) },
            .. predicted is null ? []
                : new[] { new Series("from the drive's errors", predicted.OpdCm, values(predicted), SeriesStyle.Dashed) },
        ]);
        Charts.Write(
            path, FormattableString.Invariant($"Distortion function at {wavenumber:F1} cm-1"),
            [Panel("modulus", function => function.Amplitude), Panel("phase (rad)", function => function.Phase(wavenumber))],
            columns: 2);
    }

    private static void Describe(Findings findings, MeasuredDistortion measured, double size)
    {
        var ghost = measured.TallestGhost;
        findings.Add("noise", $"{100 * measured.Noise:G2} % RMS, from {measured.Scans} scans of pixels", "noise_percent",
            100 * measured.Noise);
        findings.Add("tallest ghost", $"{100 * ghost?.Height ?? 0:F2} %, at {ghost?.OffsetPerCm ?? 0:+0.0;-0.0} cm-1",
            "tallest_ghost_percent", 100 * ghost?.Height);
        findings.Add("ghosts sought within", $"{measured.WidthPerCm:G3} cm-1", "width_per_cm", measured.WidthPerCm);
        findings.Add(
            "hidden by a continuum", $"{measured.BridgedCm:G2} cm on each side of ZPD", "bridged_cm", measured.BridgedCm);
        findings.Document["scans"] = measured.Scans;
        if (size < 2 * measured.Noise)
        {
            findings.Warn(WarningCode.FitWeak,
                "The distortion is hardly above the noise, so correcting with it may add more than it removes.");
        }
    }

    private static void Describe(Findings findings, DriveComparison comparison, double size)
    {
        double amplitude = 100 * comparison.AmplitudeDifference, phase = comparison.PhaseDifferenceRadians;
        findings.Add("off-axis distance", comparison.OffAxisDistanceCm, "off_axis_distance", "mm", 10);
        findings.Add("off-axis angle", comparison.OffAxisAngleRadians, "off_axis_angle", "mrad", 1000);
        findings.Add("offset of the tilt", $"{1e6 * comparison.TiltOffsetRadians:F1} urad", "tilt_offset_urad",
            1e6 * comparison.TiltOffsetRadians);
        findings.Add(
            "offset of the shear", $"{1e4 * comparison.ShearOffsetCm:F1} um", "shear_offset_um", 1e4 * comparison.ShearOffsetCm);
        findings.Add("line less drive, modulus", $"{amplitude:G2} % RMS", "amplitude_difference_percent", amplitude);
        findings.Add("line less drive, phase", $"{phase:G2} rad RMS", "phase_difference_rad", phase);
        if (double.Hypot(comparison.AmplitudeDifference, phase) > size / 2)
        {
            findings.Warn(WarningCode.FitIncomplete,
                "The drive's errors explain little of the distortion. Check the table's origin, direction and units.");
        }
    }
}
