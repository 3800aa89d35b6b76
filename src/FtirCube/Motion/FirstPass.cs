using FtirCube.Calibration;
using FtirCube.Corrections;
using FtirCube.Kernels;
using FtirCube.Kernels.Motion;
using FtirCube.Spectra;

namespace FtirCube.Motion;

/// <summary>
/// A cube's radiance as if the camera had stood still, and on the way an image of each scan. A sum over the band is the centre burst, so
/// that image is sharp, and shows the view at ZPD.
/// </summary>
internal sealed class FirstPass : IDisposable
{
    private readonly List<(AlignedScan Scan, PixelField Sums)> scans = [];
    private readonly double imageNoise;
    private CubeSpectra? radiance;
    private readonly PixelQuality[] quality;

    public FirstPass(
        TransformedCube cube, CalibrationPair calibrations, Device device, bool keepImaginary, IProgress<double>? progress,
        CancellationToken cancellation)
    {
        // With these weights an image is in the counts of the usual pixel.
        var (grid, known) = (cube.Grid, calibrations.Earlier.Description.Summary);
        double[] weights = Algebra.Vectors.Scaled(known.Responsivity, 1 / (grid.FftLength * grid.Scale.OpdStepCm));
        void Observe(ScanProgram step, Scratch spectrum)
        {
            scans.Add((step.Scan, device.CreateField(step.Program.Pixels, 1)));
            step.Program.Add(new SumChannels(spectrum, step.Program.Table(weights), step.Program.Writes(scans[^1].Sums)));
        }
        try
        {
            radiance = new CalibratedCube(cube, calibrations, cancellation).Compute(device, keepImaginary, progress, cancellation, Observe);
        }
        catch
        {
            Dispose();
            throw;
        }
        (Cube, quality, Scans) = (cube.Corrected, radiance.Description.Quality, scans.ConvertAll(scan => scan.Scan));
        double[] noise = Algebra.Vectors.Product(weights, known.NoiseSpectrum);
        imageNoise = Math.Sqrt(Algebra.Vectors.Dot(noise, noise) * grid.CorrelatedChannels);
    }

    public CorrectedCube Cube { get; }

    /// <summary>Those that were not left out.</summary>
    public IReadOnlyList<AlignedScan> Scans { get; }

    /// <param name="number">Counts among <see cref="Scans"/>.</param>
    public ViewImage Image(int number) => ViewImage.Of(Cube.Cube.Shape, scans[number].Sums, quality, imageNoise);

    /// <summary>Whoever takes it disposes it.</summary>
    public CubeSpectra TakeRadiance() => Interlocked.Exchange(ref radiance, null)!;

    public void Dispose()
    {
        radiance?.Dispose();
        scans.ForEach(scan => scan.Sums.Dispose());
    }
}
