using System.Globalization;
using System.Numerics.Tensors;
using FtirCube.Substances;

namespace FtirCube.Simulation;

/// <summary>What an instrument looks at: a backdrop, seen through gases and air.</summary>
internal abstract record Scene
{
    public double AirK { get; init; } = 293;

    /// <summary>
    /// The optical depth of the air in front of the backdrop, as a share of the whole atmosphere's at the zenith.
    /// </summary>
    public double AirPath { get; init; }

    public IReadOnlyList<GasLayer> Gases { get; init; } = [];

    public bool IsUniform => HasUniformBackdrop && Gases.All(layer => layer is EvenLayer);

    /// <summary>Also seeds the noise, so that views of different scenes do not share theirs.</summary>
    public string Description =>
        Backdrop.ToString(CultureInfo.InvariantCulture) + string.Concat(Gases.Select(layer => $", behind {layer.Description}"));

    /// <summary>The frame's width over the distance, if the scene has a scale. A telescope then fits it to the array.</summary>
    public virtual double? FieldOfView => null;

    protected abstract FormattableString Backdrop { get; }

    protected virtual bool HasUniformBackdrop => true;

    /// <summary>A calibration source. Its cube says so, and gives its temperature.</summary>
    public static Scene Blackbody(double kelvin, double emissivity = 1) => new BlackbodyScene(kelvin, emissivity);

    /// <summary>The same radiance, a function of wavenumber, in every pixel.</summary>
    public static Scene Uniform(Func<double, double> radiance) => new UniformScene(radiance);

    /// <summary>Any radiance, as a function of y, x and wavenumber.</summary>
    public static Scene PerPixel(Func<int, int, double, double> radiance) => new PerPixelScene(radiance);

    /// <summary>A clear sky that fills the view. In the window it is far colder than the instrument.</summary>
    public static Scene Sky(double elevationDegrees = 60) => new SkyScene(elevationDegrees);

    /// <summary>Gas at the air's temperature in front of a blackbody, filling the view.</summary>
    public static Scene GasCell(Substance gas, double columnPpmM, double sourceK = 333.15) =>
        Uniform(wavenumber => Planck.Radiance(wavenumber, sourceK)).Behind(new EvenLayer(gas, columnPpmM));

    /// <summary>Lorentzian lines on a blackbody's continuum, or on nothing. A negative peak absorbs.</summary>
    public static Scene Lines(
        IReadOnlyList<double> centres, double peak = 2000, double halfWidth = 0.4, double? continuumK = null) =>
        Uniform(wavenumber => centres.Sum(centre => peak / (1 + Math.Pow((wavenumber - centre) / halfWidth, 2)))
            + (continuumK is { } kelvin ? Planck.Radiance(wavenumber, kelvin) : 0));

    public Scene Behind(params IEnumerable<GasLayer> gases) => this with { Gases = [.. Gases, .. gases] };

    /// <summary>The same scene at another moment, to which the wind has carried the gas of its leaks.</summary>
    public Scene At(double seconds) =>
        this with { Gases = [.. Gases.Select(layer => layer is Leak leak ? leak with { Seconds = seconds } : layer)] };

    /// <summary>Each gas, and then the air, turns what lies behind it into B + (behind - B) exp(-optical depth).</summary>
    public PixelSpectrum Prepare(SceneGrid grid)
    {
        var backdrop = PrepareBackdrop(grid);
        if (AirPath == 0 && Gases.Count == 0)
        {
            return backdrop;
        }
        double[] air = grid.Planck(AirK), path = grid.Map(wavenumber => Math.Exp(-AirPath * Atmosphere.ZenithDepth(wavenumber)));
        var layers = Gases.Select(layer =>
            (grid.Absorption(layer.Gas, layer.UsualExcessK), layer.ColumnsPpmM(grid.Height, grid.Width),
                layer.ExcessesK(grid.Height, grid.Width))).ToArray();
        return (pixel, radiance, transmittance) =>
        {
            backdrop(pixel, radiance, transmittance);
            foreach (var (absorption, columns, excessesK) in layers.Where(layer => layer.Item2[pixel] != 0))
            {
                double[] own = excessesK[pixel] == 0 ? air : new double[air.Length];
                if (own != air)
                {
                    grid.Planck(AirK + excessesK[pixel], own);
                }
                TensorPrimitives.Multiply(absorption, -columns[pixel], transmittance);
                TensorPrimitives.Exp(transmittance, transmittance);
                TensorPrimitives.Lerp(own, radiance, transmittance, radiance);
            }
            TensorPrimitives.Lerp(air, radiance, path, radiance);
        };
    }

    protected abstract PixelSpectrum PrepareBackdrop(SceneGrid grid);

    protected static PixelSpectrum Everywhere(double[] spectrum) => (_, radiance, _) => spectrum.CopyTo(radiance);

    private sealed record UniformScene(Func<double, double> Radiance) : Scene
    {
        protected override FormattableString Backdrop => $"a source of {Radiance(1000):G6} {Planck.RadianceUnits} at 1000 cm-1";

        protected override PixelSpectrum PrepareBackdrop(SceneGrid grid) => Everywhere(grid.Map(Radiance));
    }

    private sealed record PerPixelScene(Func<int, int, double, double> Radiance) : Scene
    {
        protected override FormattableString Backdrop => $"a pattern that starts with {Radiance(0, 0, 1000):G6} at 1000 cm-1";

        protected override bool HasUniformBackdrop => false;

        protected override PixelSpectrum PrepareBackdrop(SceneGrid grid) => (pixel, radiance, _) =>
        {
            for (int k = 0; k < radiance.Length; k++)
            {
                radiance[k] = Radiance(pixel / grid.Width, pixel % grid.Width, grid.Wavenumbers[k]);
            }
        };
    }

    private sealed record SkyScene(double ElevationDegrees) : Scene
    {
        protected override FormattableString Backdrop => $"clear sky at {ElevationDegrees} degrees";

        protected override PixelSpectrum PrepareBackdrop(SceneGrid grid) => Everywhere(grid.Map(wavenumber =>
            Atmosphere.SkyRadiance(wavenumber, 1 / double.SinPi(ElevationDegrees / 180), AirK)));
    }
}

/// <summary>A calibration source, which reflects the air's radiance where it does not emit.</summary>
internal sealed record BlackbodyScene(double TemperatureK, double Emissivity) : Scene
{
    protected override FormattableString Backdrop => $"a blackbody at {TemperatureK} K";

    protected override PixelSpectrum PrepareBackdrop(SceneGrid grid) => Everywhere(grid.Map(wavenumber =>
        Emissivity * Planck.Radiance(wavenumber, TemperatureK) + (1 - Emissivity) * Planck.Radiance(wavenumber, AirK)));
}
