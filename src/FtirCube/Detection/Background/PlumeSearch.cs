using FtirCube.Algebra;
using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>
/// Finds the plumes in the cells of one background. Each search starts from no gas, and judges a plume only by what no surface can
/// explain of it, so a mistake of an earlier search cannot confirm itself.
/// </summary>
/// <param name="removed">The plumes that have been taken out of the cells. Each is put back while its own gas is sought.</param>
internal sealed class PlumeSearch(Part part, CellCoordinates coordinates, Footprint[] removed, SceneConditions conditions)
{
    // The thresholds hold for a library of this many gases. In a larger one, more of them resemble a surface by chance.
    private const double UsualGases = 16;

    // Two pictures with this cosine show the same plume.
    private const double SamePlume = 0.5;

    // A gas with a smaller share of its signal in lines has that much in its bands' edges.
    private const double LeastInLines = 0.01;

    // With more of it in lines, the limit on a filter's noise is tight enough as it is.
    private const double FewLines = 0.5;

    // Behind a greater optical depth nothing of the background is left.
    private const double MostDepth = 5;

    private Tuning Tuning => conditions.Tuning;

    private Background Background => coordinates.Background;

    /// <summary>How much the thresholds rise with the library's size.</summary>
    private double Crowding => Math.Pow(Math.Max(1, conditions.Gases.Length / UsualGases), Tuning.LibraryPower);

    /// <summary>The plumes that reach a significance, the clearest first.</summary>
    public Footprint[] Run(double significance)
    {
        // A plume that is partly cancelled has a rim of the other sign, but its own sign has the higher peak.
        double[] excessesK = conditions.SeeksTemperature ? [0, Tuning.WarmK] : [conditions.ExcessK];
        double seed = Crowding * Tuning.PlumeSeed;
        PlumeTrial[] trials = [.. excessesK.SelectMany(Trials)
            .Where(trial => trial.Peak > seed && (Certain(trial.Gas)?.ExcessK ?? trial.ExcessK) == trial.ExcessK)
            .OrderByDescending(trial => trial.Peak * Prior(trial.ExcessK)).DistinctBy(trial => (trial.Gas, trial.IsPlain))
            .Take(Tuning.MostPlumes)];
        var found = Cores.Map(trials.Length, trial => trials[trial].Separate(seed)).OfType<Footprint>().Select(Weighed)
            .Where(plume => plume.Significance > Crowding * significance).OrderByDescending(plume => plume.Score);
        List<Footprint> plumes = [];
        foreach (var plume in found.UnionBy(removed.Where(plume => plume == Certain(plume.Gas)), plume => plume.Gas)
            .OrderByDescending(plume => plume.Score))
        {
            // A plume shows in the filters of similar gases too. A second gas in it must show again once the first is out.
            if (!plumes.Any(other => Removed(other.Gas) is null && other.Likeness(plume) > SamePlume))
            {
                plumes.Add(plume);
            }
        }

        return [.. plumes];
    }

    private double Prior(double excessK) => excessK == conditions.ExcessK ? 1 : Tuning.WarmPrior;

    private Footprint? Removed(int gas) => Array.Find(removed, plume => plume.Gas == gas && plume.Part == part);

    private bool IsCertain(Footprint plume) => plume.Significance >= Crowding * Tuning.CertainSignificance;

    /// <summary>An earlier plume that no surface comes near. Its cells may now count too little to show it again.</summary>
    private Footprint? Certain(int gas) => Removed(gas) is { } plume && IsCertain(plume) ? plume : null;

    /// <summary>With what else is known. Stray features of a gas that is surely there are its own misfit, and do not count.</summary>
    /// <remarks>A new plume was measured against a background that it dims, so its depth came out as exp(depth) - 1.</remarks>
    private Footprint Weighed(Footprint plume) => plume with
    {
        Depths = Array.ConvertAll(plume.Depths, depth =>
            Math.Min(MostDepth, Removed(plume.Gas) is null ? double.LogP1(Math.Max(0, depth)) : depth)),
        Significance = Math.Max(
            Math.Max(Certain(plume.Gas)?.Significance ?? 0, plume.Score > Tuning.CertainScore ? Crowding * Tuning.CertainSignificance : 0),
            Prior(plume.ExcessK) * (removed.Any(other => other.Gas == plume.Gas && other.Part != part && IsCertain(other))
                ? Math.Max(plume.Significance, Tuning.KnownShare * plume.Score) : plume.Significance)),
    };

    /// <summary>A first look at each gas, at one temperature.</summary>
    private IEnumerable<PlumeTrial> Trials(double excessK)
    {
        double[] emission = Emission(excessK);
        double[] typical = [.. Background.Typical.Select((level, channel) =>
            Math.Sqrt(Math.Max(0, level * level + emission[channel] * (emission[channel] - 2 * Background.Mean[channel]))))];
        var signatures = Matrix.Filled(conditions.Gases.Length, conditions.Channels, (gas, row) =>
            Vectors.Unit(Background.Signal(conditions.Gases[gas].Shape, typical)).CopyTo(row));
        var amounts = coordinates.Project(signatures);
        return Cores.Map(signatures.Rows, gas => conditions.Gases[gas].DepthPerPpmM > 0
            ? Trials(gas, excessK, emission, signatures[gas].ToArray(), amounts[gas].ToArray()) : []).SelectMany(own => own);
    }

    private PlumeTrial[] Trials(int gas, double excessK, double[] emission, double[] signature, double[] amounts)
    {
        // Cancelling every band costs no more than this. A filter that needs more noise is cancelling a plume.
        double inLines = Vectors.Dot(Vectors.Detail(signature, conditions.LineChannels), signature);
        var filter = new BlindFilter(coordinates, signature, amounts, Tuning.MostNoiseGain / Math.Max(inLines, LeastInLines));

        // For a gas with few lines that is still enough to cancel a very strong plume, which a nearly plain filter then shows.
        var trial = Trial(gas, excessK, emission, filter, amounts);
        return filter.IsLimited && inLines < FewLines && Removed(gas) is null
            ? [trial, Trial(gas, excessK, emission, new(coordinates, signature, amounts, Tuning.MostNoiseGain), amounts, isPlain: true)]
            : [trial];
    }

    private PlumeTrial Trial(int gas, double excessK, double[] emission, BlindFilter filter, double[] amounts, bool isPlain = false)
    {
        double[] thin = Vectors.Product(conditions.Gases[gas].Shape, Background.Noise.BeforeWhitening(filter.Spectrum));
        double[] atAir = coordinates.Along.Combine(Background.Contrasts.Times(Vectors.Scaled(thin, -1)));
        double[] Response(double[] own) => Vectors.Shifted(atAir, Vectors.Dot(thin, own) - Vectors.Dot(thin, Background.Mean));

        double[] target = [.. amounts];
        if (Removed(gas) is { } earlier)
        {
            double[] response = Response(Emission(earlier.ExcessK));
            foreach (var (member, depth) in earlier.Members.Zip(earlier.Depths))
            {
                target[member] += depth * response[member];
            }
        }

        return new(gas, excessK, part, filter, filter.Output(target), Response(emission), Tuning) { IsPlain = isPlain };
    }

    private double[] Emission(double excessK) => Vectors.Product(conditions.Emission(excessK), Background.Noise.InverseNoise);
}
