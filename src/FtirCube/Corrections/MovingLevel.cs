using FtirCube.Kernels;
using FtirCube.Kernels.Corrections;
using FtirCube.Kernels.Motion;

namespace FtirCube.Corrections;

/// <summary>
/// The shapes that a pixel's level can take during one scan of a camera that moves, and how to find their amounts in its samples.
/// </summary>
internal sealed class MovingLevel
{
    private readonly float[] shapes, probes;

    /// <param name="shapes">Each has a mean of zero, so that taking it off leaves the scan's mean.</param>
    /// <param name="probes">For each shape, the samples' weights in its amount.</param>
    public MovingLevel(double[][] shapes, double[][] probes) => (this.shapes, this.probes) = (InGroups(shapes), InGroups(probes));

    /// <summary>Fits the level and takes it off the samples. Returns what puts it back.</summary>
    public AddLevel Remove(KernelProgram program, ScanRows scan)
    {
        var addition = new AddLevel(scan, program.Table(shapes), program.Scratch(shapes.Length / scan.Count), 1);
        program.Add(new FitLevel(scan, program.Table(probes), addition.Amounts));
        program.Add(addition with { Sign = -1 });
        return addition;
    }

    private static float[] InGroups(double[][] series) =>
    [
        .. from members in series.Chunk(FitLevel.Group)
           from sample in Enumerable.Range(0, members[0].Length)
           from member in Enumerable.Range(0, FitLevel.Group)
           select member < members.Length ? (float)members[member][sample] : 0,
    ];
}
