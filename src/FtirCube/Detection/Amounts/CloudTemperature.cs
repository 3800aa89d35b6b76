using FtirCube.Algebra;
using FtirCube.Kernels;

using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>How warm a cloud is.</summary>
/// <param name="ExcessK">Over the air. Where the source is unknown, only its sign can be trusted.</param>
internal sealed record CloudTemperature(GasTemperatureSource Source, double ExcessK, double UncertaintyK)
{
    private const int SampledPixels = 16, Groups = 4;

    // Single pixels must show the gas this clearly, or its temperature cannot be told.
    private const double LeastEvidence = 8;

    // A fitted temperature must be known to this share of its difference from the air's.
    private const double MostRelativeError = 0.3;

    // References are made at the air's temperature, and a warm gas's bands are wider. That alone moves a fit by about this share.
    private const double LeastRelativeError = 0.2;

    // No plume is equally warm all through, so a given difference from the air is right only to about this share.
    private const double GivenRelativeError = 0.08;

    private static readonly double[] Trials = [-60, -35, -18, -8, 0, 8, 18, 32, 50, 75, 110, 160, 240, 360];

    public static CloudTemperature OfAir { get; } = new(GasTemperatureSource.Air, 0, 0);

    /// <summary>
    /// A thin cloud before an even background fixes only the product of column and contrast. Its temperature shows in the sign of that
    /// product, in lines that saturate, and in the background's own features, which the gas dims but does not emit. So each cloud is
    /// fitted at many temperatures. One that shows nothing of its own takes after a clearer cloud of the same gas that does.
    /// </summary>
    public static Finding[] AddTo(Finding[] findings, PixelFit fit)
    {
        var conditions = fit.Conditions;
        var assumed = conditions.Options.GasTemperatureK is null ? OfAir
            : new(GasTemperatureSource.Given, conditions.ExcessK, GivenRelativeError * Math.Abs(conditions.ExcessK));
        var own = Cores.Map(findings.Length, index =>
            conditions.SeeksTemperature && findings[index].IsCloud ? Fit(findings[index], fit) : assumed);
        CloudTemperature OfKin(int index) => own[..index]
            .Where((other, place) => findings[place].Gas == findings[index].Gas && other?.Source > GasTemperatureSource.Given)
            .FirstOrDefault() is not null ? Unknown(0) : OfAir;
        return [.. findings.Select((finding, index) => finding with { Temperature = own[index] ?? OfKin(index) })];
    }

    private static CloudTemperature Unknown(double excessK) => new(GasTemperatureSource.Unknown, excessK, double.PositiveInfinity);

    /// <summary>Null if the cloud may be at the air's temperature, but may as well not be.</summary>
    private static CloudTemperature? Fit(Finding cloud, PixelFit fit)
    {
        var (sample, gas) = (cloud.Sample, cloud.Region.Gas);
        int[] chosen = [.. Quantiles.Spread([.. Enumerable.Range(0, sample.Inside.Length)], SampledPixels)
            .OrderBy(index => sample.Inside[index][gas, Estimate.Depth])];
        double signal = chosen.Sum(index => Math.Pow(sample.Inside[index][gas, Estimate.Evidence], 2));
        double contrastK = sample.Inside.Average(pixel => pixel[gas, Estimate.ContrastK]) + sample.ExcessK;
        if (signal < LeastEvidence * LeastEvidence * chosen.Length)
        {
            return cloud.IsReversed ? Unknown(contrastK + double.CopySign(Trials[^6], contrastK)) : null;
        }

        double[][] misfits = Misfits(sample, chosen, fit);
        double[] total = Array.ConvertAll(misfits, ofTrial => ofTrial.Sum());
        double shape = Tuning.ShapeUncertainty(fit.Conditions.Gases[gas].Substance.Amount);
        double tolerance = fit.Conditions.Tuning.TemperatureEvidence + shape * shape * signal, best = Best(total);
        double[] allowed = [.. Trials.Where((_, trial) => total[trial] < total.Min() + tolerance)];
        if (allowed.Contains(0))
        {
            return allowed.Length <= 3 ? OfAir : null;
        }

        // Parts of the cloud differ, as a plume cools while it thins.
        double[] parts = [.. Enumerable.Range(0, chosen.Length).Chunk(Math.Max(1, chosen.Length / Groups))
            .Select(part => Best(Array.ConvertAll(misfits, ofTrial => part.Sum(pixel => ofTrial[pixel]))))];
        double uncertainty = double.Hypot(Math.Sqrt(parts.Average(part => (part - best) * (part - best))),
            Math.Max((allowed[^1] - allowed[0]) / 2, LeastRelativeError * Math.Abs(best)));
        return uncertainty < MostRelativeError * Math.Abs(best - contrastK) && best > Trials[0] && best < Trials[^1]
            ? new(GasTemperatureSource.Fitted, best, uncertainty) : Unknown(best);
    }

    /// <summary>For each trial and pixel, in units of the noise. A negative depth explains nothing.</summary>
    private static double[][] Misfits(RegionSample sample, int[] chosen, PixelFit fit)
    {
        int channels = fit.Conditions.Channels, gas = sample.Region.Gas;
        int[] places = [.. Trials.SelectMany(_ => chosen)], pixels = Array.ConvertAll(places, index => sample.Pixels[index]);
        var clouds = Trials.Select((excessK, trial) =>
            new Membership(gas, [.. Enumerable.Range(trial * chosen.Length, chosen.Length)], excessK));
        var fits = fit.Inspect(
            pixels, [.. places.SelectMany(index => sample.Spectra.AsSpan(index * channels, channels).ToArray())], sample.Filters,
            [.. clouds, .. fit.CloudsAmong(pixels).Where(other => other.Gas != gas)]);
        double variance = Math.Max(PixelFit.LeastVariance, fits.Chunk(chosen.Length)
            .Min(trial => trial.Average(pixel => pixel.Misfit)) / sample.Filters.Background.DegreesOfFreedom);
        return [.. fits.Select(pixel => pixel.Misfit / variance + Math.Pow(
            Math.Min(0, pixel[gas, Estimate.Depth]), 2) * pixel[gas, Estimate.Precision]).Chunk(chosen.Length)];
    }

    /// <summary>The lowest point of a parabola through the best trial and its neighbours.</summary>
    private static double Best(double[] misfits)
    {
        int best = Array.IndexOf(misfits, misfits.Min());
        if (best == 0 || best == misfits.Length - 1)
        {
            return Trials[best];
        }

        double down = misfits[best - 1] - misfits[best], up = misfits[best + 1] - misfits[best];
        double shift = (down - up) / (2 * (down + up) + 1e-9);
        return double.Lerp(Trials[best], Trials[best + Math.Sign(shift)], Math.Abs(shift));
    }
}
