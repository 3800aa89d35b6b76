using FtirCube.Corrections;
using FtirCube.Detection;
using FtirCube.Hdf5;
using FtirCube.Spectra;

namespace FtirCube.Results;

/// <summary>A result that was read back from its file. It has the properties of the <see cref="SceneResult"/> that was saved.</summary>
public sealed class SavedResult : IDisposable
{
    private readonly Hdf5Input input;
    private readonly StoredPixels? radiance;

    private SavedResult(Hdf5Input input)
    {
        this.input = input;
        var reader = new ResultReader(input);
        float[] Map(string variable) => input.Read<float>(variable, Height, Width);
        Height = reader.Height;
        Width = reader.Width;
        Maps = [.. Enumerable.Range(0, reader.Substances.Count).Select(reader.ReadMap)];
        Clouds = reader.ReadClouds();
        Unidentified = reader.ReadUnidentified();
        Method = input.Attributes.Text("method");
        IsTransmission = reader.IsTransmission;
        Time = reader.Time;
        AirTemperatureK = input.Attributes.Number("air_temperature_k");
        BackgroundTemperatureK = Map("background_temperature");
        ThermalContrastK = Map("thermal_contrast");
        Noise = Map("noise");
        Motion = MotionRecord.ReadSummary(input);
        Quality = reader.ReadQuality();
        CodedWarnings = input.ReadWarnings();
        Wavenumbers = reader.Wavenumbers;
        radiance = StoredPixels.Find(input, Wavenumbers.Count);
    }

    /// <inheritdoc cref="SceneResult.Height"/>
    public int Height { get; }

    /// <inheritdoc cref="SceneResult.Width"/>
    public int Width { get; }

    /// <inheritdoc cref="SceneResult.Maps"/>
    public IReadOnlyList<SubstanceMap> Maps { get; }

    /// <inheritdoc cref="SceneResult.Clouds"/>
    public IReadOnlyList<Cloud> Clouds { get; }

    /// <inheritdoc cref="SceneResult.Unidentified"/>
    public IReadOnlyList<UnidentifiedFeature> Unidentified { get; }

    /// <inheritdoc cref="SceneResult.Method"/>
    public string Method { get; }

    /// <inheritdoc cref="SceneResult.IsTransmission"/>
    public bool IsTransmission { get; }

    /// <inheritdoc cref="SceneResult.Time"/>
    public DateTimeOffset? Time { get; }

    /// <inheritdoc cref="SceneResult.AirTemperatureK"/>
    public double AirTemperatureK { get; }

    /// <inheritdoc cref="SceneResult.BackgroundTemperatureK"/>
    public IReadOnlyList<float> BackgroundTemperatureK { get; }

    /// <inheritdoc cref="SceneResult.ThermalContrastK"/>
    public IReadOnlyList<float> ThermalContrastK { get; }

    /// <inheritdoc cref="SceneResult.Noise"/>
    public IReadOnlyList<float> Noise { get; }

    /// <inheritdoc cref="SceneResult.Motion"/>
    public CameraMotion Motion { get; }

    /// <inheritdoc cref="SceneResult.Quality"/>
    public IReadOnlyList<PixelQuality> Quality { get; }

    /// <inheritdoc cref="SceneResult.Warnings"/>
    public IReadOnlyList<string> Warnings => field ??= CodedWarnings.Texts();

    /// <summary>The same warnings, each with a code that programs can rely on.</summary>
    public IReadOnlyList<Warning> CodedWarnings { get; }

    /// <inheritdoc cref="SceneResult.Wavenumbers"/>
    public IReadOnlyList<double> Wavenumbers { get; }

    /// <summary>Whether the file holds every pixel's spectrum.</summary>
    public bool HasRadiance => radiance is not null;

    /// <summary>Reads the maps of any release's result. The radiance stays in the file, which is open until this is disposed.</summary>
    /// <param name="path">A result.h5, or its folder.</param>
    /// <exception cref="BadInputException">The file is no result, is damaged, or is from a later release.</exception>
    public static SavedResult Open(string path) =>
        Hdf5Input.Open(ResultReader.FileOf(path), ResultFile.Format, input => new SavedResult(input));

    /// <inheritdoc cref="SceneResult.RadianceAt"/>
    /// <exception cref="BadInputException">The result was saved without its radiance.</exception>
    public float[] RadianceAt(int y, int x) => radiance?.At(y, x) ?? throw ResultReader.NoRadiance(input.Path);

    /// <summary>Closes the file. The maps stay readable.</summary>
    public void Dispose() => input.Dispose();
}
