using FtirCube.Corrections;

namespace FtirCube.Calibration;

/// <summary>
/// Gives every blackbody scan the ZPD at which its fringes lie as those of the hottest view's first scan in that direction.
/// Cross-correlation finds that, except for a source that nearly balances the instrument's own radiation: what little is
/// left has a phase of its own, and looks shifted.
/// </summary>
internal sealed class BlackbodyAligner(Blackbody hottest, CubeSurvey hottestSurvey, double wavenumber, List<string> warnings)
{
    /// <summary>The share of the housing's radiance that may be out of phase with the scene. A field spectrometer showed this much.</summary>
    private const double OutOfPhaseShare = 0.3;

    private readonly AlignedScan[] anchors = ZpdFinder.Within(hottestSurvey);

    public AlignedScan[] Align(Blackbody source, CubeSurvey view)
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

            // Either sign, since a source colder than the instrument has its fringes inverted.
            var (reference, zpd) = (hottestSurvey.Scans[anchor].Burst, anchors[anchor].Zpd);
            var (firstIndex, first) = sweep.First();
            var (shift, correlation, ratio) = first.Burst.ShiftFrom(reference, sign: 0);
            double doubt = OwnPhaseTurns(source, Math.CopySign(ratio, correlation)) / cyclesPerSample;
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
                int own = sure ? scan.Burst.ShiftFrom(reference, Math.Sign(correlation)).Shift : firstShift + scan.Burst.ShiftFrom(first.Burst, sign: 1).Shift;
                aligned[index] = aligned[index] with { Zpd = zpd + own };
            }
            if (!sure)
            {
                warnings.Add($"{source.Name} nearly balances the instrument's own radiation, so its ZPD cannot be found for sure; it is taken to be "
                    + $"{firstShift} samples from that of {hottest.Name}. Give zpd_index, or use a warmer source.");
            }
        }
        return aligned;
    }

    /// <summary>The most that self-radiation can turn this view's phase from the hottest's, given the signed ratio of their fringes.</summary>
    private double OwnPhaseTurns(Blackbody source, double ratio)
    {
        if (ratio > 0.95)
        {
            return 0;
        }
        double hottestSignal = (hottest.Radiance(wavenumber) - source.Radiance(wavenumber)) / (1 - ratio);
        double outOfPhase = OutOfPhaseShare * Planck.Radiance(wavenumber, source.HousingK ?? Housing.NominalK);
        return Math.Min(0.5, outOfPhase * Math.Abs((1 / ratio - 1) / hottestSignal) / Math.Tau);
    }
}
