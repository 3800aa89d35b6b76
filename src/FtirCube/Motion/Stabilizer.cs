using FtirCube.Calibration;
using FtirCube.Corrections;
using FtirCube.Kernels;
using FtirCube.Spectra;

namespace FtirCube.Motion;

/// <summary>
/// Makes a cube's radiance as a camera would have recorded it that kept the pose of the first scan's ZPD. A first pass takes the camera
/// for steady. Its image shows where to look for motion, and only if there is some does a second pass follow.
/// </summary>
internal sealed class Stabilizer(TransformedCube cube, CalibrationPair calibrations, Device device, CancellationToken cancellation)
{
    // Fringes that move less than this change by less than the noise.
    private const double LeastFringePixels = 0.02;

    private CorrectedCube Corrected => cube.Corrected;

    private bool CanMeasure => Corrected.Wanted.HasFlag(OptionalCorrections.Motion) && !cube.Cube.Attributes.IsBlackbody
        && cube.Cube.Shape is { Height: >= ViewImage.LeastSide, Width: >= ViewImage.LeastSide, Samples: >= FrameCheck.LeastSamples };

    public CubeSpectra Radiance(bool keepImaginary, IProgress<double>? progress)
    {
        CubeMotion motion;
        CubeSpectra? radiance;
        using (var first = CanMeasure && Corrected.HasUsableScan
            ? new FirstPass(cube, calibrations, device, keepImaginary, progress, cancellation) : null)
        {
            motion = CanMeasure ? Measure(first) : new(cube, MotionState.NotMeasured, [], cancellation);
            radiance = motion.MovedScans > 0 ? null : first?.TakeRadiance();
        }
        radiance ??= motion.MovedScans > 0 ? Without(motion, keepImaginary)
            : new CalibratedCube(cube, calibrations, cancellation).Compute(device, keepImaginary, progress, cancellation);
        return radiance with { Description = motion.AddTo(radiance.Description) };
    }

    /// <param name="first">Null if all scans were left out.</param>
    private CubeMotion Measure(FirstPass? first)
    {
        // Motion can pass for a lost frame, so scans that were left out get another hearing.
        FirstPass OfAllScans() => new(
            new(Corrected.Again(Corrected.Wanted & ~OptionalCorrections.Frames, null, cancellation), cube.Grid), calibrations, device,
            keepImaginary: false, null, cancellation);
        MotionMeter MeterOf(FirstPass pass) => new(pass, calibrations.Earlier.Description.Summary.GainMap, device.Budget, cancellation);

        using var stopgap = first is null ? OfAllScans() : null;
        var meter = MeterOf(first ?? stopgap!);
        var (state, mayHaveMoved) = meter.Look();
        using var whole = mayHaveMoved && first?.Scans.Count < cube.Cube.Shape.Scans ? OfAllScans() : null;
        return new(cube, state, mayHaveMoved ? (whole is null ? meter : MeterOf(whole)).Measure() : [], cancellation);
    }

    private CubeSpectra Without(CubeMotion motion, bool keepImaginary)
    {
        var again = new TransformedCube(Corrected.Again(Corrected.Wanted, motion.Levels(), cancellation), cube.Grid);
        Pose[][] pointing = motion.Pointing();
        using var resampler = pointing.SelectMany(path => path).Any(pose => pose.Pixels(motion.Radius) > LeastFringePixels)
            ? new FringeResampler(again, calibrations, pointing, device) : null;
        return new CalibratedCube(again, calibrations, cancellation)
            .Compute(device, keepImaginary, null, cancellation, resampler: resampler);
    }
}
