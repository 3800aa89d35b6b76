using System.Numerics.Tensors;
using FtirCube.Algebra;
using FtirCube.Detection;
using FtirCube.Simulation;
using FtirCube.Tests.Detection;

namespace FtirCube.Benchmarks.Detection;

/// <summary>One site whose leaks are made stronger step by step, in the same noise, until the detector and its rival see them.</summary>
internal sealed class FaintLeaks
{
    private const double Thin = 1.0 / 8;

    // As shares of each leak's usual strength.
    private static readonly double[] Steps = [0, .. Enumerable.Range(-7, 8).Select(power => Math.Pow(2, power))];

    private readonly SiteCase clean;
    private readonly float[] plumes;
    private readonly (string Gas, int[] Core, double Rival)[] targets;

    public FaintLeaks(int seed)
    {
        Leak[] leaks = SiteCase.LeaksOf(seed);
        clean = new(seed, []);
        plumes = new SiteCase(seed, Array.ConvertAll(leaks, leak => leak with { PeakPpmM = Thin * leak.PeakPpmM })).Spectra;
        TensorPrimitives.Subtract(plumes, clean.Spectra, plumes);

        var maps = clean.Detect(new());
        double[][] references = Array.ConvertAll(leaks, leak => maps.Of(leak.Gas.Name).Absorption);
        double[] air = Array.ConvertAll(clean.View.Wavenumbers, wavenumber => Planck.Radiance(wavenumber, View.AirK));
        var rival = Array.ConvertAll(Steps, step => new Rival(Images(At(step), air.Length), SiteCase.Width).Scores(references, air));
        double Best(int gas, int[] core) =>
            rival[0][gas].Index().Min(kind => Faintest([.. rival.Select(step => step[gas][kind.Index])], core));
        targets =
        [
            .. leaks.Select((leak, gas) => (leak.Gas.Name, Index: gas, Core: SiteCase.Core(leak, maps)))
            .Where(leak => leak.Core.Length >= 30)
                .Select(leak => (leak.Name, leak.Core, Best(leak.Index, leak.Core))),
        ];
    }

    /// <summary>For each leak, how many times fainter than the rival's limit it shows in the scores, and is listed as a cloud.</summary>
    public IEnumerable<(double Shown, double Listed)> Gains(DetectionOptions options)
    {
        GasMaps[] maps = Array.ConvertAll(Steps, step => clean.Detect(options, spectra: At(step)));
        return targets.Select(target => (
            target.Rival / Faintest(
                [.. maps.Select(step => Array.ConvertAll(step.Of(target.Gas).Score, score => (double)score))], target.Core),
            target.Rival / Steps.Where((_, step) => step > 0 && maps[step].Of(target.Gas).ShareDetected(target.Core) > 0.5)
                .FirstOrDefault(2)));
    }

    private static double[][] Images(float[] spectra, int channels) =>
        [.. Enumerable.Range(0, channels).Select(channel => Enumerable.Range(0, spectra.Length / channels)
            .Select(pixel => (double)spectra[pixel * channels + channel]).ToArray())];

    /// <summary>The strength at which the core's median score passes all but one in a thousand of the gas-free view's.</summary>
    private static double Faintest(double[][] scores, int[] core)
    {
        double threshold = Quantiles.Of(scores[0], 0.999);
        double[] medians = Array.ConvertAll(scores, map => Quantiles.Of(Array.ConvertAll(core, pixel => map[pixel]), 0.5));
        int step = Array.FindIndex(medians, 1, median => median > threshold);
        return step < 0 ? 2 : Math.Max(
            Steps[1] / 2, double.Lerp(Steps[step - 1], Steps[step], (threshold - medians[step - 1]) / (medians[step] - medians[step - 1])));
    }

    private float[] At(double strength)
    {
        float[] spectra = new float[plumes.Length];
        TensorPrimitives.MultiplyAdd(plumes, (float)(strength / Thin), clean.Spectra, spectra);
        return spectra;
    }
}
