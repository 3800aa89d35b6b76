using FtirCube.Algebra;
using FtirCube.Spectra;

namespace FtirCube.Detection;

/// <summary>The temperature of the air, where it comes from, and how well it is known.</summary>
internal sealed record AirTemperature(double Kelvin, string Source, double UncertaintyK)
{
    public const string Assumed = "assumed";
    private const double AssumedK = 293.15, ThermometerK = 0.3, UncheckedK = 1, OpaqueBandK = 1.5;

    // A surface would pass for air, unless the rest of the spectrum varies across the scene or is far warmer or colder.
    private const double LeastVariationK = 3, LeastDifferenceK = 10;

    // The centres of the bands of CO2 and water, which are opaque within metres to tens of metres. The best comes first.
    private static readonly (double Low, double High)[] OpaqueBands = [(655, 685), (2320, 2370), (1500, 1570), (685, 706)];

    public bool IsAssumed => Source == Assumed;

    /// <summary>What an opaque band shows, if a temperature was stated too.</summary>
    public double? MeasuredK { get; private init; }

    /// <summary>A source far hotter than the gas makes its temperature matter only to the references.</summary>
    public static AirTemperature Of(SceneSpectra scene, Cells cells, ChannelGrid grid, DetectionOptions options)
    {
        double? stated = options.AirTemperatureK ?? scene.Attributes.AmbientTemperatureK;
        string source = options.AirTemperatureK is not null ? "option" : stated is not null ? "cube" : Assumed;
        if (scene.Quantity != SpectralQuantity.Radiance)
        {
            return new(stated ?? AssumedK, source, 0);
        }

        var measured = OpaqueBands.Select(band => Measure(cells, grid, grid.Between(band.Low, band.High)))
            .FirstOrDefault(found => found is not null);
        return stated is not { } kelvin ? measured ?? new(AssumedK, Assumed, 10)
            : measured is null ? new(kelvin, source, UncheckedK)
            : new(kelvin, source, Math.Max(ThermometerK, Math.Abs(kelvin - measured.Kelvin))) { MeasuredK = measured.Kelvin };
    }

    /// <summary>
    /// Null unless the band shows one plausible temperature everywhere, while the rest of the spectrum does not.
    /// </summary>
    private static AirTemperature? Measure(Cells cells, ChannelGrid grid, (int First, int Count) band)
    {
        int[] sample = Quantiles.Spread(cells.Filled, 256);
        double[] inBand = Array.ConvertAll(sample, cell => BrightnessK(cells[cell], grid, band));
        double kelvin = Statistics.Median(inBand);
        double spread = Quantiles.Of(Array.ConvertAll(inBand, value => Math.Abs(value - kelvin)), 0.9);
        double[] whole = Array.ConvertAll(sample, cell => BrightnessK(cells[cell], grid, (0, grid.Channels)));
        double variation = Quantiles.Of(whole, 0.9) - Quantiles.Of(whole, 0.1) - 2 * spread;
        bool opaque = spread < OpaqueBandK
            && (variation > LeastVariationK || Math.Abs(Statistics.Median(whole) - kelvin) > LeastDifferenceK);
        return opaque && kelvin is > 200 and < 335 ? new(kelvin, "opaque band", OpaqueBandK) : null;
    }

    private static double BrightnessK(ReadOnlySpan<float> spectrum, ChannelGrid grid, (int First, int Count) band)
    {
        double sum = 0, count = 0;
        for (int channel = band.First; channel < band.First + band.Count; channel += 1 + band.Count / 32)
        {
            double kelvin = Planck.BrightnessTemperature(grid[channel], spectrum[channel]);
            (sum, count) = double.IsFinite(kelvin) ? (sum + kelvin, count + 1) : (sum, count);
        }
        return sum / count;
    }
}
