using System.Numerics.Tensors;
using FtirCube.Cubes;
using FtirCube.Detection;
using FtirCube.Kernels;
using FtirCube.Simulation;
using FtirCube.Spectra;
using FtirCube.Substances;

namespace FtirCube.Tests.Detection;

/// <summary>
/// Calibrated radiance straight from a scene, which is far quicker than through interferograms. It shares no code with
/// detection: Beer's law acts on a fine grid, and the line shape is summed from the window.
/// </summary>
internal sealed record View(int Height, int Width, Scene Scene)
{
    public const double AirK = 293;
    private const double StepPerCm = 0.25, ReachPerCm = 30;

    public static IReadOnlyList<Substance> Library { get; } =
        [.. new[] { "ammonia", "sf6", "methanol", "ethylene", "cfc12" }.Select(Gas)];

    public (double Low, double High) BandPerCm { get; init; } = (800, 1200);

    public double SpacingPerCm { get; init; } = 2;

    public Window Window { get; init; } = new(Apodization.NortonBeerMedium, 0.245);

    public double Noise { get; init; } = 0.2;

    public int Seed { get; init; } = 1;

    public double? AmbientK { get; init; } = AirK;

    /// <summary>Pixels that are flagged, and hold NaN.</summary>
    public int[] Unusable { get; init; } = [];

    public double[] Wavenumbers =>
        [.. Enumerable.Range(0, 1 + (int)((BandPerCm.High - BandPerCm.Low) / SpacingPerCm))
            .Select(channel => BandPerCm.Low + channel * SpacingPerCm)];

    public static Substance Gas(string name) => SubstanceLibrary.BuiltIn.Select(name).Substances[0];

    /// <summary>A round cloud of a given peak optical depth.</summary>
    public static Puff Puff(string gas, double depth, double y, double x, double radius = 0.05) =>
        new(Gas(gas), Leaks.Column(Gas(gas), depth), y, x, radius);

    /// <summary>An even cloud that ends sharply.</summary>
    public static GasLayer Sheet(string gas, double depth, Func<double, double, bool> covers) =>
        new SheetLayer(Gas(gas), Leaks.Column(Gas(gas), depth), covers);

    public GasMaps Detect(IReadOnlyList<Substance>? library = null, DetectionOptions? options = null, View? background = null)
    {
        using SceneSpectra? scene = Cube(), behind = background?.Cube();
        return new GasDetector(library ?? Library, options ?? new(), Device.Host).Detect(scene, behind);
    }

    /// <summary>The true column of a gas in each pixel.</summary>
    public double[] Columns(string gas)
    {
        double[] columns = new double[Height * Width];
        foreach (var layer in Scene.Gases.Where(layer => layer.Gas.Name == gas))
        {
            TensorPrimitives.Add(columns, layer.ColumnsPpmM(Height, Width), columns);
        }
        return columns;
    }

    /// <summary>The pixels with over half of a layer's peak column.</summary>
    public int[] Core(GasLayer layer) =>
        [.. layer.ColumnsPpmM(Height, Width).Index().Where(pixel => pixel.Item > layer.PeakPpmM / 2)
            .Select(pixel => pixel.Index)];

    /// <summary>The pixels more than three away from any of a gas.</summary>
    public int[] FreeOf(string gas)
    {
        double[] columns = Columns(gas);
        bool Near(int y, int x) => Enumerable.Range(0, 49).Any(i =>
            columns[Math.Clamp(y + i / 7 - 3, 0, Height - 1) * Width + Math.Clamp(x + i % 7 - 3, 0, Width - 1)] > 0);
        return [.. Enumerable.Range(0, columns.Length).Where(pixel => !Near(pixel / Width, pixel % Width))];
    }

    /// <summary>Pixel after pixel.</summary>
    public float[] Spectra()
    {
        int channels = Wavenumbers.Length, stride = (int)(SpacingPerCm / StepPerCm);
        double[] line = LineShape(), fine = new double[(channels - 1) * stride + line.Length], scratch = new double[fine.Length];
        var spectrumOf = Scene.Prepare(
            new(Height, Width, [.. fine.Select((_, i) => BandPerCm.Low - ReachPerCm + i * StepPerCm)], AirK));
        double fineNoise = Noise * Math.Sqrt(12) / TensorPrimitives.Norm<double>(line);
        var random = new Random(Seed);
        float[] spectra = new float[Height * Width * channels];
        for (int pixel = 0; pixel < Height * Width; pixel++)
        {
            spectrumOf(pixel, fine, scratch);
            for (int i = 0; i < fine.Length; i++)
            {
                fine[i] += fineNoise * (random.NextDouble() - 0.5);
            }
            for (int channel = 0; channel < channels; channel++)
            {
                spectra[pixel * channels + channel] = Unusable.Contains(pixel) ? float.NaN
                    : (float)TensorPrimitives.Dot<double>(line, fine.AsSpan(channel * stride, line.Length));
            }
        }
        return spectra;
    }

    /// <param name="spectra">In place of the scene's own.</param>
    public SceneSpectra Cube(float[]? spectra = null)
    {
        return new()
        {
            Height = Height,
            Width = Width,
            Wavenumbers = Wavenumbers,
            Values = PixelField.Of(Height * Width, Wavenumbers.Length, spectra ?? Spectra()),
            Noise = [.. Enumerable.Range(0, Height * Width).Select(pixel => Unusable.Contains(pixel) ? float.NaN : (float)Noise)],
            NoiseSpectrum = Array.ConvertAll(Wavenumbers, _ => Noise),
            Quality = [.. Enumerable.Range(0, Height * Width)
                .Select(pixel => Unusable.Contains(pixel) ? PixelQuality.DoNotUse : default)],
            Response = new(Window),
            Geometry = null,
            Attributes = new CubeAttributes { OpdStepCm = 2.5e-4, AmbientTemperatureK = AmbientK },
        };
    }

    private double[] LineShape()
    {
        double[] opdCm = [.. Enumerable.Range(0, 200).Select(i => (i + 0.5) / 200 * Window.MaxOpdCm)];
        double[] line = [.. Enumerable.Range(0, 1 + (int)(2 * ReachPerCm / StepPerCm)).Select(i => i * StepPerCm - ReachPerCm)
            .Select(offset => Math.Min(1, 4 - 4 * Math.Abs(offset) / ReachPerCm)
                * opdCm.Sum(opd => Window.Weight(opd) * double.CosPi(2 * offset * opd)))];
        TensorPrimitives.Divide(line, line.Sum(), line);
        return line;
    }

    private sealed record SheetLayer(Substance Gas, double PeakPpmM, Func<double, double, bool> Covers) : ShapedLayer(Gas, PeakPpmM)
    {
        protected override double Shape(double y, double x) => Covers(y, x) ? 1 : 0;
    }
}

/// <summary>A wall with strips of three materials, whose warmth over the air is any function of the place in the frame.</summary>
internal sealed record Wall(Func<double, double, double> WarmthK) : Scene
{
    public static Wall Warm { get; } = new((y, x) => 14 + 4 * Math.Sin(9 * y) * Math.Cos(7 * x));

    /// <summary>A further material: where it lies, and its emissivity on a grid.</summary>
    public (Func<double, double, bool> Covers, Func<SceneGrid, double[]> Emissivity)? Patch { get; init; }

    protected override FormattableString Backdrop => $"a wall";

    protected override bool HasUniformBackdrop => false;

    protected override PixelSpectrum PrepareBackdrop(SceneGrid grid)
    {
        double[][] materials =
            [.. new[] { Surface.Concrete, Surface.Clay, Surface.Paint }.Select(surface => grid.Map(surface.Emissivity))];
        double[]? patch = Patch?.Emissivity(grid);
        double[] air = grid.Planck(AirK);
        return (pixel, radiance, _) =>
        {
            double y = (pixel / grid.Width + 0.5) / grid.Height, x = (pixel % grid.Width + 0.5) / grid.Width;
            grid.Planck(AirK + WarmthK(y, x), radiance);
            TensorPrimitives.Lerp(air, radiance, Patch?.Covers(y, x) == true ? patch : materials[(int)(9 * y) % 3], radiance);
        };
    }
}

internal static class MapReading
{
    public static SubstanceMap Of(this GasMaps maps, string gas) => maps.Substances.Single(map => map.Substance == gas);

    public static string[] Found(this GasMaps maps) =>
        [.. maps.Substances.Where(map => map.Detected.Contains(true)).Select(map => map.Substance).Order()];

    public static double ShareDetected(this SubstanceMap map, int[] pixels) =>
        pixels.Average(pixel => map.Detected[pixel] ? 1 : 0);

    /// <summary>The median of measured over true column.</summary>
    public static double Recovery(this SubstanceMap map, double[] truth, IEnumerable<int> pixels) =>
        Statistics.Median(pixels.Select(pixel => map.Column[pixel] / truth[pixel]));
}
