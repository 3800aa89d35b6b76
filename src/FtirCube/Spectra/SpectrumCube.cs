using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Kernels.Spectra;

namespace FtirCube.Spectra;

/// <summary>A cube's uncalibrated spectra in counts per cm-1: each scan corrected for its phase, then all averaged.</summary>
/// <param name="Spectra">A complex number for each channel.</param>
internal sealed record SpectrumCube(
    CubeShape Shape, SpectralGrid Grid, PixelField Spectra, PixelQuality[] Quality, IReadOnlyList<CorrectionRecord> Corrections,
    Provenance Provenance, IReadOnlyList<string> Warnings) : IDisposable
{
    public static SpectrumCube Transform(
        Cube cube, SpectralOptions options, PhaseOptions phase, Device device, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        var survey = new CubeSurvey(cube, SpectralGrid.Locate(cube, SpectralGrid.BandOf(cube, options)), options.Corrections, cancellation);
        var scans = ZpdFinder.Within(survey);
        var grid = SpectralGrid.For(cube, options, scans);
        using var transformer = CubeTransformer.ForAll(survey, grid, device);
        using var signed = phase.Method == PhaseMethod.Polynomial ? new CommonSign(transformer, scans, phase.Degree) : null;
        double mertzOpdCm = MertzOpd(cube, grid, phase);
        var spectra = transformer.CreateField(2 * grid.Channels);
        foreach (var (number, scan) in scans.Index())
        {
            var step = transformer.Begin(scan);
            var spectrum = signed?.Correct(step, scan.Direction)
                ?? (phase.Method == PhaseMethod.Mertz ? Mertz(step, mertzOpdCm) : Magnitude(step));
            var sum = number == 0 ? step.Program.Writes(spectra) : step.Program.Updates(spectra);
            step.Program.Add(new AddToAverage(spectrum, 1f / scans.Length, number, sum));
            transformer.Run(step, ProgressPart.Of(progress, number, scans.Length), cancellation);
        }

        var settings = grid.Settings();
        settings["phase"] = Names.Of(phase.Method);
        if (phase.Method != PhaseMethod.Magnitude)
        {
            settings[signed is null ? "phase-opd" : "phase-degree"] = Names.Of(signed is null ? mertzOpdCm : phase.Degree);
        }
        var quality = transformer.Ledger!.Flags();
        List<string> warnings =
            [.. cube.Warnings, .. survey.Warnings, .. ZpdFinder.Caveats(survey, scans), .. DistortionRemoval.Caveats(grid),
                .. Caveats(cube, grid, phase)];
        QualityLedger.RequireUsable(quality, cube.Name, warnings);
        return new(
            cube.Shape, grid, spectra, quality, transformer.Records(quality, scans),
            new(new Dictionary<string, string> { ["cube"] = cube.Name }, settings), warnings);
    }

    /// <summary>What the phase correction left: the RMS imaginary part over the RMS real part, in up to a thousand usable pixels.</summary>
    public double ImaginaryOverReal()
    {
        int[] usable = [.. Enumerable.Range(0, Quality.Length).Where(pixel => !Quality[pixel].HasFlag(PixelQuality.DoNotUse))];
        var values = usable.Where((_, index) => index % (usable.Length / 1000 + 1) == 0).SelectMany(Spectra.ComplexRows).ToArray();
        return Math.Sqrt(values.Sum(value => value.Imaginary * value.Imaginary) / values.Sum(value => value.Real * value.Real));
    }

    public void Dispose() => Spectra.Dispose();

    private static Scratch Mertz(ScanProgram scan, double phaseOpdCm)
    {
        var spectrum = scan.Spectrum(Ramp.Linear);
        scan.Program.Add(new RemoveMertzPhase(spectrum, scan.DoubleSidedSpectrum(phaseOpdCm)));
        return spectrum;
    }

    private static Scratch Magnitude(ScanProgram scan)
    {
        var spectrum = scan.DoubleSidedSpectrum();
        scan.Program.Add(new TakeMagnitude(spectrum));
        return spectrum;
    }

    private static double MertzOpd(Cube cube, SpectralGrid grid, PhaseOptions phase)
    {
        double step = cube.Attributes.OpdStepCm, most = grid.DoubleSidedWindow.MaxOpdCm;
        if (phase.MertzOpdCm is { } given && !(given >= 2 * step && given <= 1.1 * most))
        {
            throw new BadInputException(
                cube.Name, $"--phase-opd {given} cm does not suit scans that reach {most:G4} cm on both sides of ZPD.",
                "Give it in cm, or leave it out.");
        }
        return phase.MertzOpdCm ?? Math.Min(most, Math.Max(32 * step, grid.Window.MaxOpdCm / 8));
    }

    private static IEnumerable<string> Caveats(Cube cube, SpectralGrid grid, PhaseOptions phase)
    {
        if (phase.Method == PhaseMethod.Magnitude && grid.ShortSideSamples is not null)
        {
            yield return $"{cube.Name}: a magnitude needs both sides of ZPD, so only {grid.DoubleSidedWindow.MaxOpdCm:G3} cm of "
                + "this single-sided scan is used. --phase mertz or polynomial keeps the full resolution.";
        }
    }
}
