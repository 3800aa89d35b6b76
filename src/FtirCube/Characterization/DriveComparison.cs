using FtirCube.Spectra;
using MathNet.Numerics.Statistics;

namespace FtirCube.Characterization;

/// <summary>
/// A measured distortion beside the one that the drive's mechanics predict (Bianchini and Raspollini 2000, section 6). The phase
/// gives the beam's distance and angle from the axis, and the amplitude the offsets that tilt and shear were measured with.
/// </summary>
internal sealed record DriveComparison
{
    /// <summary>Null where the table has no tilt that changes.</summary>
    public required Estimate? OffAxisDistanceCm { get; init; }

    /// <summary>Null where the table has no shear that changes.</summary>
    public required Estimate? OffAxisAngleRadians { get; init; }

    public required double TiltOffsetRadians { get; init; }

    public required double ShearOffsetCm { get; init; }

    /// <summary>With the fitted values, and without the trends that a line cannot show.</summary>
    public required DistortionFunction Predicted { get; init; }

    /// <summary>The RMS of the measured amplitude over the predicted one, less 1.</summary>
    public required double AmplitudeDifference { get; init; }

    public required double PhaseDifferenceRadians { get; init; }

    public static DriveComparison Of(MeasuredDistortion measured, DriveTable table, Beam beam)
    {
        var function = measured.Function;
        // One point in each knot interval or so, as closer ones share their noise.
        int stride = (int)Math.Round(1 / (2 * measured.WidthPerCm * (function.OpdCm[1] - function.OpdCm[0])));
        int[] shared = [.. Enumerable.Range(0, function.OpdCm.Length)
            .Where(i => function.OpdCm[i] >= table.OpdCm[0] && function.OpdCm[i] <= table.OpdCm[^1])];
        if (shared.Length < Math.Max(8 * stride, function.OpdCm.Length / 4))
        {
            throw new BadInputException(
                table.Name, "the table covers too little of the scan.", "Check the unit of its path differences.");
        }
        beam.RequireFringes(table, measured.Wavenumber);
        double[] Shared(double[] values) => Array.ConvertAll(shared, i => values[i]);
        var drive = table.At(Shared(function.OpdCm));
        double[] amplitude = Shared(function.Amplitude), pathError = Shared(function.PathErrorCm);

        // Eq. 4, beside the offset and the slope that a line cannot show.
        var path = new LeastSquares(
            [drive.TiltRadians, drive.ShearCm, Array.ConvertAll(shared, _ => 1.0), drive.OpdCm],
            [.. pathError.Zip(drive.SamplingErrorCm, (all, known) => all - known)]);
        var (tiltOffset, shearOffset, misfit) = FitOffsets(drive, amplitude, beam, measured.Wavenumber);
        Estimate? Fitted(int column, double[] values) =>
            Changes(values) ? path[column] with { Uncertainty = path[column].Uncertainty * Math.Sqrt(stride) } : null;
        return new()
        {
            OffAxisDistanceCm = Fitted(0, drive.TiltRadians),
            OffAxisAngleRadians = Fitted(1, drive.ShearCm),
            TiltOffsetRadians = tiltOffset,
            ShearOffsetCm = shearOffset,
            Predicted = new(
                drive.OpdCm,
                [.. amplitude.Zip(misfit, (value, log) => value / Math.Exp(log))],
                [.. pathError.Zip(path.Residuals, (value, left) => value - left)]),
            AmplitudeDifference = misfit.RootMeanSquare(),
            PhaseDifferenceRadians = Math.Tau * measured.Wavenumber * path.Residuals.RootMeanSquare(),
        };
    }

    private static bool Changes(double[] values) => values.Max() - values.Min() > 1e-9 * values.Max(Math.Abs);

    /// <summary>Gauss-Newton steps on the logarithm of eq. 3, beside the decay that was taken out of the measurement.</summary>
    private static (double Tilt, double Shear, double[] Misfit) FitOffsets(
        DriveTable drive, double[] amplitude, Beam beam, double wavenumber)
    {
        const int Steps = 12;
        const double TiltProbe = 1e-10, ShearProbe = 1e-8, Faintest = 1e-3;
        double LogAmplitude(double tilt, double shear) => Math.Log(Math.Max(Faintest, beam.Amplitude(wavenumber, tilt, shear)));
        double[] Model(double tilt, double shear) =>
            [.. drive.TiltRadians.Zip(drive.ShearCm, (alpha, delta) => LogAmplitude(alpha + tilt, delta + shear))];
        double[][] decay = Distortions.DecayTerms(drive.OpdCm);
        double tiltOffset = 0, shearOffset = 0;
        for (int step = 0; ; step++)
        {
            double[] model = Model(tiltOffset, shearOffset);
            double[] misfit = [.. amplitude.Zip(model, (value, log) => Math.Log(value) - log)];
            if (step == Steps)
            {
                return (tiltOffset, shearOffset, new LeastSquares(decay, misfit).Residuals);
            }
            double[] Slope(double[] quantity, double[] probed, double probe) => Changes(quantity)
                ? [.. probed.Zip(model, (after, before) => (after - before) / probe)]
                : new double[model.Length];
            double[] byTilt = Slope(drive.TiltRadians, Model(tiltOffset + TiltProbe, shearOffset), TiltProbe);
            double[] byShear = Slope(drive.ShearCm, Model(tiltOffset, shearOffset + ShearProbe), ShearProbe);
            double[] change = new LeastSquares([byTilt, byShear, .. decay], misfit).Coefficients;
            (tiltOffset, shearOffset) = (tiltOffset + change[0], shearOffset + change[1]);
        }
    }
}
