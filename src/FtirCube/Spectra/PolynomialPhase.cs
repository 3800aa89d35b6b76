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
    private const int SlopeSteps = 24;
    private const double CurvatureStep = 0.5;
    private const int CurvatureSteps = 6;

    private readonly SpectralGrid grid;
    private readonly double[] basis;
    private readonly int[] binEnds;
    private readonly List<float> candidates = [];

    public PolynomialPhase(SpectralGrid grid, int degree)
    {
        if (degree is < 0 or > MaxDegree)
        {
            throw new BadInputException("--phase-degree", $"{degree} is outside the limits of 0 and {MaxDegree}.", "2 suits most instruments.");
        }
        (this.grid, Terms) = (grid, degree + 1);
        basis = Legendre.Basis(grid.Channels, Terms);
        int bins = Math.Min(SearchBins, grid.Channels);
        binEnds = [.. Enumerable.Range(1, bins).Select(bin => bin * grid.Channels / bins)];
        int slopes = degree >= 1 ? SlopeSteps : 0, curvatures = degree >= 2 ? CurvatureSteps : 0;
        for (int slope = -slopes; slope <= slopes; slope++)
        {
            for (int curvature = -curvatures; curvature <= curvatures; curvature++)
            {
                AddCandidate(slope * SlopeStep / Math.Tau, curvature * CurvatureStep / Math.Tau);
            }
        }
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
    public Scratch CorrectLike(ScanProgram scan, PixelField reference) => Correct(scan, (program, spectrum, phase) =>
    {
        double first = grid.Scale.CyclesPerSample(grid.Wavenumbers[0]), last = grid.Scale.CyclesPerSample(grid.Wavenumbers[^1]);
        var rows = program.Scratch(Terms);
        program.Add(new LoadField(program.Reads(reference), rows));
        program.Add(new MatchSign(spectrum, phase, rows, (float)(-(first + last) / Math.Max(1e-9, last - first))));
    });

    private Scratch Correct(ScanProgram scan, Action<KernelProgram, Scratch, PhasePolynomial> chooseSign)
    {
        var program = scan.Program;
        Scratch spectrum = scan.Spectrum(), doubleSided = grid.ShortSideSamples is null ? spectrum : scan.DoubleSidedSpectrum();
        var phase = new PhasePolynomial(program.Scratch(Terms), program.Table(basis));
        var search = program.Table(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(candidates));
        program.Add(new SearchPhase(doubleSided, program.Table(binEnds), search, program.Scratch(2 * binEnds.Length), phase.Coefficients));
        program.Add(new RefinePhase(doubleSided, phase, program.Scratch(Terms * Terms), program.Scratch(Terms)));
        chooseSign(program, doubleSided, phase);
        program.Add(new RemovePhase(spectrum, phase));
        return spectrum;
    }

    private void AddCandidate(double slopeTurns, double curvatureTurns)
    {
        // A spectrum of a few lines fits many phases equally well, and all pixels should then take the gentlest.
        double preference = 1 - 0.01 * double.Hypot(slopeTurns, curvatureTurns);
        candidates.AddRange((float)slopeTurns, (float)curvatureTurns);
        for (int bin = 0; bin < binEnds.Length; bin++)
        {
            double place = Legendre.Place(((bin == 0 ? 0 : binEnds[bin - 1]) + binEnds[bin] - 1) / 2.0, grid.Channels);
            var factor = preference * ComplexFft.Phasor(-2 * (slopeTurns * place + curvatureTurns * (1.5 * place * place - 0.5)));
            candidates.AddRange((float)factor.Real, (float)factor.Imaginary);
        }
    }
}
