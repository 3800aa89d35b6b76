using FtirCube.Corrections;
using FtirCube.Kernels;

namespace FtirCube.Spectra;

/// <summary>
/// Cuts an array into bands of pixels, each of which goes through all scans and then to a file. Spectra that are larger than memory
/// are so written once, and not to a temporary file for every scan.
/// </summary>
internal static class PixelBands
{
    // One band is made while another is written, a single-sided fit needs a third, and the fourth share is the findings'.
    private const int Shares = BandedFindings.SharesOfBudget;

    /// <summary>One band of all pixels, if the bound on memory allows that. Otherwise the largest bands that it allows.</summary>
    /// <param name="rows">Of the field that a band fills.</param>
    /// <param name="wholeFields">How many such fields the job would hold at once without bands.</param>
    public static (int First, int Count)[] Within(MemoryBudget? budget, int pixels, int rows, int wholeFields)
    {
        long blocks = (budget?.LimitBytes ?? long.MaxValue) / ((long)SampleTile.BlockPixels * rows * sizeof(float));

        // A tenth is left for phases and maps.
        int band = blocks / wholeFields / 10 * 9 >= SampleTile.Blocks(pixels) ? pixels
            : (int)Math.Clamp(blocks / Shares, 1, SampleTile.Blocks(pixels)) * SampleTile.BlockPixels;
        return [.. Enumerable.Range(0, (pixels + band - 1) / band).Select(index => (index * band, Math.Min(band, pixels - index * band)))];
    }

    /// <summary>Writes and disposes each band on a thread of its own, which may wait for the disk while the next is made.</summary>
    public static void WriteBehind<TBand>(IEnumerable<TBand> bands, Action<TBand> write)
        where TBand : IDisposable
    {
        var writing = Task.CompletedTask;
        try
        {
            foreach (var band in bands)
            {
                var earlier = writing;
                writing = Task.Factory.StartNew(() =>
                {
                    using (band)
                    {
                        earlier.GetAwaiter().GetResult();
                        write(band);
                    }
                }, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
                earlier.GetAwaiter().GetResult();
            }
        }
        finally
        {
            writing.GetAwaiter().GetResult();
        }
    }
}
