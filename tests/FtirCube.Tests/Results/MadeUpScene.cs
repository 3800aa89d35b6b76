using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Detection;
using FtirCube.Kernels;
using FtirCube.Results;
using FtirCube.Spectra;

namespace FtirCube.Tests.Results;

/// <summary>A result whose maps are given, for testing what comes after detection.</summary>
internal sealed record MadeUpScene(int Height, int Width)
{
    public const int Channels = 5;

    public ArrayGeometry Geometry { get; init; } =
        new(FocalLengthMm: 100, PixelPitchMm: 0.1, (Height - 1) / 2.0, (Width - 1) / 2.0);

    public DateTimeOffset? Time { get; init; } = new DateTimeOffset(2026, 6, 1, 14, 0, 0, TimeSpan.FromHours(2));

    public double? DistanceM { get; init; }

    public double? PixelAngleMrad { get; init; }

    public Georeference Georeference { get; init; }

    public bool KeepRadiance { get; init; }

    /// <summary>A gas that is detected wherever its column reaches 1 ppm*m, which is also its uncertainty.</summary>
    public SubstanceMap Gas(string name, Func<int, int, double> column, double? molarMass = 17.031)
    {
        var map = new SubstanceMap(name, Height * Width) { MolarMassGramsPerMole = molarMass, Absorption = [0, 1, 2, 1, 0] };
        for (int pixel = 0; pixel < Height * Width; pixel++)
        {
            map.Column[pixel] = map.Score[pixel] = (float)column(pixel / Width, pixel % Width);
            map.Detected[pixel] = map.Column[pixel] >= 1;
            map.ColumnUncertainty[pixel] = map.DetectionLimit[pixel] = 1;
        }
        return map;
    }

    public SceneResult With(params SubstanceMap[] gases)
    {
        int pixels = Height * Width;
        var radiance = new SceneSpectra
        {
            Height = Height,
            Width = Width,
            Wavenumbers = [900, 902, 904, 906, 908],
            Values = Ramp(sign: 1),
            Imaginary = KeepRadiance ? Ramp(sign: -1) : null,
            Noise = new float[pixels],
            NoiseSpectrum = new double[Channels],
            Quality = [PixelQuality.DoNotUse | PixelQuality.Dead, .. new PixelQuality[pixels - 1]],
            Response = new(new Window(Apodization.NortonBeerMedium, 0.25)),
            Geometry = Geometry,
            Attributes = new() { OpdStepCm = 2.5e-4, Time = Time, PixelAngleMrad = PixelAngleMrad },
            Georeference = Georeference,
            IsKept = KeepRadiance,
        };
        var maps = new GasMaps
        {
            Substances = gases,
            BackgroundLevel = [.. Enumerable.Repeat(300f, pixels)],
            AirTemperatureK = 293,
            AirTemperatureSource = "cube",
            Method = "scene statistics",
            Unidentified = [new(4, 1, 2, double.NaN, double.PositiveInfinity)],
            Fits = [],
            Warnings = [],
        };
        var provenance = new Provenance(
            new Dictionary<string, string> { ["cube"] = "é \"1\".h5" }, new Dictionary<string, string>());
        CorrectionRecord[] corrections = [new("spikes", true, 3, 1), new("nonlinearity", false, 0, 0)];
        var record =
            new ProcessingRecord(provenance, "cpu", "any", corrections, [new(WarningCode.ChannelsLeftOut, "Mind the gap.")], [], DistanceM);
        return new(radiance, maps, CloudFinder.Find(maps, radiance, DistanceM), record);
    }

    /// <summary>Counts up through all channels of all pixels.</summary>
    private PixelField Ramp(int sign)
    {
        var field = new PixelField(Height * Width, Channels);
        for (int pixel = 0; pixel < Height * Width; pixel++)
        {
            field.SetPixel(pixel, [.. Enumerable.Range(pixel * Channels, Channels).Select(value => (float)sign * value)]);
        }
        return field;
    }
}
