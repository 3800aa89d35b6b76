using FtirCube.Detection;
using FtirCube.Kernels;
using FtirCube.Simulation;
using FtirCube.Substances;
using FtirCube.Tests.Detection;

namespace FtirCube.Benchmarks.Detection;

/// <summary>The radiance of one seeded site with some leaks, and the truth about them.</summary>
internal sealed class SiteCase
{
    public const int Height = 96, Width = 128;

    private static readonly string[] Gases = ["ammonia", "sf6", "methanol", "ethylene", "cfc12", "acetone", "r134a"];

    public SiteCase(int seed, Leak[] leaks, double noise = 0.2)
    {
        View = new(Height, Width, new Site { Seed = seed }.Behind(leaks)) { BandPerCm = (760, 1280), Seed = seed, Noise = noise };
        (Leaks, Spectra) = (leaks, View.Spectra());
    }

    public static Substance[] Library { get; } = [.. SubstanceLibrary.BuiltIn.Substances.Where(gas => !gas.IsAirsOwn)];

    public View View { get; }

    public Leak[] Leaks { get; }

    public float[] Spectra { get; }

    /// <summary>One before the ground, one before the sky, and one along the horizon. The seed chooses their gases.</summary>
    public static Leak[] LeaksOf(int seed) =>
    [
        .. Simulation.Leaks.At(new() { Seed = seed }, [.. Enumerable.Range(seed, 3).Select(gas => View.Gas(Gases[gas % Gases.Length]))])
            .Gases.Cast<Leak>(),
    ];

    public GasMaps Detect(DetectionOptions options, Substance[]? library = null, float[]? spectra = null)
    {
        using var cube = View.Cube(spectra ?? Spectra);
        return new GasDetector(library ?? Library, options, Device.Host, Site.DistanceM).Detect(cube);
    }

    /// <summary>
    /// The pixels with over 30 % of the leak's usual or highest column, and with 2 K of contrast between gas and background.
    /// </summary>
    public static int[] Core(Leak leak, GasMaps maps)
    {
        double[] columns = leak.ColumnsPpmM(Height, Width), excessesK = leak.ExcessesK(Height, Width);
        double least = 0.3 * Math.Min(leak.PeakPpmM, columns.Max());
        return [.. Enumerable.Range(0, columns.Length)
            .Where(pixel => columns[pixel] > least && Math.Abs(maps.ThermalContrast[pixel] - excessesK[pixel]) > 2)];
    }

    /// <summary>Clouds of gases that are not there.</summary>
    public int FalseClouds(GasMaps maps) => maps.Substances.Where(map => Leaks.All(leak => leak.Gas.Name != map.Substance))
        .Sum(map => Regions.Grow(Array.ConvertAll(map.Detected, found => found ? 1f : 0), Width, 0.5f, 0.5f).Count);

    /// <summary>For the leaks whose cores are large enough to be judged. A missing column counts as wholly wrong, but as honest.</summary>
    public IEnumerable<Outcome> Outcomes(GasMaps maps) =>
        from leak in Leaks
        let core = Core(leak, maps)
        where core.Length >= 30
        let map = maps.Of(leak.Gas.Name)
        let truth = leak.ColumnsPpmM(Height, Width)
        select new Outcome(
            map.ShareDetected(core),
            Statistics.Median(core.Select(pixel => float.IsNaN(map.Column[pixel]) ? 1 : Math.Abs(map.Column[pixel] / truth[pixel] - 1))),
            core.Average(pixel => Math.Abs(map.Column[pixel] - truth[pixel]) > 2 * map.ColumnUncertainty[pixel] ? 0 : 1));
}

/// <param name="Found">The share of a plume's core that is detected.</param>
/// <param name="Error">The median relative error of its columns.</param>
/// <param name="Honest">The share of them within two stated standard deviations.</param>
internal sealed record Outcome(double Found, double Error, double Honest);
