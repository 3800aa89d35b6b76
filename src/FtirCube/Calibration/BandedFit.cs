using FtirCube.Corrections;
using FtirCube.Kernels;
using FtirCube.Kernels.Calibration;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>One direction's calibration of the pixels from <paramref name="FirstPixel"/> on. Whoever takes it disposes it.</summary>
internal sealed record FittedBand(Direction Direction, int FirstPixel, SweepCalibration Sweep);

/// <summary>
/// Fits an array band by band, each through all its scans, so that coefficients larger than memory are never held or rewritten.
/// It keeps what the description needs of them.
/// </summary>
internal sealed class BandedFit(BlackbodyView[] views, SpectralGrid grid, SweepFitter fitter, Direction[] directions, Device device)
    : IDisposable
{
    // One is fitted while another is written, a single-sided scan needs a third, and the fourth share is the findings'.
    private const int Shares = BandedFindings.SharesOfBudget;

    /// <summary>For each view. Their ledgers are complete after the last band.</summary>
    public CubeTransformer[] Transformers { get; } = Array.ConvertAll(views, view => CubeTransformer.ForAll(view.Survey, grid, device));

    /// <summary>Of the first direction.</summary>
    public CoefficientDigest Digest { get; } = new(views[0].Survey.Cube.Shape.Pixels, views[0].Survey.Sample);

    public int Pixels => Transformers[0].Pixels.Count;

    /// <summary>All, if the device's bound on memory allows that. Otherwise the most that it allows a band.</summary>
    public int AffordablePixels
    {
        get
        {
            long blockBytes = (long)SampleTile.BlockPixels * Coefficient.Rows * grid.Channels * sizeof(float);
            long blocks = (device.Budget?.LimitBytes ?? long.MaxValue) / blockBytes;

            // A tenth is left for phases and maps.
            int wholesHeld = directions.Length + (grid.ShortSideSamples is null ? 0 : 1);
            return blocks / wholesHeld / 10 * 9 >= SampleTile.Blocks(Pixels) ? Pixels
                : (int)Math.Clamp(blocks / Shares, 1, SampleTile.Blocks(Pixels)) * SampleTile.BlockPixels;
        }
    }

    /// <param name="bandPixels">A multiple of <see cref="SampleTile.BlockPixels"/>, or all pixels.</param>
    public IEnumerable<FittedBand> Bands(int bandPixels, IProgress<double>? progress, CancellationToken cancellation)
    {
        int count = directions.Length * ((Pixels + bandPixels - 1) / bandPixels), done = 0;
        foreach (var direction in directions)
        {
            for (int first = 0; first < Pixels; first += bandPixels)
            {
                var part = ProgressPart.Of(progress, done++, count);
                yield return Fit(direction, first, Math.Min(bandPixels, Pixels - first), part, cancellation);
            }
        }
    }

    public void Dispose() => Array.ForEach(Transformers, transformer => transformer.Dispose());

    private FittedBand Fit(Direction direction, int firstPixel, int pixels, IProgress<double> progress, CancellationToken cancellation)
    {
        var parts = Array.ConvertAll(Transformers, whole => whole.ForBand(firstPixel, pixels));
        SweepCalibration? sweep = null;
        try
        {
            sweep = fitter.Allocate(parts[0]);
            fitter.Fit(sweep, direction, parts, device, progress, cancellation);
            if (direction == directions[0])
            {
                Digest.Add(firstPixel, sweep.Coefficients, device);
            }
            return new(direction, firstPixel, sweep);
        }
        catch
        {
            sweep?.Dispose();
            throw;
        }
        finally
        {
            Array.ForEach(parts, part => part.Dispose());
        }
    }
}
