using FtirCube.Corrections;
using FtirCube.Detection;
using FtirCube.Spectra;

namespace FtirCube.Results;

/// <summary>The radiance, maps and clouds of one scene. <see cref="SavedResult"/> reads them back.</summary>
public sealed class SceneResult : IDisposable
{
    internal SceneResult(SceneSpectra radiance, GasMaps maps, IReadOnlyList<Cloud> clouds, ProcessingRecord record)
    {
        Spectra = radiance;
        GasMaps = maps;
        Clouds = clouds;
        Record = record;
    }

    /// <summary>Rows of every map.</summary>
    public int Height => Spectra.Height;

    /// <summary>Columns of every map.</summary>
    public int Width => Spectra.Width;

    /// <summary>The maps of each gas that was looked for.</summary>
    public IReadOnlyList<SubstanceMap> Maps => GasMaps.Substances;

    /// <summary>Connected regions of detected pixels, the most confident first.</summary>
    public IReadOnlyList<Cloud> Clouds { get; }

    /// <summary>What looks like a gas, but is none of the library's.</summary>
    public IReadOnlyList<UnidentifiedFeature> Unidentified => GasMaps.Unidentified;

    /// <summary>How gas was told from its background: "scene statistics", "background view" or "per-pixel correlation".</summary>
    public string Method => GasMaps.Method;

    /// <summary>Whether the scene was taken as a source far hotter than the gas.</summary>
    public bool IsTransmission => Spectra.Quantity != SpectralQuantity.Radiance;

    /// <summary>When the scene was recorded. Null if the cube does not say.</summary>
    public DateTimeOffset? Time => Spectra.Attributes.Time;

    /// <summary>The temperature of the air that the maps rest on.</summary>
    public double AirTemperatureK => GasMaps.AirTemperatureK;

    /// <summary>The brightness temperature of what lies behind the gas, row by row. NaN in transmission.</summary>
    public IReadOnlyList<float> BackgroundTemperatureK => GasMaps.BackgroundTemperature;

    /// <summary>The background's temperature less the air's, row by row. Near 0 a gas cannot be seen. NaN in transmission.</summary>
    public IReadOnlyList<float> ThermalContrastK => GasMaps.ThermalContrast;

    /// <summary>Each pixel's RMS noise over the band, row by row, in the unit of <see cref="RadianceAt"/>.</summary>
    public IReadOnlyList<float> Noise => Spectra.Noise;

    /// <summary>Whether the camera shook, and whether that was removed.</summary>
    public CameraMotion Motion => field ??= Record.Motion.Summary;

    /// <summary>Each pixel's flags, row by row.</summary>
    public IReadOnlyList<PixelQuality> Quality => Spectra.Quality;

    /// <summary>What a reader of the maps should know.</summary>
    public IReadOnlyList<string> Warnings => field ??= CodedWarnings.Texts();

    /// <summary>The same warnings, each with a code that programs can rely on.</summary>
    public IReadOnlyList<Warning> CodedWarnings => Record.Warnings;

    /// <summary>The channels of the radiance, in cm-1.</summary>
    public IReadOnlyList<double> Wavenumbers => Spectra.Wavenumbers;

    internal SceneSpectra Spectra { get; }

    internal bool IsDisposed { get; private set; }

    internal GasMaps GasMaps { get; }

    internal ProcessingRecord Record { get; }

    /// <summary>
    /// One pixel's radiance at <see cref="Wavenumbers"/>, in mW/(m2 sr cm-1). In transmission it is the source's signal or, with a
    /// background view, the transmittance.
    /// </summary>
    /// <exception cref="ObjectDisposedException">The radiance has been freed.</exception>
    public float[] RadianceAt(int y, int x)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)y, (uint)Height, nameof(y));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)x, (uint)Width, nameof(x));
        var spectrum = new float[Spectra.Channels];
        Spectra.Values.CopyPixels([y * Width + x], spectrum);
        return spectrum;
    }

    /// <summary>
    /// Writes summary.json, clouds.csv and result.h5 into a folder, in place of an earlier result. Each file appears whole
    /// or not at all, and result.h5 last, so that its presence means that all belong together.
    /// </summary>
    /// <exception cref="BadInputException">The folder cannot be written.</exception>
    /// <exception cref="ObjectDisposedException">The radiance is to be written, but has been freed.</exception>
    public void Save(string folder)
    {
        ObjectDisposedException.ThrowIf(IsDisposed && Spectra.IsKept, this);
        ResultFile.Retract(folder);
        SummaryFile.Write(this, Path.Combine(folder, SummaryFile.Name));
        CloudTable.Write(Clouds, Path.Combine(folder, CloudTable.Name));
        ResultFile.Write(this, Path.Combine(folder, ResultFile.Name));
    }

    /// <summary>The same maps and spectra with another record. Only the original is disposed.</summary>
    internal SceneResult With(ProcessingRecord record) => new(Spectra, GasMaps, Clouds, record) { IsDisposed = IsDisposed };

    /// <summary>Frees the radiance. The maps stay readable.</summary>
    public void Dispose()
    {
        IsDisposed = true;
        Spectra.Dispose();
    }
}
