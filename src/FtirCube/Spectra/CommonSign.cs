using System.Numerics;
using FtirCube.Corrections;
using FtirCube.Kernels;

namespace FtirCube.Spectra;

/// <summary>
/// Polynomial phase correction with one sign for a whole cube, where no blackbody says which is right. All pixels follow the
/// phase of one strong pixel, whose spectrum is made to sum to a positive number and to look the same in both directions.
/// </summary>
internal sealed class CommonSign
{
    private readonly PolynomialPhase phase;
    private readonly Dictionary<Direction, float[]> leaders = [];

    public CommonSign(CubeSurvey survey, SpectralGrid grid, AlignedScan[] scans, int degree)
    {
        phase = new(grid, degree);
        using var sample = CubeTransformer.ForSample(survey, grid);
        using var samplePhases = sample.CreateField(phase.Terms);
        int[] pixels = survey.SoundPixels is [] ? [0] : survey.SoundPixels;
        int leader = -1;
        Complex[] first = [];
        foreach (var scan in scans.DistinctBy(scan => scan.Direction))
        {
            var step = sample.Begin(scan);
            var spectra = sample.Fetch(step, phase.CorrectAsReference(step, samplePhases), pixels);
            if (leader < 0)
            {
                leader = Enumerable.Range(0, pixels.Length).MaxBy(index => spectra[index].Sum(value => value.Power()));
                first = spectra[leader];
            }
            float[] coefficients = leaders[scan.Direction] = new float[phase.Terms];
            samplePhases.CopyPixels([pixels[leader]], coefficients);
            coefficients[0] += first.Zip(spectra[leader], (one, other) => one.Real * other.Real).Sum() < 0 ? 0.5f : 0;
        }
    }

    /// <summary>A new field that gives each of a transformer's pixels the leader's phase.</summary>
    public PixelField Reference(CubeTransformer transformer, Direction direction)
    {
        var reference = transformer.CreateField(phase.Terms);
        foreach (var (term, coefficient) in leaders[direction].Index())
        {
            reference.SetRow(term, _ => coefficient);
        }
        return reference;
    }

    public Scratch Correct(ScanProgram scan, PixelField reference) => phase.CorrectLike(scan, reference);
}
