using FtirCube.Cubes;
using FtirCube.Hdf5.Reading;
using FtirCube.Processing;
using FtirCube.Reports.Plotting;
using FtirCube.Results;
using FtirCube.Substances;
using FtirCube.Tests.Detection;
using MathNet.Numerics.Statistics;
using Xunit.Abstractions;

namespace FtirCube.Tests.Validation;

/// <summary>Measured spectra of gas and of clean air. They print the figures of docs/methods/validation.md.</summary>
public sealed class MeasuredGasTests(ITestOutputHelper log) : IDisposable
{
    private const string Column = "column (ppm*m)", Spectrum = "spectrum, in the order of time";

    private readonly Experiment lab = new();

    private static SubstanceLibrary Library => field ??= SubstanceLibrary.Load(Machine.Data("gases"), Machine.Data("more-gases"));

    public void Dispose() => lab.Dispose();

    [FactWith(Needs.MeasuredData)]
    public void The_gases_of_smoke_follow_the_maker_s_retrieval()
    {
        string[] gases = ["ammonia", "ethylene", "methanol"];
        using var clean = Cube.Open(Measured("smoke-clean"));
        using var result = Process("smoke", new() { Transmission = true }, clean);
        Assert.Equal(gases, result.GasMaps.Found());
        List<double> lengths = [];
        Panel Compare(string gas)
        {
            var map = result.GasMaps.Of(gas);
            double[] theirs = Read("smoke", $"vendor/{gas}"), ours = Widened(map.Column);
            double correlation = Correlation.Pearson(ours, theirs), metres = MathNet.Numerics.Fit.Line(theirs, ours).B;
            double thick = theirs.Quantile(0.9);
            log.WriteLine($"{gas}: correlation {correlation:0.00}, length of the cell {metres:0.00} m");
            lengths.Add(metres);
            Assert.InRange(correlation, 0.92, 1);
            Assert.InRange(map.ShareDetected([.. theirs.Index().Where(own => own.Item > thick).Select(own => own.Index)]), 0.95, 1);
            Assert.DoesNotContain(true, map.Detected[..20]);
            return new LinePanel(
                Spectrum, Column, Course(gas, ours), Course($"the maker's, over {metres:0.0} m", [.. theirs.Select(ppm => ppm * metres)]));
        }

        lab.DrawMeasured("validation-smoke.png", "Smoke in a gas cell", "the authors of PyroSpectra", [.. gases.Select(Compare)]);
        Assert.InRange(lengths.Max() / lengths.Min(), 1, 1.5);
    }

    [FactWith(Needs.MeasuredData)]
    public void A_volcano_s_sulfur_dioxide_is_found_in_two_bands_with_a_warning_that_it_is_thick()
    {
        double[] Columns(double low, double high)
        {
            using var result = Process("volcano", new() { Transmission = true, Spectral = new() { BandPerCm = (low, high) } });
            var map = result.GasMaps.Of("so2");
            log.WriteLine(
                $"{low} to {high} cm-1: {map.Detected.Count(found => found)} spectra, median {Widened(map.Column).Median():0} ppm*m");
            Assert.Equal(["so2"], result.GasMaps.Found());
            Assert.InRange(map.Detected.Average(found => found ? 1.0 : 0), 0.95, 1);
            Assert.Contains(result.Warnings, warning => warning.Contains("absorb most of the light"));
            return Widened(map.Column);
        }

        double[] longWave = Columns(800, 1250), midWave = Columns(2420, 2650);
        log.WriteLine($"correlation of the bands {Correlation.Pearson(longWave, midWave):0.00}");
        Assert.InRange(Correlation.Pearson(longWave, midWave), 0.75, 1);
        lab.DrawMeasured("validation-volcano.png", "SO2 before a hot vent", "J.-F. Smekens",
            new LinePanel(Spectrum, Column, Course("800 to 1250 cm-1", longWave), Course("2420 to 2650 cm-1", midWave)));
    }

    [TheoryWith(Needs.MeasuredData)]
    [InlineData("giirs")]
    [InlineData("aeri")]
    public void Clean_air_shows_no_cloud(string name)
    {
        using var result = Process(name, new());
        Assert.Empty(result.Clouds);
    }

    [FactWith(Needs.MeasuredData)]
    public void A_plume_that_is_laid_into_a_measured_cube_is_measured()
    {
        const double AirK = 275, Depth = 0.3;
        int[] plume = [.. Enumerable.Range(14 * 4, 4 * 4)];
        using var result = Process("giirs", new() { SaveRadiance = true });
        var scene = result.Spectra;
        var gas = Library.Select("ammonia").Substances[0];
        double[] absorption = Array.ConvertAll(scene.Wavenumbers, at => gas.Absorption(at, 0.75, 1, Air.Standard)[0]);
        double column = Depth / absorption.Max();
        foreach (int pixel in plume)
        {
            scene.Values.SetPixel(pixel, [.. result.RadianceAt(pixel / 4, pixel % 4).Select((value, channel) => (float)double.Lerp(
                Planck.Radiance(scene.Wavenumbers[channel], AirK), value, Math.Exp(-column * absorption[channel])))]);
        }

        var maps = new FtirCube.Detection.GasDetector(Library.Substances, new() { AirTemperatureK = AirK }, FtirCube.Kernels.Device.Host)
            .Detect(scene);
        double[] truth = [.. Enumerable.Range(0, scene.Pixels).Select(pixel => plume.Contains(pixel) ? column : 0)];
        log.WriteLine($"measured over true column {maps.Of("ammonia").Recovery(truth, plume):0.00}");
        Assert.Equal(["ammonia"], maps.Found());
        Assert.Equal(1, maps.Of("ammonia").ShareDetected(plume));
        Assert.Equal(1, maps.Of("ammonia").Recovery(truth, plume), 0.2);
        lab.DrawMeasured("validation-giirs.png", "Ammonia laid into a cube of GIIRS", "China's National Satellite Meteorological Center",
            new LinePanel("pixel", Column, Course("found", Widened(maps.Of("ammonia").Column)), Course("laid in", truth)));
    }

    private static string Measured(string name) => Machine.Data($"measured/spectra/{name}.h5");

    private static double[] Widened(float[] values) => Array.ConvertAll(values, value => (double)value);

    private static Series Course(string name, double[] values) => new(name, [.. values.Select((_, index) => (double)index)], values);

    private static double[] Read(string name, string variable)
    {
        using var file = Hdf5File.Open(Measured(name));
        var dataset = file.Root.Find(variable).Dataset;
        double[] values = new double[dataset.Length];
        dataset.Read<double>(0, values);
        return values;
    }

    private static SceneResult Process(string name, ProcessingOptions options, Cube background = null)
    {
        using var cube = Cube.Open(Measured(name));
        return new SceneProcessor(Library, options with { Compute = new() { Device = "cpu" } }).Process(cube, null, background: background);
    }
}
