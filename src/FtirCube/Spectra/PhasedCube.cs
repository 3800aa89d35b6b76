using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Kernels.Calibration;
using FtirCube.Kernels.Spectra;

namespace FtirCube.Spectra;

/// <summary>A transformed cube's uncalibrated spectra in counts per cm-1: each scan corrected for its phase, then all averaged.</summary>
internal sealed class PhasedCube : SpectraSource
{
    private readonly TransformedCube transformed;
    private readonly PhaseOptions phase;
    private readonly CancellationToken cancellation;
    private readonly AlignedScan[] scans;
    private readonly double mertzOpdCm;
    private readonly CommonSign? signed;
    private readonly QualityAssessment assessment;
    private readonly float[] realPowers, imaginaryPowers;

    public PhasedCube(TransformedCube transformed, PhaseOptions phase, Device device, CancellationToken cancellation)
        : base(transformed.Cube, device)
    {
        (this.transformed, this.phase, this.cancellation) = (transformed, phase, cancellation);
        scans = ZpdFinder.Within(transformed.Corrected);
        signed = phase.Method == PhaseMethod.Polynomial ? new(transformed, scans, phase.Degree) : null;
        mertzOpdCm = MertzOpd(Cube, Grid, phase);
        assessment = new(transformed.Corrected, device.Budget);
        (realPowers, imaginaryPowers) = (new float[Cube.Shape.Pixels], new float[Cube.Shape.Pixels]);
    }

    public SpectralGrid Grid => transformed.Grid;

    public override SpectraLayout Layout => Grid.Layout(SpectralQuantity.Signal);

    public override Dictionary<string, string> Settings
    {
        get
        {
            var settings = Grid.Settings();
            settings["phase"] = Names.Of(phase.Method);
            if (phase.Method != PhaseMethod.Magnitude)
            {
                settings[signed is null ? "phase-opd" : "phase-degree"] = Names.Of(signed is null ? mertzOpdCm : phase.Degree);
            }
            return settings;
        }
    }

    public override void Compute(int firstPixel, PixelField values, PixelField? imaginary, IProgress<double>? progress)
    {
        using var pass = transformed.Over(PixelSelection.Band(firstPixel, values.Pixels), Device, assessment);
        using var powers = pass.CreateField(MeasureImaginary.Rows);

        // Without smooth functions, all of the imaginary part counts as rough.
        void Measure(KernelProgram program, Scratch average) => program.Add(new MeasureImaginary(
            average, program.Table(new float[Grid.Channels * MeasureImaginary.SmoothTerms]), program.Writes(powers)));
        pass.Average(scans, CorrectPhase, Measure, values, imaginary, progress, cancellation);
        new FieldRow(powers, MeasureImaginary.Real).CopyTo(0, realPowers.AsSpan(firstPixel, values.Pixels));
        new FieldRow(powers, MeasureImaginary.Rough).CopyTo(0, imaginaryPowers.AsSpan(firstPixel, values.Pixels));
    }

    public override SpectraDescription Describe()
    {
        var (corrected, quality) = (transformed.Corrected, assessment.Flags());
        List<Warning> warnings =
            [.. corrected.Warnings, .. ZpdFinder.Caveats(corrected, scans), .. DistortionRemoval.Caveats(Grid),
                .. Caveats(Cube, Grid, phase)];
        QualityRules.RequireUsable(quality, Cube.Name, warnings);
        double Total(float[] powers) =>
            powers.Where((_, pixel) => (quality[pixel] & PixelQuality.DoNotUse) == 0).Sum(power => (double)power);
        return new(Layout, quality, transformed.Records(assessment, quality, scans), warnings)
        {
            Grid = Grid,
            ImaginaryOverReal = Math.Sqrt(Total(imaginaryPowers) / Total(realPowers)),
        };
    }

    public override void Dispose()
    {
        assessment.Dispose();
        base.Dispose();
    }

    private Scratch CorrectPhase(ScanProgram scan) =>
        signed?.Correct(scan) ?? (phase.Method == PhaseMethod.Mertz ? Mertz(scan, mertzOpdCm) : Magnitude(scan));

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
                cube.Name, $"{OptionName.PhaseOpd} {given} cm does not suit scans that reach {most:G4} cm on both sides of ZPD.",
                "Give it in cm, or leave it out.");
        }
        return phase.MertzOpdCm ?? Math.Min(most, Math.Max(32 * step, grid.Window.MaxOpdCm / 8));
    }

    private static IEnumerable<Warning> Caveats(Cube cube, SpectralGrid grid, PhaseOptions phase)
    {
        if (phase.Method == PhaseMethod.Magnitude && grid.ShortSideSamples is not null)
        {
            yield return new(WarningCode.ResolutionLost,
                $"{cube.Name}: a magnitude needs both sides of ZPD, so only {grid.DoubleSidedWindow.MaxOpdCm:G3} cm of "
                + $"this single-sided scan is used. {OptionName.Phase} mertz or polynomial keeps the full resolution.");
        }
    }
}
