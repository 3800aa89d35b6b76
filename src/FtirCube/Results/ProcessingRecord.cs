using FtirCube.Corrections;
using FtirCube.Substances;

namespace FtirCube.Results;

/// <summary>How a result was made.</summary>
/// <param name="Provenance">Inputs and settings; the input "cube" is the scene.</param>
/// <param name="Backend">cpu, cuda, opencl or emulator.</param>
/// <param name="DeviceName">The processor or card.</param>
/// <param name="Corrections">Every correction, also those that did not run.</param>
/// <param name="Warnings">From all steps.</param>
/// <param name="References">The gases that were looked for.</param>
/// <param name="DistanceM">The distance to the clouds, where the user gave one.</param>
internal sealed record ProcessingRecord(
    Provenance Provenance,
    string Backend,
    string DeviceName,
    IReadOnlyList<CorrectionRecord> Corrections,
    IReadOnlyList<Warning> Warnings,
    IReadOnlyList<Substance> References,
    double? DistanceM)
{
    public MotionRecord Motion { get; init; } = new(MotionState.NotMeasured);
}
