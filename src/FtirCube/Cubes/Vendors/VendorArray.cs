using FtirCube.Cubes.Metadata;
using FtirCube.Storage;

namespace FtirCube.Cubes.Vendors;

/// <summary>Where little-endian samples start, in the order scan, sample, y, x. A mosaic has several such tiles.</summary>
internal sealed record VendorTile(string File, long Offset, int Row = 0, int Column = 0);

/// <summary>Interferograms or spectra in a vendor's file, with what the file says about them under our own <see cref="Keys"/>.</summary>
internal sealed class VendorArray(SampleType type, CubeShape tileShape, params VendorTile[] tiles)
{
    public const string Interferogram = "interferogram", Spectrum = "spectrum", Reference = "reference";

    private readonly Dictionary<string, StoredValue> values = [];

    public SampleType Type => type;

    public CubeShape TileShape => tileShape;

    public VendorTile[] Tiles => tiles;

    /// <summary>A file that describes the tiles, if they do not do so themselves.</summary>
    public string? Header { get; init; }

    /// <summary>The part that holds the matching background measurement, should the file have it.</summary>
    public string? ReferencePart { get; init; }

    public List<Warning> Warnings { get; } = [];

    public StoredValue? Find(string key) => values.GetValueOrDefault(key);

    public VendorArray With(string key, double? number) => With(key, number is { } given ? StoredValue.Of(given) : null);

    public VendorArray With(string key, string? text) => With(key, text is null ? null : StoredValue.Of(text));

    public VendorArray With(string key, double[]? numbers) => With(key, numbers is null ? null : StoredValue.Of(numbers));

    /// <summary>The band that the maker's software kept, held a little clear of the folds of the sampled spectrum.</summary>
    public VendorArray WithBand(double one, double other, double lowFold, double highFold)
    {
        double margin = 0.002 * (highFold - lowFold);
        double low = Math.Max(Math.Min(one, other), lowFold + 10 * margin), high = Math.Min(Math.Max(one, other), highFold - margin);
        return With(Keys.Band, low < high ? [low, high] : (double[])[lowFold + 10 * margin, highFold - margin]);
    }

    /// <summary>Evenly spaced channels, from the first to the last.</summary>
    public VendorArray WithAxis(double first, double last, string? units)
    {
        int channels = Math.Clamp(tileShape.Samples, 0, CubeLimits.Samples);
        double[] axis = [.. Enumerable.Range(0, channels).Select(channel => first + (last - first) * channel / (channels - 1))];
        return With(Keys.Wavenumber, axis).With(Keys.AxisUnits, units);
    }

    /// <summary>A clock that was never set gives no time.</summary>
    public VendorArray WithTime(double? unixSeconds) => With(Keys.Time, unixSeconds is > 5e8 and < 2.8e9 ? unixSeconds : null);

    private VendorArray With(string key, StoredValue? value)
    {
        if (value is not null)
        {
            values[key] = value;
        }
        return this;
    }
}
