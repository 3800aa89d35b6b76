using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Kernels.Calibration;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>The stage that calibrates: every scan is aligned with its calibration and made radiance, and all are averaged.</summary>
internal sealed class CalibratedCube
{
    // A scan that leaves more of the window empty than this has visibly distorted lines.
    private const double MostMissingShare = 0.15;

    private readonly TransformedCube transformed;
    private readonly CalibrationPair calibrations;
    private readonly PolynomialPhase? phase;
    private readonly Dictionary<Direction, ZpdDrift> drifts = [];
    private readonly AlignedScan[] scans;
    private readonly double[] sampleImaginaryPower;
    private readonly List<Warning> warnings;

    public CalibratedCube(TransformedCube transformed, CalibrationPair calibrations, CancellationToken cancellation)
    {
        (this.transformed, this.calibrations) = (transformed, calibrations);
        warnings = [.. transformed.Corrected.Warnings, .. calibrations.Warnings];
        phase = calibrations.Earlier.PhaseTerms is { } terms ? new(Grid, terms - 1) : null;
        (scans, sampleImaginaryPower) = ChooseScans(cancellation);
    }

    private Cube Scene => transformed.Cube;

    private SpectralGrid Grid => transformed.Grid;

    private CalibrationMethod Method => calibrations.Earlier.Description.Method;

    /// <summary>Takes all pixels from raw samples to radiance, in one pass for each scan.</summary>
    /// <param name="observe">Adds kernels that look at each scan's complex radiance.</param>
    public CubeSpectra Compute(
        Device device, bool keepImaginary, IProgress<double>? progress, CancellationToken cancellation,
        Action<ScanProgram, Scratch>? observe = null, IResampler? resampler = null)
    {
        Scratch RadianceOf(ScanProgram step)
        {
            var spectrum = AddRadiance(step, sweep => sweep);
            observe?.Invoke(step, spectrum);
            return spectrum;
        }
        using var assessment = new QualityAssessment(transformed.Corrected, device.Budget);
        using var pass = transformed.Over(PixelSelection.All(Scene.Shape.Pixels), device, assessment);
        using var noise = new SceneNoise(transformed, calibrations.Earlier.Description, scans.Length, device);
        PixelField radiance = pass.CreateField(Grid.Channels);
        PixelField? imaginary = keepImaginary ? pass.CreateField(Grid.Channels) : null;
        try
        {
            pass.Average(scans, RadianceOf, noise.AddTo, radiance, imaginary, progress, cancellation, resampler);
            return Describe(assessment, resampler, noise, radiance, imaginary);
        }
        catch
        {
            radiance.Dispose();
            imaginary?.Dispose();
            throw;
        }
    }

    /// <summary>Aligns every scan and calibrates it in a sample of pixels, and keeps those that agree.</summary>
    private (AlignedScan[] Scans, double[] ImaginaryPower) ChooseScans(CancellationToken cancellation)
    {
        var corrected = transformed.Corrected;
        using var sample = transformed.OverSample();
        var aligner = new SceneAligner(transformed, sample, calibrations.Earlier);
        var radiances = new SampleRadiance(Grid.Channels, calibrations.Earlier.Description.HasImaginaryPart);
        var picked = calibrations.Both.SelectMany(calibration => calibration.Sweeps.Values)
            .ToDictionary(sweep => sweep, sweep => sweep.Pick(corrected.Sample));
        foreach (var direction in corrected.Scans.Select(scan => scan.Direction).Distinct())
        {
            calibrations.Require(direction, Scene);
            drifts[direction] = ZpdDrift.Between(
                calibrations, direction, Array.ConvertAll(aligner.Pixels, pixel => corrected.Sample[pixel]),
                transformed.Frequencies.CyclesPerSample, sameOrigin: Scene.Attributes.ZpdIndex is not null);
        }
        List<AlignedScan> aligned = [];
        foreach (var scan in corrected.Scans)
        {
            cancellation.ThrowIfCancellationRequested();
            aligned.Add(aligner.Align(scan, calibrations.LaterShare * drifts[scan.Direction].Gradual));
            var step = sample.Begin(aligned[^1]);
            radiances.Add(sample.Fetch(step, AddRadiance(step, sweep => picked[sweep]), aligner.Pixels));
        }
        picked.Values.ToList().ForEach(sweep => sweep.Dispose());

        int[] outliers = corrected.Wanted.HasFlag(OptionalCorrections.Frames) ? radiances.Outliers() : [];
        warnings.AddRange(outliers.Select(index => new Warning(WarningCode.ScanLeftOut,
            $"{Scene.Name}: scan {aligned[index].Index} disagrees with the others, as after a dropped or repeated frame, "
            + "and is left out.")));
        if (radiances.TwoScansDisagree(Statistics.Typical(calibrations.Earlier.Description.Summary.NoiseMap)))
        {
            warnings.Add(new(WarningCode.ScansDisagree,
                $"{Scene.Name}: the lines of its two scans disagree, as after a dropped or repeated frame, and it takes a third "
                + "single-sided scan to tell which is wrong. Both are averaged, so do not trust these maps."));
        }
        int[] kept = [.. Enumerable.Range(0, aligned.Count).Except(outliers)];
        return (Array.ConvertAll(kept, index => aligned[index]), radiances.ImaginaryPower(kept));
    }

    /// <param name="part">Gives the part of a calibration that covers the pass's pixels.</param>
    private Scratch AddRadiance(ScanProgram step, Func<SweepCalibration, SweepCalibration> part)
    {
        var (program, direction) = (step.Program, step.Scan.Direction);
        var earlier = part(calibrations.Earlier.Sweeps[direction]);
        var spectrum = SweepFitter.Spectrum(step, Method, phase, earlier.ReferencePhase);
        LaterCalibration later = calibrations.Later is not { } second ? default : new(
            program.Reads(part(second.Sweeps[direction]).Coefficients), HousingRadiance(program, second),
            (float)calibrations.LaterShare,
            program.Table(Array.ConvertAll(transformed.Frequencies.CyclesPerSample, frequency => frequency * drifts[direction].Samples)));
        program.Add(new ApplyCalibration(
            spectrum, Method == CalibrationMethod.Complex ? Division.Complex : Division.Real, program.Reads(earlier.Coefficients),
            HousingRadiance(program, calibrations.Earlier), later, program.Reads(step.Shrinkage)));
        return spectrum;
    }

    private Table HousingRadiance(KernelProgram program, RadiometricCalibration calibration) => program.Table(
        Array.ConvertAll(Grid.Wavenumbers, wavenumber =>
            calibration.Description.Housing.Radiance(wavenumber, Scene.Attributes.InstrumentTemperatureK)));

    private CubeSpectra Describe(
        QualityAssessment assessment, IResampler? resampler, SceneNoise noise, PixelField radiance, PixelField? imaginary)
    {
        var quality = assessment.Flags();
        foreach (var calibration in calibrations.Both)
        {
            QualityRules.Inherit(quality, calibration.Description.Quality);
        }
        resampler?.Flag(quality);
        float[] noiseMap = noise.Map(
            assessment, quality, warnings, () => MethodAdvice.For(transformed, scans[0], calibrations.Earlier), resampler?.NoiseShare ?? 1);
        QualityRules.RequireUsable(quality, Scene.Name, warnings);

        double needed = Grid.DoubleSidedWindow.MaxOpdCm / Grid.Scale.OpdStepCm,
            reach = scans.Min(scan => Math.Min(scan.Zpd, Scene.Shape.Samples - scan.Zpd));
        if (reach < (1 - MostMissingShare) * Math.Min(needed, Scene.Shape.Samples / 2))
        {
            warnings.Add(new(WarningCode.WindowBeyondScan,
                $"{Scene.Name}: ZPD lies {reach:0} samples from the end of a scan, but the calibration's window needs {needed:0}. "
                + "Lines are distorted."));
        }

        var housing = assessment.Everywhere("housing_temperature", calibrations.Earlier.Description.Housing.Follows);
        var drift = assessment.Everywhere("drift", calibrations.Later is not null);
        CorrectionRecord[] records = [.. transformed.Records(assessment, quality, scans), housing, drift];
        return new(Scene, new(Grid.Layout(SpectralQuantity.Radiance), quality, records, warnings), radiance)
        {
            Imaginary = imaginary,
            Noise = (noiseMap, noise.Spectrum(sampleImaginaryPower, noiseMap)),
        };
    }
}
