using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Kernels.Calibration;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>A scene's radiance, with what was done to get it.</summary>
internal sealed record CalibratedScene(RadianceCube Radiance, IReadOnlyList<CorrectionRecord> Corrections, IReadOnlyList<string> Warnings);

/// <summary>Takes a scene from raw samples to radiance: every scan is corrected, aligned and calibrated, and then all are averaged.</summary>
internal sealed class SceneCalibrator
{
    // A scan that leaves more of the window empty than this has visibly distorted lines.
    private const double MostMissingShare = 0.15;

    private readonly Cube scene;
    private readonly CalibrationPair calibrations;
    private readonly CubeSurvey survey;
    private readonly SpectralGrid grid;
    private readonly PolynomialPhase? phase;
    private readonly CancellationToken cancellation;

    private SceneCalibrator(Cube scene, CalibrationPair calibrations, OptionalCorrections corrections, CancellationToken cancellation)
    {
        (this.scene, this.calibrations, this.cancellation) = (scene, calibrations, cancellation);
        for (int scan = 0; scan < Math.Min(2, scene.Shape.Scans); scan++)
        {
            calibrations.Require(scene.Attributes.DirectionOf(scan), scene);
        }
        grid = calibrations.Earlier.Description.Grid;
        survey = new(scene, SpectralGrid.Locate(scene, grid.BandPerCm), corrections, cancellation);
        phase = calibrations.Earlier.Sweeps.Values.First().ReferencePhase is { } reference ? new(grid, reference.Rows - 1) : null;
    }

    private CalibrationMethod Method => calibrations.Earlier.Description.Method;

    /// <summary>With one calibration, no options and no records: for tools that measure an instrument.</summary>
    public static RadianceCube Radiance(Cube scene, RadiometricCalibration calibration, Device device, CancellationToken cancellation = default) =>
        Calibrate(scene, CalibrationPair.For(scene, calibration, null), OptionalCorrections.All, keepImaginary: true, device, null, cancellation).Radiance;

    public static CalibratedScene Calibrate(
        Cube scene, CalibrationPair calibrations, OptionalCorrections corrections, bool keepImaginary, Device device,
        IProgress<double>? progress, CancellationToken cancellation) =>
        new SceneCalibrator(scene, calibrations, corrections, cancellation).Run(device, keepImaginary, progress);

    private CalibratedScene Run(Device device, bool keepImaginary, IProgress<double>? progress)
    {
        using var sample = CubeTransformer.ForSample(survey, grid);
        var aligner = new SceneAligner(sample);
        AlignedScan[] scans = [.. survey.Scans.Select(scan => aligner.Align(scan, calibrations.Earlier))];
        double[] laterZpds = [.. survey.Scans.Select(scan => calibrations.Later is { } later ? aligner.Align(scan, later).Zpd : 0)];

        using var whole = CubeTransformer.ForAll(survey, grid, device);
        using var noise = new SceneNoise(whole, calibrations.Earlier.Description, scans.Length);
        PixelField radiance = whole.CreateField(grid.Channels);
        PixelField? imaginary = keepImaginary ? whole.CreateField(grid.Channels) : null;
        try
        {
            AverageScans(whole, scans, laterZpds, progress, (program, spectrum) =>
            {
                noise.AddTo(program, spectrum);
                program.Add(StoreField.RealParts(spectrum, program.Writes(radiance)));
                if (imaginary is not null)
                {
                    program.Add(StoreField.ImaginaryParts(spectrum, program.Writes(imaginary)));
                }
            });
            using var sampleSpectra = sample.CreateField(2 * grid.Channels);
            AverageScans(sample, scans, laterZpds, null, (program, spectrum) => program.Add(StoreField.All(spectrum, program.Writes(sampleSpectra))));
            return Describe(whole, scans, noise, sampleSpectra, radiance, imaginary);
        }
        catch
        {
            radiance.Dispose();
            imaginary?.Dispose();
            throw;
        }
    }

    /// <param name="finish">Adds what is to become of the averaged complex radiance.</param>
    private void AverageScans(CubeTransformer transformer, AlignedScan[] scans, double[] laterZpds, IProgress<double>? progress, Action<KernelProgram, Scratch> finish)
    {
        using var sum = scans.Length > 1 ? transformer.CreateField(2 * grid.Channels) : null;
        using var sweeps = new SweepSelection(transformer);
        for (int number = 0; number < scans.Length; number++)
        {
            var scan = scans[number];
            var step = transformer.Begin(scan);
            var program = step.Program;
            var earlier = sweeps.Of(calibrations.Earlier, scan.Direction);
            var spectrum = SweepFitter.Spectrum(step, Method, phase, earlier.ReferencePhase);
            LaterCalibration later = calibrations.Later is not { } second ? default : new(
                program.Reads(sweeps.Of(second, scan.Direction).Coefficients), HousingRadiance(program, second), (float)calibrations.LaterShare,
                program.Table(Array.ConvertAll(transformer.Frequencies.CyclesPerSample, frequency => frequency * (scan.Zpd - laterZpds[number]))));
            program.Add(new ApplyCalibration(
                spectrum, Method == CalibrationMethod.Complex ? Division.Complex : Division.Real, program.Reads(earlier.Coefficients),
                HousingRadiance(program, calibrations.Earlier), later, program.Reads(transformer.Shrinkage)));
            if (sum is not null)
            {
                program.Add(new AddToAverage(spectrum, 1f / scans.Length, number, number == 0 ? program.Writes(sum) : program.Updates(sum)));
            }
            if (number == scans.Length - 1)
            {
                finish(program, spectrum);
            }
            transformer.Run(step, ProgressPart.Of(progress, number, scans.Length), cancellation);
        }
    }

    private Table HousingRadiance(KernelProgram program, RadiometricCalibration calibration) => program.Table(
        Array.ConvertAll(grid.Wavenumbers, wavenumber => calibration.Description.Housing.Radiance(wavenumber, scene.Attributes.InstrumentTemperatureK)));

    private CalibratedScene Describe(CubeTransformer whole, AlignedScan[] scans, SceneNoise noise, PixelField sampleSpectra, PixelField radiance, PixelField? imaginary)
    {
        List<string> warnings = [.. scene.Warnings, .. survey.Warnings, .. calibrations.Warnings];
        var quality = whole.Ledger!.Flags();
        foreach (var calibration in calibrations.Both)
        {
            QualityLedger.Inherit(quality, calibration.Description.Quality);
        }
        float[] noiseMap = noise.Map(quality, warnings);
        QualityLedger.RequireUsable(quality, scene.Name, warnings);

        double needed = grid.DoubleSidedWindow.MaxOpdCm / grid.Scale.OpdStepCm, reach = scans.Min(scan => Math.Min(scan.Zpd, scene.Shape.Samples - scan.Zpd));
        if (reach < (1 - MostMissingShare) * Math.Min(needed, scene.Shape.Samples / 2))
        {
            warnings.Add($"{scene.Name}: ZPD lies {reach:0} samples from the end of a scan, but the calibration's window needs {needed:0}. Lines are distorted.");
        }

        var cube = new RadianceCube
        {
            Height = scene.Shape.Height,
            Width = scene.Shape.Width,
            Wavenumbers = grid.Wavenumbers,
            Radiance = radiance,
            Imaginary = imaginary,
            Noise = noiseMap,
            NoiseSpectrum = noise.Spectrum(sampleSpectra, noiseMap, quality),
            Quality = quality,
            Window = grid.TrueWindow,
            Geometry = grid.Geometry,
            Attributes = scene.Attributes,
        };
        var housing = whole.Ledger.Everywhere("housing_temperature", calibrations.Earlier.Description.Housing.Follows);
        return new(cube, [.. whole.Records(quality, scans), housing, whole.Ledger.Everywhere("drift", calibrations.Later is not null)], warnings);
    }

    /// <summary>The part of a calibration that a transformer's pixels need.</summary>
    private sealed class SweepSelection(CubeTransformer transformer) : IDisposable
    {
        private readonly Dictionary<SweepCalibration, SweepCalibration> picked = [];

        public SweepCalibration Of(RadiometricCalibration calibration, Direction direction)
        {
            var whole = calibration.Sweeps[direction];
            if (transformer.Pixels.Count == whole.Coefficients.Pixels)
            {
                return whole;
            }
            return picked.TryGetValue(whole, out var part) ? part : picked[whole] = whole.Pick(transformer.Pixels);
        }

        public void Dispose()
        {
            foreach (var part in picked.Values)
            {
                part.Dispose();
            }
        }
    }
}
