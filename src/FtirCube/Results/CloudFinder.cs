using FtirCube.Detection;
using FtirCube.Kernels;
using FtirCube.Spectra;

namespace FtirCube.Results;

/// <summary>Joins detected pixels that touch, by a side or a corner, into clouds.</summary>
internal static class CloudFinder
{
    /// <summary>The clouds of all gases, the most confident first.</summary>
    public static IReadOnlyList<Cloud> Find(GasMaps maps, SceneSpectra radiance, double? distanceM)
    {
        var regions = Ranked(Cores.Map(maps.Substances.Count, gas => RegionsOf(maps.Substances[gas], Frame.Of(radiance))));
        var clouds =
            Cores.Map(regions.Length, region => regions[region].Measure(distanceM, maps.IsTransmission ? null : maps.AirTemperatureK));

        // A mere guess at the air's temperature must not pass for the gas's.
        return maps.AirTemperatureSource != AirTemperature.Assumed ? clouds : Array.ConvertAll(clouds, cloud =>
            cloud.GasTemperatureSource == GasTemperatureSource.Air ? cloud with { GasTemperatureK = null } : cloud);
    }

    /// <summary>The pixels of each cloud, in the order of <see cref="Find"/>.</summary>
    public static IReadOnlyList<CloudRegion> Regions(IEnumerable<SubstanceMap> maps, Frame frame) =>
        Ranked(maps.Select(map => RegionsOf(map, frame)));

    /// <summary>Says why a distance or a map yields no size or mass.</summary>
    public static IEnumerable<Warning> Caveats(GasMaps maps, SceneSpectra radiance, double? distanceM)
    {
        var frame = Frame.Of(radiance);
        if (frame.StepsAt(0, 0, distanceM) is null)
        {
            return frame.Georeference is not null
                ? [new(WarningCode.NoPixelSize,
                    "Clouds have no size in metres and no mass, because the cube's map names no unit or is not true to scale. "
                    + $"Reproject the cube to UTM, or give {OptionName.Distance} and pixel_angle_mrad.")]
                : distanceM is null ? []
                : [new(WarningCode.NoPixelSize,
                    "Clouds have no size in metres and no mass, because the cube has neither pixel_angle_mrad, nor focal_length_mm and "
                    + "pixel_pitch_mm. Give them in an instrument profile.")];
        }
        return maps.Substances.Where(map => map.MolarMassGramsPerMole is null && map.Detected.Contains(true))
            .Select(map => new Warning(WarningCode.NoMolarMass,
                $"Clouds of {map.Substance} have no mass, because its reference gives no molar mass."));
    }

    private static CloudRegion[] Ranked(IEnumerable<List<CloudRegion>> byGas) =>
        [.. byGas.SelectMany(regions => regions).OrderByDescending(region => region.ConfidenceSigma)];

    private static List<CloudRegion> RegionsOf(SubstanceMap map, Frame frame)
    {
        List<CloudRegion> regions = [];
        bool[] unclaimed = map.Detected.Contains(true) ? [.. map.Detected] : [];
        for (int seed = Array.IndexOf(unclaimed, true); seed >= 0; seed = Array.IndexOf(unclaimed, true, seed))
        {
            int[] pixels = Detection.Regions.Claim(unclaimed, seed, frame.Width);
            Array.Sort(pixels);
            regions.Add(new(map, frame, pixels));
        }
        return regions;
    }
}
