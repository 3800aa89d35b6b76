using FtirCube.Corrections;
using FtirCube.Kernels;

namespace FtirCube.Motion;

/// <summary>Measures a cube's motion in its raw frames, with the images of a first pass to go by.</summary>
internal sealed class MotionMeter
{
    private readonly FirstPass pass;
    private readonly float[] gains;
    private readonly MemoryBudget? budget;
    private readonly CancellationToken cancellation;
    private readonly ViewImage image;
    private readonly Landmark[] landmarks;

    /// <param name="gainMap">Each pixel's responsivity.</param>
    public MotionMeter(FirstPass pass, float[] gainMap, MemoryBudget? budget, CancellationToken cancellation)
    {
        (this.pass, this.budget, this.cancellation, image) = (pass, budget, cancellation, pass.Image(0));
        landmarks = Landmarks.In(image);
        float usual = (float)Statistics.Typical(gainMap);
        gains = Array.ConvertAll(gainMap, gain => gain / usual);
    }

    /// <summary>A quick look at every scan, also those that were left out: motion may have been the reason.</summary>
    /// <returns>Steady if motion can be seen, and otherwise why not; and whether there are signs of any.</returns>
    public (MotionState Seen, bool MayHaveMoved) Look()
    {
        if (landmarks is [])
        {
            return (MotionState.Featureless, false);
        }
        var (seen, mayHaveMoved) = (MotionState.Steady, false);
        Landmark[] chosen = QuickLook.Choose(landmarks);
        Cell[] cells = Array.ConvertAll(chosen, landmark => landmark.Cell);
        var (attributes, registration) = (pass.Cube.Cube.Attributes, new Lazy<Registration>(() => new(image, landmarks)));
        for (int scan = 0, kept = 0; scan < pass.Cube.Cube.Shape.Scans && !(mayHaveMoved && kept > 0); scan++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isKept = kept < pass.Scans.Count && pass.Scans[kept].Index == scan;
            var alike = isKept ? pass.Scans[kept] : pass.Scans.FirstOrDefault(other => other.Direction == attributes.DirectionOf(scan));
            using var frames = new CellFrames(pass.Cube, scan, (alike ?? pass.Scans[0]).Zpd, cells, gains, budget);
            seen = isKept && kept == 0 && LevelResponse.Of(image, cells, frames.Levels, gains).IsMissing ? MotionState.NoLevel : seen;
            mayHaveMoved |= QuickLook.Stirs(frames, chosen, image)
                || (isKept && kept > 0 && registration.Value.PoseOf(pass.Image(kept)) != default(Pose));
            kept += isKept ? 1 : 0;
        }
        return (seen, mayHaveMoved);
    }

    /// <summary>For each scan of the first pass.</summary>
    public ScanMotion[] Measure()
    {
        var registration = new Registration(image, landmarks);
        return [.. pass.Scans.Select((scan, number) =>
        {
            var own = number == 0 ? image : pass.Image(number);
            Landmark[] marks = number == 0 ? landmarks : Landmarks.In(own);
            var track = marks is [] ? new(null, IsLost: true)
                : FrameTracker.Follow(own, marks, gains, cells => new(pass.Cube, scan.Index, scan.Zpd, cells, gains, budget), cancellation);
            return new ScanMotion(scan, number == 0 ? default(Pose) : landmarks is [] ? null : registration.PoseOf(own), track);
        })];
    }
}
