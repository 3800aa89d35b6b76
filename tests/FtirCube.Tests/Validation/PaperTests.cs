using FtirCube.Reports.Plotting;
using FtirCube.Simulation;
using FtirCube.Spectra;
using Xunit.Abstractions;

namespace FtirCube.Tests.Validation;

/// <summary>
/// The experiments of the four papers, repeated with the commands. They print the figures of docs/methods/validation.md.
/// </summary>
public sealed class PaperTests(ITestOutputHelper log) : IDisposable
{
    private const string Wavenumber = "wavenumber (cm-1)", Radiance = $"radiance ({Planck.RadianceUnits})";

    private readonly Experiment lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Dvoruk_the_inverted_sky_is_restored()
    {
        lab.Run("simulate -o ./ --scene sky --size 2 2 --noise 0 --blackbodies 303.15 333.15 --faults housing,zpd-shift");
        foreach (string method in (string[])["magnitude", "real"])
        {
            lab.Run($"calibrate ./cold.h5 ./hot.h5 ./cold-2.h5 ./hot-2.h5 --method {method} --max-opd 0.25 -o ./{method}.h5");
            lab.Run($"process ./scene.h5 --calibration ./{method}.h5 --radiance -o ./{method}");
        }
        var signed = lab.Run("transform ./scene.h5 --phase polynomial -o ./signed.h5");

        var (wavenumbers, real) = lab.Radiance("real");
        double[][] magnitude = lab.Radiance("magnitude").Pixels;
        double[] truth = new TrueRadiance(InstrumentModel.Demo, Scene.Sky(), new(Apodization.NortonBeerMedium, 0.25))
            .At(0, wavenumbers);
        double Error(double[][] pixels) =>
            100 * Experiment.Rms(pixels.SelectMany(pixel => pixel.Zip(truth, (got, want) => got - want))) / Experiment.Rms(truth);
        Expect("magnitude, RMS error, %", Error(magnitude), 30, 200);
        Expect("real, RMS error, %", Error(real), 0, 0.05);
        Expect("imaginary over real part, %", 100 * (double)signed["imaginary_over_real"], 0, 0.1);
        lab.Draw("validation-dvoruk.png", "A clear sky, colder than the instrument", new LinePanel(
            Wavenumber, Radiance, new Series("by magnitude", wavenumbers, magnitude[0]),
            new Series("by the real method", wavenumbers, real[0]),
            new Series("truth", wavenumbers, truth, SeriesStyle.Dashed)));
    }

    [Fact]
    public void Zhang_a_source_between_the_blackbodies_follows_Planck()
    {
        lab.Run("simulate -o ./ --scene blackbody --size 6 8 --noise 0 --blackbodies 303.15 343.15");
        lab.Run("calibrate ./cold.h5 ./hot.h5 --max-opd 0.25 -o ./calibration.h5");
        lab.Run("process ./scene.h5 --calibration ./calibration.h5 --radiance -o ./maps");

        var (wavenumbers, pixels) = lab.Radiance("maps");
        double[] planck = Array.ConvertAll(wavenumbers, wavenumber => Planck.Radiance(wavenumber, 323.15));
        double[] Extreme(Func<IEnumerable<double>, double> pick) =>
            [.. planck.Select((truth, i) => pick(pixels.Select(pixel => 100 * (pixel[i] / truth - 1))))];
        double[] highest = Extreme(Enumerable.Max), lowest = Extreme(Enumerable.Min);
        Expect("largest error, %", Math.Max(highest.Max(), -lowest.Min()), 0, 0.01);
        lab.Draw(
            "validation-zhang.png", "A source at 50 C, calibrated at 30 and 70 C",
            new LinePanel(Wavenumber, Radiance, new Series("calibrated", wavenumbers, pixels[0]),
                new Series("Planck", wavenumbers, planck, SeriesStyle.Dashed)),
            new LinePanel(Wavenumber, "error (%)", new Series("highest of 48 pixels", wavenumbers, highest),
                new Series("lowest", wavenumbers, lowest)));
    }

    [Fact]
    public void Morozov_every_pixel_recognizes_ammonia_once_its_scale_is_corrected()
    {
        lab.Run("simulate -o ./ --preset morozov");
        File.WriteAllText(lab["flat.toml"], "focal_length_mm = 100000");
        double[] Correlations(string name, string options)
        {
            lab.Run($"calibrate ./cold.h5 ./hot.h5 -o ./{name}.h5{options}");
            lab.Run($"process ./scene.h5 --calibration ./{name}.h5 --substances ammonia -o ./{name}{options}");
            return lab.Read($"{name}/result.h5", "correlation");
        }

        double[] without = Correlations("without", " --instrument ./flat.toml"), with = Correlations("with", "");
        var fit =
            lab.Run("characterize geometry ./scene.h5 --calibration ./without.h5 --instrument ./flat.toml --substances ammonia");

        Expect("without, lowest", without.Min(), 0.2, 0.8);
        Expect("without, highest", without.Max(), 0.95, 1);
        Expect("with, lowest", with.Min(), 0.98, 1);
        Expect("fitted focal length, mm", (double)fit["focal_length_mm"], 18.4, 18.6);
        Expect("its uncertainty, mm", (double)fit["focal_length_uncertainty_mm"], 0, 0.05);
        // Pixels are numbered column by column, so that 1, 2, 31 and 32 lie at the sides.
        double[] numbers = [.. Enumerable.Range(1, 32).Select(number => (double)number)];
        Series Numbered(string name, double[] map) =>
            new(name, numbers, [.. numbers.Select((_, i) => map[i % 2 * 16 + i / 2])], SeriesStyle.LineAndMarkers);
        lab.Draw("validation-morozov.png", "Ammonia across 32 pixels", new LinePanel(
            "pixel number", "correlation", Numbered("without the correction", without), Numbered("with it", with)));
    }

    [Fact]
    public void Bianchini_a_line_shows_the_distortion_that_tilt_and_shear_predict()
    {
        lab.Run("simulate -o ./ --scene line --size 2 2 --faults tilt-and-shear");

        var found = lab.Run(
            "characterize line-shape ./scene.h5 --line 1046.5 --drive ./drive.csv --beam-width 25 --divergence 50 -o ./shape.h5");

        Expect("off-axis distance, mm", (double)found["off_axis_distance_mm"], 2.45, 2.55);
        Expect("its uncertainty, mm", (double)found["off_axis_distance_uncertainty_mm"], 0, 0.05);
        Expect("off-axis angle, mrad", (double)found["off_axis_angle_mrad"], 19.6, 20.4);
        Expect("its uncertainty, mrad", (double)found["off_axis_angle_uncertainty_mrad"], 0, 0.4);
        Expect("distortion, %", (double)found["distortion_percent"], 10, 20);
        Expect("difference in modulus, %", (double)found["amplitude_difference_percent"], 0, 1);
        Expect("difference in phase, rad", (double)found["phase_difference_rad"], 0, 0.01);
        lab.Keep("shape.png", "validation-bianchini.png");
        Expect("ghosts of four other lines fall by", GhostReduction(), 10, double.MaxValue);
    }

    private double GhostReduction()
    {
        double[] lines = [770, 905, 1190, 1340];
        double[] Spectrum(MirrorDrive drive, string options)
        {
            new InstrumentModel(1, 1) { Noise = 0, Emittance = 0, Drive = drive }.Write(lab["lines.h5"], Scene.Lines(lines));
            lab.Run($"transform ./lines.h5 --phase polynomial --max-opd 0.25 -o ./spectra.h5{options}");
            // Each line with its ghosts, over its own height: the gain at each wavenumber is the calibration's task.
            return [.. lab.Read("spectra.h5", "wavenumber").Zip(lab.Read("spectra.h5", "spectrum"))
                .GroupBy(channel => lines.MinBy(line => Math.Abs(line - channel.First)), channel => channel.Second)
                .SelectMany(line => line.Select(value => value / line.MaxBy(Math.Abs)))];
        }
        double[] ideal = Spectrum(new(), "");
        double Misfit(string options) =>
            Experiment.Rms(Spectrum(MirrorDrive.Wobbling, options).Zip(ideal, (got, want) => got - want));
        return Misfit("") / Misfit(" --line-shape ./shape.h5");
    }

    private void Expect(string figure, double value, double least, double most)
    {
        log.WriteLine($"{figure}: {value:G4}");
        Assert.InRange(value, least, most);
    }
}
