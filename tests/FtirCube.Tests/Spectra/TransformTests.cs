using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Simulation;
using FtirCube.Spectra;

namespace FtirCube.Tests.Spectra;

public class TransformTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly InstrumentModel Model = new(4, 9) { Samples = 1024, EmissionPhaseRadians = 0, PixelScatter = 0 };

    /// <summary>Full widths at half height in units of 1 / (2 max OPD), from Norton and Beer 1976 and Harris 1978 (6 dB widths).</summary>
    [Theory]
    [InlineData(Apodization.Boxcar, 1.207)]
    [InlineData(Apodization.NortonBeerWeak, 1.2 * 1.207)]
    [InlineData(Apodization.NortonBeerMedium, 1.4 * 1.207)]
    [InlineData(Apodization.NortonBeerStrong, 1.6 * 1.207)]
    [InlineData(Apodization.Triangle, 1.772)]
    [InlineData(Apodization.Hann, 2.0)]
    [InlineData(Apodization.Hamming, 1.815)]
    [InlineData(Apodization.BlackmanHarris3, 2.27)]
    [InlineData(Apodization.BlackmanHarris4, 2.67)]
    public void A_line_has_the_width_of_its_window_and_the_area_of_its_fringes(Apodization apodization, double width)
    {
        const double Step = 2.5e-4, MaxOpd = 512 * Step;
        float[] fringes = [.. Enumerable.Range(0, 1025).Select(sample => (float)(50 + 7 * double.CosPi(2 * 1000 * (sample - 512) * Step)))];
        using var cube = Cube.FromMemory<float>(fringes, new(1, 1025, 1, 1), new() { OpdStepCm = Step, ZpdIndex = 512 });
        var (wavenumbers, spectra) = Transform(cube, new() { Method = PhaseMethod.Polynomial, Degree = 0 },
            new() { Apodization = apodization, FftLength = 1 << 18, BandPerCm = (980, 1020) });

        double[] line = spectra[0];
        double spacing = wavenumbers[1] - wavenumbers[0], meanWeight = Enumerable.Range(0, 1000)
            .Average(node => new Window(apodization, 1).Weight((node + 0.5) / 1000));
        Assert.Equal(1000, wavenumbers[Array.IndexOf(line, line.Max())], spacing);
        Assert.Equal(width, line.Count(value => value > line.Max() / 2) * spacing * 2 * MaxOpd, 0.015);
        Assert.Equal(1, line.Max() / (7 * 2 * MaxOpd * meanWeight), 0.003);
    }

    [Theory]
    [InlineData(2, null)]
    [InlineData(4, null)]
    [InlineData(2, 200)]
    public void A_polynomial_phase_keeps_the_signs_and_all_pixels_and_scans_agree(int degree, int? zpd)
    {
        var model = Model
            with
        { ZpdTilt = (3, 9), Scans = 4, Sweep = Sweep.Alternating, ZpdIndex = zpd, ForwardPhaseRadians = [2.5, -1, 1.8] };
        using var cube = model.Observe(Scene.Sky(), new() { ZpdShifts = [0, 0.6, -1.4, 2] });
        var (wavenumbers, spectra) =
            Transform(cube, new() { Method = PhaseMethod.Polynomial, Degree = degree }, new() { MaxOpdCm = model.UsableOpdCm });

        var passband = new Passband(model);
        double[] expected = [.. new TrueRadiance(model, Scene.Sky(), new(default, model.UsableOpdCm)).At(0, wavenumbers)
            .Zip(wavenumbers, (sky, wavenumber) =>
            passband.Responsivity(wavenumber) * (sky - model.Emittance * Planck.Radiance(wavenumber, 295)))];
        Assert.True(expected.Min() < -2 && expected.Max() > 2);
        double sign = Math.Sign(expected.Sum());
        Assert.All(spectra, pixel =>
            Assert.InRange(Lab.Rms(pixel.Zip(expected, (value, truth) => value - sign * truth)) / Lab.Rms(expected), 0, 0.01));
    }

    [Fact]
    public void A_few_emission_lines_all_come_out_positive()
    {
        double[] centres = [770, 905, 1190, 1340];
        var (wavenumbers, spectra) = Transform(new InstrumentModel(2, 3)
        {
            Noise = 0,
            Emittance = 0
        }.Observe(Scene.Lines(centres)), new() { Method = PhaseMethod.Polynomial }, new());
        Assert.All(spectra, pixel => Assert.All(centres, centre =>
            Assert.True(pixel[Array.FindIndex(wavenumbers, wavenumber => wavenumber > centre - 1)] > 0.3 * pixel.Max(Math.Abs))));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(150)]
    [InlineData(900)]
    public void Mertz_gives_the_spectrum_of_a_bright_source(int? zpd)
    {
        var model = Model with { Emittance = 0, Noise = 0, ZpdIndex = zpd, Scans = 2, Sweep = Sweep.Alternating };
        var (wavenumbers, spectra) = Transform(model.Observe(Scene.Blackbody(330)), new(), new());
        var passband = new Passband(model);
        Assert.All(spectra[7].Zip(wavenumbers), value =>
            Assert.Equal(1, value.First / (passband.Responsivity(value.Second) * Planck.Radiance(value.Second, 330)),
                zpd is null ? 0.002 : 0.02));
    }

    [Fact]
    public void Removing_a_known_distortion_gives_the_spectrum_of_a_sound_drive()
    {
        var sound = Model with { Height = 1, Width = 2, Noise = 0 };
        var drive = MirrorDrive.Rippling;
        double[] opd = [.. Enumerable.Range(-2100, 4201).Select(index => index * sound.OpdStepCm / 4)];
        var options = new SpectralOptions { MaxOpdCm = sound.UsableOpdCm };
        var known = options with { Distortion = new(opd, [.. opd.Select(drive.Contrast)], [.. opd.Select(drive.SamplingErrorCm)]) };
        double[] Spectrum(InstrumentModel model, SpectralOptions how) =>
            Transform(model.Observe(Scene.Lines([780, 1050, 1330])), new() { Method = PhaseMethod.Magnitude }, how).Spectra[0];
        double Misfit(SpectralOptions how) =>
            Lab.Rms(Spectrum(sound with { Drive = drive }, how).Zip(Spectrum(sound, options), (flawed, ideal) => flawed - ideal));

        Assert.InRange(Misfit(known), 0, Misfit(options) / 30);
        Assert.InRange(Misfit(known with { LineShapeMaxGain = 1 }), 3 * Misfit(known), Misfit(options));
    }

    [Fact]
    public void Settings_that_cannot_work_are_refused()
    {
        using var cube = Model.Observe(Scene.Sky());
        string Refusal(SpectralOptions options, PhaseOptions phase = null) =>
            Assert.Throws<BadInputException>(() => Transform(cube, phase ?? new(), options)).Message;
        Assert.Contains("straddles the fold at 1975.3 cm-1", Refusal(new() { BandPerCm = (1800, 2100) }));
        Assert.Contains("LOW < HIGH", Refusal(new() { BandPerCm = (1400, 700) }));
        Assert.Contains("no channel", Refusal(new() { BandPerCm = (1000, 1000.1) }));
        Assert.Contains("SpectralOptions.MaxOpdCm", Refusal(new() { MaxOpdCm = 25 }));
        Assert.Contains("SpectralOptions.MaxOpdCm", Refusal(new() { MaxOpdCm = double.NaN }));
        Assert.Contains("limit", Refusal(new() { FftLength = int.MaxValue }));
        Assert.Contains("PhaseOptions.MertzOpdCm", Refusal(new(), new() { MertzOpdCm = 3 }));
        Assert.Contains("PhaseOptions.Degree", Refusal(new(), new() { Method = PhaseMethod.Polynomial, Degree = 9 }));
    }

    [TheoryWith(Needs.MeasuredData | Needs.H5py)]
    [InlineData("agilent_4_noimage_agg256")]
    [InlineData("agilent_background_agg256")]
    [InlineData("bruker_tango")]
    [InlineData("bruker_vertex80v")]
    [InlineData("bruker_vertex80v_single_sided")]
    public void Measured_interferograms_give_the_spectra_of_their_makers(string name)
    {
        using var folder = new Support.Scratch();
        string path = Machine.Data($"measured/vendor/{name}.h5"),
            open = $"import h5py, numpy as np; vendor = h5py.File(r'{path}')['vendor']";
        Tool.Run(
            ["transform", path, "-o", folder["ours.h5"],
                .. Machine.Python($"{open}; print(vendor.attrs['options'])", folder.Folder).Split(' ')]);
        string[] printed = Machine.Python($"""
            {open}
            ours, theirs = h5py.File('ours.h5'), vendor['spectrum'][:]
            assert not ours['quality'][:].any()
            rows = ours['spectrum'][:].reshape(-1, len(ours['wavenumber']))
            mine = np.array([np.interp(vendor['wavenumber'][:], ours['wavenumber'][:], row) for row in rows]).reshape(theirs.shape)
            mine *= abs((mine * theirs).sum()) / (mine * mine).sum()
            print(np.linalg.norm(mine - theirs) / np.linalg.norm(theirs), vendor.attrs['tolerance'])
            """, folder.Folder).Split(' ');
        double Number(int index) => double.Parse(printed[index], System.Globalization.CultureInfo.InvariantCulture);
        output.WriteLine($"{name}: a relative RMS difference of {Number(0):G2}");
        Assert.InRange(Number(0), 0, Number(1));
    }

    [Theory]
    [InlineData(PhaseMethod.Mertz)]
    [InlineData(PhaseMethod.Polynomial)]
    internal void Bands_give_the_same_file_as_the_whole_array_and_spill_nothing(PhaseMethod method)
    {
        using var folder = new Support.Scratch();
        using var cube = new InstrumentModel(9, 23) { Samples = 512, Scans = 2, Sweep = Sweep.Alternating, DeadPixels = [206] }
            .Observe(Scene.Sky(), new() { NanPixels = [70] });
        byte[] Written(Device device)
        {
            SpectraFile.Write([cube], new(), new() { Method = method }, folder["spectra.h5"], device);
            return File.ReadAllBytes(folder["spectra.h5"]);
        }
        var budget = new MemoryBudget(120_000, _ => throw new InvalidOperationException("A field was spilled."));
        byte[] whole = Written(Device.Host);
        Assert.InRange(whole.Length, budget.LimitBytes, int.MaxValue);
        Assert.Equal(whole, Written(new FtirCube.Kernels.Cpu.CpuDevice { Budget = budget }));

        var (description, spectra) = Lab.Transform(cube, new(), new() { Method = method }, Device.Host);
        double Part(int part) => Lab.Rms(spectra.Where((_, pixel) => pixel is not (70 or 206))
            .SelectMany(pixel => pixel.Chunk(2)).Select(value => (double)value[part]));
        Assert.Equal(1, description.ImaginaryOverReal.Value / (Part(1) / Part(0)), 1e-5);
    }

    private static (double[] Wavenumbers, double[][] Spectra) Transform(Cube cube, PhaseOptions phase, SpectralOptions options)
    {
        var (description, spectra) = Lab.Transform(cube, options, phase, Device.Host);
        return (description.Grid.Wavenumbers, [.. spectra.Select(pixel => pixel.Chunk(2).Select(value => (double)value[0]).ToArray())]);
    }
}
