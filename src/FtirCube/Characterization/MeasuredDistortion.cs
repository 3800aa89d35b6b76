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
            throw line.Refusal("is too weak, or is not there: no peak stands out of the noise.", "Check --line, or use a stronger line.");
        }

        var demodulator = new Demodulator(carriers, burstCm, width);
        double[] opd = Places(demodulator.Spline, PointsPerKnot), clear = Array.FindAll(opd, x => Math.Abs(x) >= burstCm);
        var rough = demodulator.Fit(_ => 1);
        var decay = FitDecay(clear, Array.ConvertAll(clear, x => rough(x).Magnitude));
        Complex[] modulation = Array.ConvertAll(opd, Bridged(demodulator.Fit(decay), demodulator.Spline, burstCm).Invoke);
        if (demodulator.Noise > MostNoise * opd.Min(decay) || opd.Min(decay) < LeastContrast * opd.Max(decay))
        {
            throw line.Refusal(
                $"is too weak or too broad: its fringes fall to {opd.Min(decay) / opd.Max(decay):P0} along the scan, with " +
                $"{demodulator.Noise / opd.Min(decay):P0} of noise.", "Use a stronger or narrower line, or more cubes.");
        }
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
            ? throw new BadInputException(FormattableString.Invariant($"--width must lie between {least:G3} and {most:G3} cm-1 for this line and scan."))
            : asked ?? Math.Min(most, Math.Clamp(64, 16 / reachCm, MostCycles / 2 / reachCm));
    }

    private static double[] Places(UniformSpline spline, int perKnot) =>
        MathNet.Numerics.Generate.LinearSpaced(spline.Intervals * perKnot + 1, spline.First, spline.Last);

    private static Func<double, Complex> Bridged(Func<double, Complex> modulation, UniformSpline spline, double burstCm)
    {
        const int KnotsOnEachSide = 48;
        if (burstCm == 0)
        {
            return modulation;
        }
        // The spline is least sure of itself where its data end.
        double gap = burstCm + spline.Spacing / 4;
        double[] known = [.. Places(spline, 1)[1..^1].Where(x => Math.Abs(x) >= gap).OrderBy(Math.Abs).Take(2 * KnotsOnEachSide).Order()];
        var real = RippleBridge.Fit(known, Array.ConvertAll(known, x => modulation(x).Real), spline.Spacing);
        var imaginary = RippleBridge.Fit(known, Array.ConvertAll(known, x => modulation(x).Imaginary), spline.Spacing);
        bool sideIsKnown = known[0] < 0 && known[^1] > 0;
        return x => Math.Abs(x) < gap || (!sideIsKnown && x * known[0] < 0) ? new(real(x), imaginary(x)) : modulation(x);
    }

    private static void RequireIsolation(List<Ghost> ghosts, Line line)
    {
        if (ghosts.Find(ghost => ghost.IsAnotherLine) is { } other)
        {
            throw line.Refusal(
                $"is not isolated: a peak {other.Height:P0} as tall, {Math.Abs(other.OffsetPerCm):G3} cm-1 away, is not a ghost of it.",
                "Use another line, or a --width of half that distance if all the ghosts are nearer.");
        }
    }

    /// <summary>The line's own width and the field of view give exp(-a|x| - b x^2).</summary>
    private static Func<double, double> FitDecay(double[] opd, double[] modulus)
    {
        double[] fit = FitTrend(opd, Array.ConvertAll(modulus, Math.Log), _ => 1, Math.Abs, x => x * x).Coefficients;
        return x => Math.Exp(fit[0] + fit[1] * Math.Abs(x) + fit[2] * x * x);
    }

    /// <summary>The taper keeps an unfinished ripple at the end of the scan from passing for a trend.</summary>
    private static LeastSquares FitTrend(double[] opd, double[] values, params Func<double, double>[] terms) => new(
        [.. terms.Select(term => opd.Select(term).ToArray())], values, Array.ConvertAll(opd, x => double.SinPi((x - opd[0]) / (opd[^1] - opd[0]))));

    private static DistortionFunction WithoutTrends(double[] opd, Complex[] modulation, double wavenumber)
    {
        double[] phase = new double[opd.Length];
        for (int i = 1; i < phase.Length; i++)
        {
            phase[i] = phase[i - 1] + (modulation[i] / modulation[i - 1]).Phase;
        }
        var decay = FitDecay(opd, Array.ConvertAll(modulation, value => value.Magnitude));
        return Distortions.FromZpd(
            opd,
            [.. modulation.Select((value, i) => value.Magnitude / decay(opd[i]))],
            Array.ConvertAll(FitTrend(opd, phase, _ => 1, x => x).Residuals, radians => radians / (Math.Tau * wavenumber)));
    }

    private sealed record Line(string Cubes, double Wavenumber)
    {
        public BadInputException Refusal(string cause, string remedy) =>
            new(Cubes, FormattableString.Invariant($"the line at {Wavenumber} cm-1 {cause}"), remedy);
    }
}
