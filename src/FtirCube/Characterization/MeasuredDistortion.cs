using System.Numerics;
using FtirCube.Cubes;
using FtirCube.Spectra;

namespace FtirCube.Characterization;

/// <summary>The distortion function that an isolated line reveals (Bianchini and Raspollini 2000, section 3).</summary>
internal sealed record MeasuredDistortion
{
    /// <summary>Beyond this noise, a correction would do more harm than most drives.</summary>
    private const double MostNoise = 0.05;

    /// <summary>The line must keep this share of its fringes throughout the scan.</summary>
    private const double LeastContrast = 0.02;

    /// <summary>The width, times the scan's reach, that is fitted at most.</summary>
    private const double MostCycles = 256;

    /// <summary>Points of the function between two knots, enough to interpolate it linearly.</summary>
    private const int PointsPerKnot = 16;

    /// <summary>1 and 0 at ZPD.</summary>
    public required DistortionFunction Function { get; init; }

    /// <summary>Where the pixels saw the line, on average and without any correction.</summary>
    public required double Wavenumber { get; init; }

    /// <summary>Ghosts up to this far from the line are in the function.</summary>
    public required double WidthPerCm { get; init; }

    /// <summary>Within this distance of ZPD a continuum hid the line, and the function is inferred from both sides.</summary>
    public required double BridgedCm { get; init; }

    /// <summary>The RMS noise of the amplitude, and in radians of the phase.</summary>
    public required double Noise { get; init; }

    public required Ghost? TallestGhost { get; init; }

    /// <summary>Counted over all pixels and cubes.</summary>
    public required int Scans { get; init; }

    public static MeasuredDistortion Of(IReadOnlyList<Cube> cubes, double linePerCm, double? widthPerCm = null)
    {
        var line = new Line(string.Join(", ", cubes.Select(cube => cube.Name)), linePerCm);
        var scans = cubes.SelectMany(cube => LineScan.Read(cube, linePerCm)).ToList();
        double width = ChooseWidth(scans, widthPerCm, line), burstCm = CentreBurst.ReachCm(scans);
        var carriers = scans.AsParallel().AsOrdered().Select(scan => scan.FindLine(burstCm, width)).OfType<Carrier>().ToList();
        if (carriers.Count == 0)
        {
            throw line.Refusal(
                "is too weak, or is not there: no peak stands out of the noise.", "Check --line, or use a stronger line.");
        }

        var demodulator = new Demodulator(carriers, burstCm, width);
        double[] opd = Places(demodulator.Spline, PointsPerKnot), clear = Array.FindAll(opd, x => demodulator.Certainty(x) > 0);
        if (clear.Length < opd.Length / 4)
        {
            throw line.Refusal("is not isolated: a continuum hides it for most of the scan.",
                "Use a longer scan, or a line on a weaker continuum.");
        }
        var decay = EstimateDecay(demodulator, opd, clear);
        if (demodulator.Noise > MostNoise * opd.Min(decay) || opd.Min(decay) < LeastContrast * opd.Max(decay))
        {
            throw line.Refusal(
                $"is too weak or too broad: its fringes fall to {opd.Min(decay) / opd.Max(decay):P0} along the scan, with " +
                $"{demodulator.Noise / opd.Min(decay):P0} of noise.", "Use a stronger or narrower line, or more cubes.");
        }
        Complex[] modulation = Complete(demodulator, decay, opd);
        var ghosts = Ghost.Find(opd, modulation, width);
        RequireIsolation(ghosts, line);

        double wavenumber = carriers.Average(carrier => carrier.Wavenumber);
        return new()
        {
            Function = WithoutTrends(opd, modulation, wavenumber),
            Wavenumber = wavenumber,
            WidthPerCm = width,
            BridgedCm = burstCm,
            Noise = demodulator.Noise * Math.Sqrt(opd.Average(x => Math.Pow(decay(x), -2))),
            TallestGhost = ghosts.FirstOrDefault(),
            Scans = carriers.Count,
        };
    }

    private static double ChooseWidth(List<LineScan> scans, double? asked, Line line)
    {
        // A line's mirror image about a multiple of the Nyquist limit must stay well outside the width.
        double toFold = scans.Min(scan => Math.Abs(Math.IEEERemainder(scan.ExpectedPerCm, 0.5 / scan.StepCm)));
        double reachCm = scans.Min(scan => scan.ReachCm), least = 2 / reachCm, most = Math.Min(toFold / 2, MostCycles / reachCm);
        if (most < least)
        {
            throw line.Refusal("lies too near a multiple of the Nyquist limit for a scan of this length.", "Use another line.");
        }
        return asked < least || asked > most
            ? throw new BadInputException(
                FormattableString.Invariant($"--width must lie between {least:G3} and {most:G3} cm-1 for this line and scan."))
            : asked ?? Math.Min(most, Math.Clamp(64, 16 / reachCm, MostCycles / 2 / reachCm));
    }

    private static double[] Places(UniformSpline spline, int perKnot) =>
        MathNet.Numerics.Generate.LinearSpaced(spline.Intervals * perKnot + 1, spline.First, spline.Last);

    /// <summary>The few ripples on one side of a burst would mislead the full form, so a plain exponential comes first.</summary>
    private static Func<double, double> EstimateDecay(Demodulator demodulator, double[] opd, double[] clear)
    {
        var rough = demodulator.Fit(_ => 1);
        double[] slope = new LeastSquares(
            Distortions.DecayTerms(clear)[..2], Array.ConvertAll(clear, x => Math.Log(rough(x).Magnitude)),
            Array.ConvertAll(clear, demodulator.Certainty)).Coefficients;
        double Exponential(double x) => Math.Exp(slope[0] + slope[1] * Math.Abs(x));
        return FitDecay(
            opd, [.. Complete(demodulator, Exponential, opd).Select((value, i) => value.Magnitude * Exponential(opd[i]))]);
    }

    /// <summary>The modulation function, inferred from its ripples in the burst and wherever else the fit is unsure.</summary>
    private static Complex[] Complete(Demodulator demodulator, Func<double, double> decay, double[] opd)
    {
        const int KnotsToLearnFrom = 80;
        var fitted = demodulator.Fit(decay);
        double[] known = Array.FindAll(Places(demodulator.Spline, 1), x => demodulator.Certainty(x) > 0);
        var bridges = new Dictionary<double, Func<double, Complex>>();
        return Array.ConvertAll(opd, x =>
        {
            if (demodulator.Certainty(x) > 0)
            {
                return fitted(x);
            }
            double gap = new[] { opd[0], 0, opd[^1] }.MinBy(centre => Math.Abs(centre - x));
            double[] near = [.. known.OrderBy(place => Math.Abs(place - gap)).Take(KnotsToLearnFrom).Order()];
            if (!bridges.TryGetValue(near[0], out var bridge))
            {
                bridges[near[0]] = bridge =
                    RippleBridge.Fit(near, Array.ConvertAll(near, fitted.Invoke), demodulator.Spline.Spacing);
            }
            return bridge(x);
        });
    }

    private static void RequireIsolation(List<Ghost> ghosts, Line line)
    {
        if (ghosts.Find(ghost => ghost.IsAnotherLine) is { } other)
        {
            string size = other.Height < 1 ? FormattableString.Invariant($"{other.Height:P0} as tall") : "taller than it";
            throw line.Refusal(
                $"is not isolated: a peak {size}, {Math.Abs(other.OffsetPerCm):G3} cm-1 away, is not a ghost of it.",
                "Use another line, or a --width of half that distance if all the ghosts are nearer.");
        }
    }

    /// <summary>The line's own width and the field of view give exp(-a|x| - b x^2).</summary>
    private static Func<double, double> FitDecay(double[] opd, double[] modulus)
    {
        double[] fit =
            new LeastSquares(Distortions.DecayTerms(opd), Array.ConvertAll(modulus, Math.Log), Taper(opd)).Coefficients;
        return x => Math.Exp(fit[0] + fit[1] * Math.Abs(x) + fit[2] * x * x);
    }

    /// <summary>Keeps an unfinished ripple at the end of the scan from passing for a trend.</summary>
    private static double[] Taper(double[] opd) => MathNet.Numerics.Window.Cosine(opd.Length);

    private static DistortionFunction WithoutTrends(double[] opd, Complex[] modulation, double wavenumber)
    {
        double[] phase = new double[opd.Length];
        for (int i = 1; i < phase.Length; i++)
        {
            phase[i] = phase[i - 1] + (modulation[i] / modulation[i - 1]).Phase;
        }
        var decay = FitDecay(opd, Array.ConvertAll(modulation, value => value.Magnitude));
        var line = new LeastSquares([Array.ConvertAll(opd, _ => 1.0), opd], phase, Taper(opd));
        return Distortions.FromZpd(
            opd,
            [.. modulation.Select((value, i) => value.Magnitude / decay(opd[i]))],
            Array.ConvertAll(line.Residuals, radians => radians / (Math.Tau * wavenumber)));
    }

    private sealed record Line(string Cubes, double Wavenumber)
    {
        public BadInputException Refusal(string cause, string remedy) =>
            new(Cubes, FormattableString.Invariant($"the line at {Wavenumber} cm-1 {cause}"), remedy);
    }
}
