using FtirCube.Kernels;

namespace FtirCube.Corrections;

/// <summary>
/// Hands each scan's findings to a ledger once its last band of pixels has run, since a pixel is judged against the whole array.
/// </summary>
internal sealed class BandedFindings(QualityLedger ledger, int pixels, Device device) : IDisposable
{
    private readonly Dictionary<int, PixelField> unfinished = [];

    /// <summary>A scan's bands come in order.</summary>
    public void Add(int scan, int firstPixel, PixelField band)
    {
        if (band.Pixels == pixels)
        {
            ledger.Add(band);
            return;
        }
        var whole = firstPixel == 0 ? unfinished[scan] = device.CreateField(pixels, band.Rows) : unfinished[scan];
        whole.Paste(firstPixel, band);
        if (firstPixel + band.Pixels == pixels)
        {
            ledger.Add(whole);
            unfinished.Remove(scan);
            whole.Dispose();
        }
    }

    public void Dispose() => unfinished.Values.ToList().ForEach(field => field.Dispose());
}
