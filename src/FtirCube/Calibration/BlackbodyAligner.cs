using FtirCube.Corrections;

namespace FtirCube.Calibration;

/// <summary>
/// Gives every blackbody scan the ZPD at which its fringes lie as those of the hottest view's first scan in that direction.
/// Cross-correlation finds that, except for a source that nearly balances the instrument's own radiation: what little is
/// left has a phase of its own, and looks shifted.
/// </summary>
internal sealed class BlackbodyAligner(Blackbody hottest, CorrectedCube hottestView, double wavenumber, List<Warning> warnings)
{
    /// <summary>
    /// The share of the housing's radiance that may be out of phase with the scene. A field spectrometer showed this much.
    /// </summary>
    private const double OutOfPhaseShare = 0.3;

    /// <summary>In turns: the phase is unknown, and with it the sign.</summary>
    private const double AnyPhase = 0.75;

    private readonly AlignedScan[] anchors = ZpdFinder.Within(hottestView);

    public AlignedScan[] Align(Blackbody source, CorrectedCube view)
    {
        var aligned = ZpdFinder.Within(view);
        double cyclesPerSample = Spectra.WavenumberScale.Of(view.Cube.Attributes).CyclesPerSample(wavenumber);
        foreach (var sweep in view.Scans.Index().GroupBy(scan => scan.Item.Direction))
        {
            int anchor = Array.FindIndex(anchors, scan => scan.Direction == sweep.Key);
            if (anchor < 0)
            {
                continue;
            }

            var (reference, zpd) = (hottestView.Scans[anchor].Burst, anchors[anchor].Zpd);
            var (firstIndex, first) = sweep.First();
            int sign = KnownSign(source, first.Burst.ShiftFrom(reference, sign: 0).Ratio);
            var (shift, correlation, ratio) = first.Burst.ShiftFrom(reference, sign);
            bool signed = sign != 0 || Math.Abs(correlation) > ZpdFinder.Alike;
            double doubt = (signed ? OwnPhaseTurns(source, Math.CopySign(ratio, correlation)) : AnyPhase) / cyclesPerSample;
            if (view.Cube.Attributes.ZpdIndex is not null)
            {
                double slip = Math.Round(zpd + shift - aligned[firstIndex].Zpd);
                bool slipped = Math.Abs(correlation) > ZpdFinder.Alike && Math.Abs(slip) > doubt + 1;
                foreach (var (index, _) in sweep.Where(_ => slipped))
                {
                    aligned[index] = aligned[index] with { Zpd = aligned[index].Zpd + slip, Slipped = true };
                }
                continue;
            }

            // Most instruments keep their ZPD, so a shift that the phase can explain is taken as none.
            bool sure = doubt < 0.5;
            int firstShift = Math.Abs(shift) <= doubt + 1 ? 0 : shift;
            foreach (var (index, scan) in sweep)
            {
                int own = sure ? scan.Burst.ShiftFrom(reference, Math.Sign(correlation)).Shift
                    : firstShift + scan.Burst.ShiftFrom(first.Burst, sign: 1).Shift;
                aligned[index] = aligned[index] with { Zpd = zpd + own };
            }
            if (!sure)
            {
                warnings.Add(new(WarningCode.ZpdDoubtful,
                    $"{source.Name} nearly balances the instrument's own radiation, so its ZPD cannot be found for sure; "
                    + $"it is taken to be {firstShift} samples from that of {hottest.Name}. Give zpd_index, or use a warmer source."));
            }
        }
        return aligned;
    }

    /// <summary>
    /// -1 if the fringes must be inverted, as those of a source colder than the instrument are; 1 if they must be upright.
    /// The other sign would need an emittance far outside 0 to 1.
    /// </summary>
    private int KnownSign(Blackbody source, double size)
    {
        double radiance = source.Radiance(wavenumber), step = hottest.Radiance(wavenumber) - radiance;
        bool Possible(double ratio) => Math.Abs((radiance - ratio * step / (1 - ratio)) / OwnRadiance(source) - 0.5) < 1;
        return step < 0.02 * radiance ? 1 : (Possible(size) ? 1 : 0) - (Possible(-size) ? 1 : 0);
    }

    private double OwnRadiance(Blackbody view) => Planck.Radiance(wavenumber, view.HousingK ?? Housing.NominalK);

    /// <summary>
    /// The most that self-radiation can turn this view's phase from the hottest's, given the signed ratio of their fringes.
    /// </summary>
    private double OwnPhaseTurns(Blackbody source, double ratio)
    {
        // The hottest view itself, or another of the same source.
        if (ratio > 0.95)
        {
            return 0;
        }
        double hottestSignal = (hottest.Radiance(wavenumber) - source.Radiance(wavenumber)) / (1 - ratio);
        double ownShare = OutOfPhaseShare * OwnRadiance(source) / (ratio * hottestSignal);
        return Math.Abs(ownShare) > 2.0 / 3 ? AnyPhase : Math.Abs(double.AsinPi(ownShare) - double.AsinPi(ownShare * ratio)) / 2;
    }
}
