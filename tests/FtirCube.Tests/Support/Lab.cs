using FtirCube.Calibration;
using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Devices;
using FtirCube.Kernels;
using FtirCube.Processing;
using FtirCube.Simulation;
using FtirCube.Spectra;
using FtirCube.Substances;

namespace FtirCube.Tests.Support;

/// <summary>A simulated instrument with its calibration.</summary>
internal sealed class Lab(InstrumentModel model, RadiometricCalibration calibration) : IDisposable
{
    public Lab(InstrumentModel model, CalibrationOptions options = null, Func<CubeAttributes, CubeAttributes> edit = null)
        : this(model, Calibrate(model, [(283.15, new()), (333.15, new())], options, edit))
    {
    }

    public static Scene AmmoniaCell { get; } = Scene.GasCell(SubstanceLibrary.BuiltIn.Select(["ammonia"]).Substances[0], 150);

    public RadiometricCalibration Calibration => calibration;

    public static RadiometricCalibration Calibrate(
        InstrumentModel model, (double Kelvin, Exposure Exposure)[] views, CalibrationOptions options = null,
        Func<CubeAttributes, CubeAttributes> edit = null, Device device = null)
    {
        options ??= new();
        options = options with { Spectral = options.Spectral with { MaxOpdCm = options.Spectral.MaxOpdCm ?? model.UsableOpdCm } };
        Cube[] cubes = [.. views.Select(view => Edited(model.Observe(Scene.Blackbody(view.Kelvin), view.Exposure), edit))];
        return RadiometricCalibration.FromBlackbodies(cubes, options, new DeviceChoice(device ?? Device.Host), null, default);
    }

    public static float[][] Rows(PixelField field)
    {
        var values = new float[field.Pixels * field.Rows];
        field.CopyPixels([.. Enumerable.Range(0, field.Pixels)], values);
        return [.. values.Chunk(field.Rows)];
    }

    public static (SpectraDescription Description, float[][] Spectra) Transform(
        Cube cube, SpectralOptions options, PhaseOptions phase, Device device)
    {
        using var source = SpectraSource.Of([cube], options, phase, device)[0];
        using PixelField real = new(cube.Shape.Pixels, source.Layout.Channels), imaginary = new(real.Pixels, real.Rows);
        source.Compute(0, real, imaginary, null);
        return (source.Describe(), [.. Rows(real).Zip(Rows(imaginary), (re, im) => re.SelectMany((x, i) => new[] { x, im[i] }).ToArray())]);
    }

    public static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    public Observation Measure(
        Scene scene, Exposure exposure = null, Func<CubeAttributes, CubeAttributes> edit = null, RadiometricCalibration second = null,
        OptionalCorrections corrections = OptionalCorrections.All, Device device = null)
    {
        using var cube = model.Observe(scene, exposure);
        return Measure(Edited(cube, edit), scene, second, corrections, device);
    }

    public Observation Measure(
        Cube cube, Scene scene, RadiometricCalibration second = null, OptionalCorrections corrections = OptionalCorrections.All,
        Device device = null)
    {
        var stages = new SceneStages(new() { Corrections = corrections, SaveRadiance = true }, device ?? Device.Host);
        var (radiance, records, warnings) = stages.Radiance(cube, calibration, second);
        using (radiance)
        {
            var truth = new Lazy<TrueRadiance>(() => new(model, scene, radiance.Response.Window!));
            var uniform = new Lazy<double[]>(() => truth.Value.At(0, radiance.Wavenumbers));
            return new(
                radiance.Wavenumbers, Rows(radiance.Values), radiance.Noise, radiance.NoiseSpectrum, radiance.Quality,
                records.ToDictionary(record => record.Name), warnings.Texts(), pixel =>
                    scene.IsUniform ? uniform.Value : truth.Value.At(pixel, radiance.Wavenumbers));
        }
    }

    public void Dispose() => calibration.Dispose();

    private static Cube Edited(Cube cube, Func<CubeAttributes, CubeAttributes> edit) =>
        edit is null ? cube : cube.With(edit(cube.Attributes));
}

/// <summary>A scene's radiance beside the truth.</summary>
internal sealed record Observation(
    double[] Wavenumbers, float[][] Radiance, float[] Noise, double[] NoiseSpectrum, PixelQuality[] Quality,
    Dictionary<string, CorrectionRecord> Corrections, IReadOnlyList<string> Warnings, Func<int, double[]> Truth)
{
    public int[] Usable => [.. Enumerable.Range(0, Quality.Length).Except(With(PixelQuality.DoNotUse))];

    /// <summary>In percent, over all usable pixels.</summary>
    public double RelativeError => 100 * Error() / Lab.Rms(Usable.SelectMany(Truth));

    public int[] With(PixelQuality flag) => [.. Enumerable.Range(0, Quality.Length).Where(pixel => Quality[pixel].HasFlag(flag))];

    /// <summary>RMS, in units of radiance. Without arguments, over all usable pixels.</summary>
    public double Error(params int[] pixels) =>
        Lab.Rms((pixels is [] ? Usable : pixels).SelectMany(pixel => Truth(pixel).Zip(Radiance[pixel], (truth, value) => value - truth)));
}
