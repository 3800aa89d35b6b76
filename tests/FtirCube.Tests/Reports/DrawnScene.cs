using FtirCube.Cubes;
using FtirCube.Detection;
using FtirCube.Kernels;
using FtirCube.Reports;
using FtirCube.Results;
using FtirCube.Spectra;
using FtirCube.Substances;

namespace FtirCube.Tests.Reports;

/// <summary>
/// A result drawn from formulas, so that tests know every value. Temperature rises from top to bottom and passes the air's
/// a fifth of the way down, where no gas can be seen. The first gases each have one round cloud, side by side.
/// </summary>
internal sealed record DrawnScene(int Height, int Width)
{
    public const double AirK = 290;

    public string[] Gases { get; init; } = ["ammonia", "SF6", "methanol"];

    public int Found { get; init; } = 2;

    public int Channels { get => Wavenumbers?.Length ?? field; init; } = 41;

    public string Cube { get; init; } = "plume.h5";

    public bool HasAmounts { get; init; } = true;

    /// <summary>Null: <see cref="Channels"/> even ones.</summary>
    public double[] Wavenumbers { get; init; }

    public SpectralQuantity Quantity { get; init; }

    public Substance[] References { get; init; } = [];

    /// <summary>Of the first gas's cloud.</summary>
    public (CloudTemperature Temperature, GasOdds[] Odds)? Note { get; init; }

    /// <summary>The corner pixel, except in an array of one.</summary>
    public int DeadPixel => Height * Width > 1 ? 0 : -1;

    public int BlindRow => Height / 5;

    /// <summary>The colour of the peak of a library's first gas, or of another of the usual ones, as 0xRRGGBB.</summary>
    public static int TopColour(string gas) => (int)new GasColours(new DrawnScene(1, 1).Gases).Of(gas).Anchors[^1];

    public static double Peak(int gas) => 100 * (gas + 1);

    public (int Y, int X) Centre(int gas) => (Height * 2 / 3, Width * (gas + 1) / (Found + 1));

    public double Kelvin(int y) => Height < 5 ? 300 : AirK + (25.0 * (y - BlindRow) / Height);

    public double Column(int gas, int y, int x)
    {
        double radius = 0.5 + (Math.Min(Height, Width) / (4.0 * (Found + 1)));
        double distance = double.Hypot(y - Centre(gas).Y, x - Centre(gas).X) / radius;
        return gas < Found ? Peak(gas) * Math.Exp(-distance * distance) : 0;
    }

    public SceneResult Build()
    {
        var radiance = new SceneSpectra
        {
            Height = Height,
            Width = Width,
            Wavenumbers = [.. Enumerable.Range(0, Channels).Select(Wavenumber)],
            Quantity = Quantity,
            Values = Field(),
            Noise = new float[Height * Width],
            NoiseSpectrum = new double[Channels],
            Quality =
                Fill((y, x) => (y * Width) + x == DeadPixel ? PixelQuality.DoNotUse | PixelQuality.Dead : PixelQuality.None),
            Response = new(new Window(Apodization.NortonBeerMedium, 0.25)),
            Geometry = new(FocalLengthMm: 86, PixelPitchMm: 0.03, Height / 2.0, Width / 2.0),
            Attributes = new() { OpdStepCm = 2.5e-4, Time = new DateTimeOffset(2026, 6, 1, 12, 0, 0, TimeSpan.Zero) },
        };
        var maps = new GasMaps
        {
            Substances = [.. Gases.Select(Map)],
            BackgroundLevel = Fill((y, x) => (y * Width) + x == DeadPixel ? float.NaN : (float)Kelvin(y)),
            IsTransmission = Quantity != SpectralQuantity.Radiance,
            AirTemperatureK = AirK,
            AirTemperatureSource = "cube",
            Method = "scene statistics",
            Unidentified = [],
            Fits = [.. Enumerable.Range(0, HasAmounts ? Found : 0).Select(Fit)],
            Warnings = [],
        };
        var provenance = new Provenance(
            new Dictionary<string, string> { ["cube"] = Cube }, new Dictionary<string, string> { ["max-opd"] = "0.25868863999999997" });
        var record =
            new ProcessingRecord(provenance, "cpu", "any", [new("spikes", true, 3, 1)], [new(WarningCode.Uncoded, $"Mind {Cube}")],
                References, DistanceM: 500);
        return new(radiance, maps, CloudFinder.Find(maps, radiance, record.DistanceM), record);
    }

    private double Wavenumber(int channel) => Wavenumbers?[channel] ?? 800 + (400.0 * channel / Math.Max(1, Channels - 1));

    private double Absorption(int channel) => 1e-3 * Math.Exp(-Math.Pow((Wavenumber(channel) - 1000) / 20, 2));

    private T[] Fill<T>(Func<int, int, T> value) =>
        [.. Enumerable.Range(0, Height * Width).Select(pixel => value(pixel / Width, pixel % Width))];

    private float[] Spectrum(int y, double column) => [.. Enumerable.Range(0, Channels).Select(channel => (float)double.Lerp(
        Planck.Radiance(Wavenumber(channel), AirK), Planck.Radiance(Wavenumber(channel), Kelvin(y)),
        Math.Exp(-column * Absorption(channel))))];

    private FittedSpectrum Fit(int gas)
    {
        var (y, x) = Centre(gas);
        return new(Gases[gas], y, x, Spectrum(y, Peak(gas)), Spectrum(y, 0), Spectrum(y, Peak(gas)));
    }

    private PixelField Field()
    {
        var field = new PixelField(Height * Width, Channels);
        for (int y = 0; y < Height; y++)
        {
            float[] spectrum = Spectrum(y, 0);
            for (int x = 0; x < Width; x++)
            {
                field.SetPixel((y * Width) + x, spectrum);
            }
        }
        return field;
    }

    private SubstanceMap Map(string name, int gas)
    {
        var noise = new Random(gas);
        var map = new SubstanceMap(name, Height * Width)
        {
            Absorption = [.. Enumerable.Range(0, Channels).Select(Absorption)],
            CannotSee = Fill((y, _) => Math.Abs(Kelvin(y) - AirK) < 1),
            MolarMassGramsPerMole = 17,
        };
        for (int pixel = 0; pixel < Height * Width; pixel++)
        {
            var (y, x) = Math.DivRem(pixel, Width);
            float column = pixel == DeadPixel || map.CannotSee[pixel] ? float.NaN : (float)Column(gas, y, x);
            map.Detected[pixel] = column >= Peak(gas) / 10;
            map.Score[pixel] = map.Detected[pixel] ? column / 2 : (4 * noise.NextSingle()) - 2;
            map.Correlation[pixel] = map.Detected[pixel] ? 0.9f : (0.4f * noise.NextSingle()) - 0.2f;
            map.Column[pixel] = HasAmounts ? column : float.NaN;
            map.ColumnUncertainty[pixel] = HasAmounts && !float.IsNaN(column) ? 2 : float.NaN;
            map.DetectionLimit[pixel] = map.ColumnUncertainty[pixel] * (float)(50 / Math.Abs(Kelvin(y) - AirK));
        }
        map.Notes = gas == 0 && Note is var (temperature, odds) ? [new(map.DetectedPixels(), temperature, odds)] : [];
        return map;
    }
}
