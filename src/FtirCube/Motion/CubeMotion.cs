using System.Numerics;
using FtirCube.Corrections;
using FtirCube.Kernels.Fourier;
using FtirCube.Kernels.Motion;
using FtirCube.Spectra;

namespace FtirCube.Motion;

/// <summary>How the camera moved in one scan.</summary>
/// <param name="Offset">Its pose at ZPD, from that of the first scan. Null if their images do not match.</param>
internal sealed record ScanMotion(AlignedScan Scan, Pose? Offset, Track Track)
{
    public bool HasMoved => Track.Path is not null || (Offset ?? default) != default;
}

/// <summary>What was measured of a cube's motion: what it takes to remove that, and what to tell the user.</summary>
internal sealed class CubeMotion
{
    private readonly TransformedCube cube;
    private readonly MotionState seen;
    private readonly ScanMotion?[] scans;
    private readonly LevelShapes?[] shapes;

    /// <param name="seen">Steady if motion could be looked for, and otherwise why not.</param>
    /// <param name="measured">Empty unless there were signs of motion.</param>
    public CubeMotion(TransformedCube cube, MotionState seen, ScanMotion[] measured, CancellationToken cancellation)
    {
        (this.cube, this.seen) = (cube, seen);
        (scans, shapes) = (new ScanMotion?[cube.Cube.Shape.Scans], new LevelShapes?[cube.Cube.Shape.Scans]);
        foreach (var own in measured)
        {
            cancellation.ThrowIfCancellationRequested();
            scans[own.Scan.Index] = own;
            shapes[own.Scan.Index] = own.Track.Path is { } path ? new(path, Radius, own.Scan.Zpd, cube.Corrected) : null;
            MovedScans += own.HasMoved ? 1 : 0;
        }
    }

    public int MovedScans { get; }

    /// <summary>From the array's centre to a corner.</summary>
    public double Radius => double.Hypot(cube.Cube.Shape.Height, cube.Cube.Shape.Width) / 2;

    public MovingLevel?[] Levels() => Array.ConvertAll(shapes, own => own?.Level);

    /// <summary>
    /// For each scan and sample in the forward direction. What a high-pass filter leaves of the motion tells the level's changes, but not
    /// where the camera pointed.
    /// </summary>
    public Pose[][] Pointing() => Array.ConvertAll(scans, own => PathOf(own, withTrack: seen != MotionState.NoLevel));

    public SpectraDescription AddTo(SpectraDescription known)
    {
        Warning[] faults = [.. Faults()];
        var state = faults is not [] ? MotionState.NotAllRemoved
            : seen == MotionState.Steady && MovedScans > 0 ? MotionState.Removed : seen;
        CorrectionRecord record = new("motion", seen != MotionState.NotMeasured, MovedScans > 0 ? cube.Cube.Shape.Pixels : 0, MovedScans);
        return known with
        {
            Motion = new(state) { Path = MovedScans > 0 ? Array.ConvertAll(scans, InTimeOrder) : null },
            Corrections = [.. known.Corrections, record],
            Warnings = [.. known.Warnings, .. faults.Concat(Blindness()).Select(warning => warning.About(cube.Cube.Name))],
        };
    }

    private Pose[] PathOf(ScanMotion? own, bool withTrack) => Array.ConvertAll(
        (withTrack ? own?.Track.Path : null) ?? new Pose[cube.Cube.Shape.Samples], pose => pose + (own?.Offset ?? default));

    private Pose[] InTimeOrder(ScanMotion? own)
    {
        Pose[] path = PathOf(own, withTrack: true);
        return own is not { Offset: not null, Track.IsLost: false } ? Array.ConvertAll(path, pose => pose * double.NaN)
            : own.Scan.Direction == Direction.Forward ? path : [.. Enumerable.Reverse(path)];
    }

    private IEnumerable<Warning> Blindness()
    {
        string remedy = $"If the camera stood firm, {OptionName.SkipMotion} turns this check off.";
        return seen switch
        {
            MotionState.Featureless => [new(WarningCode.MotionUnknown,
                $"the view has too few edges to tell whether the camera shook. {remedy}")],
            MotionState.NoLevel => [new(WarningCode.MotionUnknown,
                $"the detector passes no level, so a slow motion during a scan is neither seen nor removed. {remedy}")],
            _ => [],
        };
    }

    private IEnumerable<Warning> Faults()
    {
        string? Which(Func<ScanMotion, bool> applies) => scans.OfType<ScanMotion>().Where(applies).ToArray() switch
        {
            [] => null,
            [var one] => $"scan {one.Scan.Index}",
            var several => $"{several.Length} scans",
        };
        if (Which(own => own.Track.IsLost) is { } lost)
        {
            yield return new(WarningCode.MotionNotRemoved,
                $"{lost} could not be followed from frame to frame: the camera shook too fast, or most of the view changed. "
                + "That is not removed, so do not trust these maps.");
        }
        if (Which(own => own.Offset is null) is { } apart)
        {
            yield return new(WarningCode.MotionNotRemoved,
                $"{apart} could not be laid on the first: the camera turned by over {Registration.Reach} pixels, or the view "
                + "changed. All are averaged as they are, so do not trust these maps.");
        }
        if (Which(own => shapes[own.Scan.Index] is { Suffice: false }
            || PathOf(own, withTrack: true).Max(pose => Math.Abs(pose.Roll)) * Radius > 2 * ShiftImages.MostRollPixels) is { } wide)
        {
            yield return new(WarningCode.MotionNotRemoved,
                $"in {wide} the camera swayed or rolled too widely for all of that to be removed, so clouds at edges may be "
                + "false. Mount it more firmly.");
        }
        if (Array.FindIndex(shapes, own => own is { TakeFringes: true }) is >= 0 and var humming)
        {
            yield return new(WarningCode.MotionAtFringes,
                $"the camera hums at the frequency of the fringes of {HumPerCm(scans[humming]!.Track.Path!):0} cm-1. Removing "
                + "that also removes any narrow line there. Damp the vibration, or scan at another speed.");
        }
    }

    /// <summary>The channel at whose frequency a path has the most power.</summary>
    private double HumPerCm(Pose[] path)
    {
        double Power(int channel)
        {
            Complex turn = ComplexFft.Phasor(cube.Frequencies.CyclesPerSample[channel]), y = 0, x = 0;
            foreach (var pose in path)
            {
                (y, x) = (y * turn + pose.Y, x * turn + pose.X);
            }
            return y.Power() + x.Power();
        }
        return cube.Grid.Wavenumbers[Enumerable.Range(0, cube.Grid.Channels).MaxBy(Power)];
    }
}
