using FtirCube.Algebra;
using FtirCube.Spectra;
using FtirCube.Substances;

namespace FtirCube.Detection;

/// <summary>
/// What every stage knows of a scene before it looks for gas. The stages work on contrast: the spectrum less that of a blackbody at
/// the air's temperature, in units of each channel's noise. Gas at that temperature multiplies the contrast by its transmittance.
/// Before a source far hotter than the gas, the contrast is the whole spectrum.
/// </summary>
internal sealed class SceneConditions
{
    // Without a distance, the air before a warm cloud is taken to be this deep. It matters only outside the air's windows.
    private const double UsualDistanceM = 200;

    // In transmission this share of the mean spectrum stands in for a kelvin of contrast.
    private const double SignalPerKelvin = 0.01;

    private readonly double[] noiseLevel;
    private readonly double[]? noiseCorrelation;
    private readonly double? distanceM;

    public SceneConditions(SceneSpectra scene, Cells cells, ReferenceCache references, DetectionOptions options, double? distanceM)
    {
        (Options, this.distanceM, Grid) = (options, distanceM, ChannelGrid.Of(scene));
        IsTransmission = scene.Quantity != SpectralQuantity.Radiance;
        Air = AirTemperature.Of(scene, cells, Grid, options);
        LineWidths = LineWidths.Of(scene, Grid);
        var gasAir = new Air(options.GasTemperatureK ?? Air.Kelvin, options.AirPressureAtm);
        (Gases, AirSpectra) = references.For(Grid, LineWidths.RelativeWidths, gasAir);
        double[] meanSquare = cells.MeanSquare(cells.Filled, new double[Channels]);
        (noiseLevel, noiseCorrelation) = (NoiseModel.Level(Grid, scene.NoiseSpectrum, meanSquare), scene.NoiseCorrelation);
        Noise = NoiseWith(Grid.Tabulate(_ => 1));
        AirRadiance = Grid.Tabulate(wavenumber => IsTransmission ? 0 : Planck.Radiance(wavenumber, Air.Kelvin));
        PerKelvin = IsTransmission ? Array.ConvertAll(meanSquare, square => SignalPerKelvin * Math.Sqrt(square))
            : Grid.Tabulate(wavenumber => Planck.RadiancePerKelvin(wavenumber, Air.Kelvin));
    }

    public DetectionOptions Options { get; }

    public Tuning Tuning => Options.Tuning;

    public ChannelGrid Grid { get; }

    public int Channels => Grid.Channels;

    public bool IsTransmission { get; }

    public AirTemperature Air { get; }

    /// <summary>Whether clouds may be warmer or colder than they are first taken to be.</summary>
    public bool SeeksTemperature => !IsTransmission && Options.GasTemperatureK is null;

    /// <summary>How much warmer than the air clouds are first taken to be.</summary>
    public double ExcessK => IsTransmission ? 0 : Options.GasTemperatureK - Air.Kelvin ?? 0;

    public LineWidths LineWidths { get; }

    public GasReference[] Gases { get; }

    public AirSpectra AirSpectra { get; }

    /// <summary>That of a typical pixel.</summary>
    public NoiseModel Noise { get; }

    /// <summary>What contrast is counted from.</summary>
    public double[] AirRadiance { get; }

    /// <summary>What a kelvin of contrast adds to each channel.</summary>
    public double[] PerKelvin { get; }

    /// <summary>Of the air between the clouds and the instrument.</summary>
    public double[] PathTransmittance => field ??= AirSpectra.Transmittance(distanceM ?? UsualDistanceM);

    /// <summary>The width of a gas's lines, as a standard deviation in channels.</summary>
    public double LineChannels => Math.Max(Tuning.LineWidthPerCm, 1.5 * Grid.ResolutionPerCm) / Grid.SpacingPerCm;

    /// <param name="trust">1 for a channel that counts in full, and less where the background is poorly known.</param>
    /// <param name="correlation">Of the errors in channels 0, 1, 2 and so on apart. Null: the noise's.</param>
    public NoiseModel NoiseWith(double[] trust, double[]? correlation = null) =>
        new(Grid, noiseLevel, correlation ?? noiseCorrelation, trust);

    /// <summary>In the spectrum's own unit.</summary>
    public double[] Contrast(ReadOnlySpan<float> spectrum)
    {
        double[] contrast = new double[Channels];
        Vectors.Widen(spectrum, contrast);
        Vectors.Add(contrast, -1, AirRadiance);
        return contrast;
    }

    /// <summary>From a contrast in units of the noise.</summary>
    public float[] SpectrumOf(NoiseModel noise, double[] contrast) =>
        [.. contrast.Select((value, channel) => (float)(AirRadiance[channel] + value / noise.InverseNoise[channel]))];

    /// <summary>From a whitened deviation from a background's mean.</summary>
    public float[] SpectrumOf(Background background, double[] white)
    {
        double[] contrast = background.Noise.Unwhiten(white);
        Vectors.Add(contrast, 1, background.Mean);
        return SpectrumOf(background.Noise, contrast);
    }

    /// <summary>The <see cref="Emission"/> in the middle of the band, in kelvin of contrast.</summary>
    public double EmissionK(double excessK) => excessK == 0 ? 0
        : (Planck.Radiance(Grid[Channels / 2], Air.Kelvin + excessK) - AirRadiance[Channels / 2]) / PerKelvin[Channels / 2];

    /// <summary>What opaque gas of another temperature than the air's would add to each channel.</summary>
    public double[] Emission(double excessK) => excessK == 0 ? new double[Channels]
        : [.. Grid.Wavenumbers.Select((at, channel) =>
            PathTransmittance[channel] * (Planck.Radiance(at, Air.Kelvin + excessK) - AirRadiance[channel]))];
}
