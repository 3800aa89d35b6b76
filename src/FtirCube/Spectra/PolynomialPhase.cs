using FtirCube.Kernels;
using FtirCube.Kernels.Fourier;
using FtirCube.Kernels.Spectra;

namespace FtirCube.Spectra;

/// <summary>
/// Phase correction that keeps a spectrum's changes of sign (Dvoruk et al. 2002): each pixel gets the polynomial that leaves
/// the least imaginary part.
/// </summary>
internal sealed class PolynomialPhase
{
    public const int DefaultDegree = 2;
    public const int MaxDegree = 6;

    private const int SearchBins = 32;

    // The search grid in radians at the band's edge. Its steps are a quarter of the width of the valley that it must hit.
    private const double SlopeStep = 0.4;
    private const double CurvatureStep = 0.5;

    private readonly SpectralGrid grid;
    private readonly double[] basis;
    private readonly int[] binEnds;

    // A few lines fit steep phases nearly as well as the true one, so the gentle phases get a search of their own.
    private readonly float[] gentleCandidates;
    private readonly float[] allCandidates;

    public PolynomialPhase(SpectralGrid grid, int degree)
    {
        if (degree is < 0 or > MaxDegree)
        {
            throw new BadInputException(
                OptionName.PhaseDegree, $"{degree} is outside the limits of 0 and {MaxDegree}.", "2 suits most instruments.");
        }
        (this.grid, Terms) = (grid, degree + 1);
        basis = Legendre.Basis(grid.Channels, Terms);
        int bins = Math.Min(SearchBins, grid.Channels);
        binEnds = [.. Enumerable.Range(1, bins).Select(bin => bin * grid.Channels / bins)];
        (gentleCandidates, allCandidates) = (Candidates(slopeSteps: 3, curvatureSteps: 2), Candidates(slopeSteps: 24, curvatureSteps: 6));
    }

    /// <summary>The rows of a reference phase.</summary>
    public int Terms { get; }

    /// <summary>Corrects a scan so that its spectrum's sum is positive, and keeps its phase as a reference for others.</summary>
    public Scratch CorrectAsReference(ScanProgram scan, PixelField reference) => Correct(scan, (program, spectrum, phase) =>
    {
        program.Add(new MakePositive(spectrum, phase));
        program.Add(StoreField.All(phase.Coefficients, program.Writes(reference)));
    });

    /// <summary>Corrects a scan with the sign that agrees with a reference.</summary>
    public Scratch CorrectLike(ScanProgram scan, PixelField reference) =>
        CorrectLike(scan, rows => scan.Program.Add(new LoadField(scan.Program.Reads(reference), rows)));

    /// <param name="loadReference">Adds the kernel that brings the reference into the given rows.</param>
    public Scratch CorrectLike(ScanProgram scan, Action<Scratch> loadReference) => Correct(scan, (program, spectrum, phase) =>
    {
        double first = grid.Scale.CyclesPerSample(grid.Wavenumbers[0]), last = grid.Scale.CyclesPerSample(grid.Wavenumbers[^1]);
        var rows = program.Scratch(Terms);
        loadReference(rows);
        program.Add(new MatchSign(spectrum, phase, rows, (float)(-(first + last) / Math.Max(1e-9, last - first))));
    });

    private Scratch Correct(ScanProgram scan, Action<KernelProgram, Scratch, PhasePolynomial> chooseSign)
    {
        var program = scan.Program;
        Scratch spectrum = scan.Spectrum(), doubleSided = grid.ShortSideSamples is null ? spectrum : scan.DoubleSidedSpectrum();
        Table legendre = program.Table(basis), ends = program.Table(binEnds);
        PhasePolynomial Fit(float[] candidates)
        {
            var fitted = new PhasePolynomial(program.Scratch(Terms), legendre);
            program.Add(new SearchPhase(
                doubleSided, ends, program.Table(candidates), program.Scratch(2 * binEnds.Length), fitted.Coefficients));
            program.Add(new RefinePhase(
                doubleSided, fitted, program.Scratch(Terms * Terms), program.Scratch(Terms), program.Scratch(doubleSided.Rows / 2)));
            return fitted;
        }
        var phase = Fit(gentleCandidates);
        program.Add(new KeepBetterPhase(doubleSided, phase, Fit(allCandidates).Coefficients));
        chooseSign(program, doubleSided, phase);
        program.Add(new RemovePhase(spectrum, phase));
        return spectrum;
    }

    /// <summary>In the layout of <see cref="SearchPhase.Candidates"/>.</summary>
    private float[] Candidates(int slopeSteps, int curvatureSteps)
    {
        static IEnumerable<double> Turns(int steps, double step) =>
            Enumerable.Range(-steps, 2 * steps + 1).Select(index => index * step / Math.Tau);
        List<float> table = [];
        foreach (double slope in Turns(Terms > 1 ? slopeSteps : 0, SlopeStep))
        {
            foreach (double curvature in Turns(Terms > 2 ? curvatureSteps : 0, CurvatureStep))
            {
                // Where phases fit equally well, as for a single line, all pixels should take the same: the gentlest.
                double preference = 1 - 0.01 * double.Hypot(slope, curvature);
                table.AddRange((float)slope, (float)curvature);
                for (int bin = 0; bin < binEnds.Length; bin++)
                {
                    double place = Legendre.Place(((bin == 0 ? 0 : binEnds[bin - 1]) + binEnds[bin] - 1) / 2.0, grid.Channels);
                    var factor = preference * ComplexFft.Phasor(-2 * (slope * place + curvature * (1.5 * place * place - 0.5)));
                    table.AddRange((float)factor.Real, (float)factor.Imaginary);
                }
            }
        }
        return [.. table];
    }
}
