using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;

namespace FtirCube.Spectra;

/// <summary>The channels of a cube's spectra, and what they measure.</summary>
/// <param name="Response">Null where the cube does not state it.</param>
/// <param name="Geometry">Null where the spectra have no off-axis correction.</param>
internal sealed record SpectraLayout(double[] Wavenumbers, ChannelResponse? Response, SpectralQuantity Quantity, ArrayGeometry? Geometry)
{
    public int Channels => Wavenumbers.Length;

    public SpectraLayout Keep(int[] channels) => this with
    {
        Wavenumbers = Array.ConvertAll(channels, channel => Wavenumbers[channel]),
        Response = Response is { WidthsPerCm: { } widths }
            ? Response with { WidthsPerCm = Array.ConvertAll(channels, channel => widths[channel]) } : Response,
    };
}

/// <summary>What is known of a cube's spectra once all are made.</summary>
internal sealed record SpectraDescription(
    SpectraLayout Layout, PixelQuality[] Quality, IReadOnlyList<CorrectionRecord> Corrections, IReadOnlyList<Warning> Warnings)
{
    /// <summary>By the names of the options.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();

    /// <summary>Of spectra that were transformed without a calibration.</summary>
    public SpectralGrid? Grid { get; init; }

    /// <summary>Of spectra that were divided by a background view.</summary>
    public Pairing? Background { get; init; }

    /// <summary>What a phase correction left: the ratio of their RMS over the usable pixels.</summary>
    public double? ImaginaryOverReal { get; init; }

    public MotionRecord Motion { get; init; } = new(MotionState.NotMeasured);
}

/// <summary>The spectra of all of a cube's pixels, on their way to detection.</summary>
/// <param name="Values">A row for each channel.</param>
internal sealed record CubeSpectra(Cube Cube, SpectraDescription Description, PixelField Values) : IDisposable
{
    public PixelField? Imaginary { get; init; }

    /// <summary>Of each pixel and each channel, where a calibration tells it.</summary>
    public (float[] Map, double[] Spectrum)? Noise { get; init; }

    /// <summary>The same fields, with whatever is not known of their noise and line shape measured in them.</summary>
    public SceneSpectra ForDetection(bool isKept)
    {
        var layout = Description.Layout;
        var noise = Noise is var (map, spectrum) ? new(map, spectrum, null, layout.Response!) : MeasureNoise();
        return new()
        {
            Height = Cube.Shape.Height,
            Width = Cube.Shape.Width,
            Wavenumbers = layout.Wavenumbers,
            Quantity = layout.Quantity,
            Values = Values,
            Imaginary = Imaginary,
            Noise = noise.Map,
            NoiseSpectrum = noise.Spectrum,
            NoiseCorrelation = noise.Correlation,
            Quality = Description.Quality,
            Response = noise.Response,
            IsKept = isKept,
            Geometry = layout.Geometry,
            Attributes = Cube.Attributes,
            Georeference = Cube.Georeference,
        };
    }

    public MeasuredNoise MeasureNoise() =>
        NoiseMeter.Measure(Values, Description.Layout.Wavenumbers, Description.Quality, Description.Layout.Response);

    public void Dispose()
    {
        Values.Dispose();
        Imaginary?.Dispose();
    }
}
