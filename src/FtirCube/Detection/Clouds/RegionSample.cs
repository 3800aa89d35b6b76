using FtirCube.Algebra;
using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>Some pixels of a region, fitted with its gas, and some of those around it.</summary>
internal sealed class RegionSample
{
    private const int MostInside = 64, MostAround = 48;

    private RegionSample(Candidate region, PixelFit fit, int[] pixels, int inside, float[] spectra)
    {
        (Region, Filters, Pixels, Spectra) = (region, fit.Filters[fit.Traits.Backgrounds[region.Peak]], pixels, spectra);
        (ExcessK, Variance) = (fit.Conditions.ExcessK, pixels[..inside].Average(pixel => fit.Traits.Variances[pixel]));
        OtherGases = [.. fit.CloudsAmong(pixels[..inside]).Select(cloud => cloud.Gas).Where(gas => gas != region.Gas).Distinct()];
        var own = new Membership(region.Gas, [.. Enumerable.Range(0, pixels.Length)], ExcessK);
        var fits = fit.Inspect(pixels, spectra, Filters, [own, .. fit.CloudsAmong(pixels)]);
        (Inside, Around) = (fits[..inside], fits[inside..]);
    }

    public Candidate Region { get; }

    /// <summary>Of the background behind the region's peak. Only pixels before that one are taken.</summary>
    public MatchedFilters Filters { get; }

    /// <summary>First those inside, the clearest first, and then those around.</summary>
    public int[] Pixels { get; }

    /// <summary>As measured, pixel after pixel.</summary>
    public float[] Spectra { get; }

    /// <summary>How much warmer than the air the gas was taken to be.</summary>
    public double ExcessK { get; }

    /// <summary>Of a pixel's noise, as the cube states it.</summary>
    public double Variance { get; }

    /// <summary>Those that are fitted here too.</summary>
    public int[] OtherGases { get; }

    public FittedPixel[] Inside { get; }

    public FittedPixel[] Around { get; }

    /// <param name="scores">For each gas.</param>
    public static RegionSample[] Of(IReadOnlyList<Candidate> regions, PixelFit fit, float[][] scores)
    {
        var lists = Cores.Map(regions.Count, index => Choose(regions[index], fit.Traits, scores[regions[index].Gas]));
        float[][] spectra = fit.Fetch(Array.ConvertAll(lists, list => list.Pixels));
        return Cores.Map(regions.Count, index =>
            new RegionSample(regions[index], fit, lists[index].Pixels, lists[index].Inside, spectra[index]));
    }

    private static (int[] Pixels, int Inside) Choose(Candidate region, PixelTraits traits, float[] scores)
    {
        sbyte background = traits.Backgrounds[region.Peak];
        int[] inside = Array.FindAll(region.Pixels, pixel => traits.Backgrounds[pixel] == background);
        Array.Sort(Array.ConvertAll(inside, pixel => -scores[pixel]), inside);

        // The fainter part of a region is often only what pooling has spread from the rest.
        int clear = Math.Max(inside.Length / 3, inside.Count(pixel => scores[pixel] > 0.7f * region.Score));
        int[] chosen = Quantiles.Spread(inside[..Math.Max(1, clear)], MostInside);
        var around = Regions.Rim(region.Pixels, traits.Width, traits.Height).Where(pixel => traits.Backgrounds[pixel] >= 0);
        return ([.. chosen, .. Quantiles.Spread([.. around], MostAround)], chosen.Length);
    }
}
