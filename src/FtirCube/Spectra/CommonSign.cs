using System.Numerics;
using FtirCube.Corrections;
using FtirCube.Kernels;

namespace FtirCube.Spectra;

/// <summary>
/// Polynomial phase correction with one sign for a whole cube, where no blackbody says which is right. All pixels follow the
/// phase of one strong pixel, whose spectrum is made to sum to a positive number and to look the same in both directions.
/// </summary>
internal sealed class CommonSign : IDisposable
{
    private readonly PolynomialPhase phase;
    private readonly Dictionary<Direction, PixelField> references = [];

    public CommonSign(CubeTransformer whole, AlignedScan[] scans, int degree)
    {
        phase = new(whole.Grid, degree);
        using var sample = CubeTransformer.ForSample(whole.Survey, whole.Grid);
        using var samplePhases = sample.CreateField(phase.Terms);
        int[] pixels = whole.Survey.SoundPixels is [] ? [0] : whole.Survey.SoundPixels;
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
            var coefficients = new float[phase.Terms];
            samplePhases.CopyPixels([pixels[leader]], coefficients);
            coefficients[0] += first.Zip(spectra[leader], (one, other) => one.Real * other.Real).Sum() < 0 ? 0.5f : 0;

            var reference = references[scan.Direction] = whole.CreateField(phase.Terms);
            for (int term = 0; term < phase.Terms; term++)
            {
                reference.SetRow(term, _ => coefficients[term]);
            }
        }
    }

    public Scratch Correct(ScanProgram scan, Direction direction) => phase.CorrectLike(scan, references[direction]);

    public void Dispose()
    {
        foreach (var reference in references.Values)
        {
            reference.Dispose();
        }
    }
}
