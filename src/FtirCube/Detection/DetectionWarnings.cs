using FtirCube.Substances;

namespace FtirCube.Detection;

/// <summary>What users must know to read the maps rightly.</summary>
internal static class DetectionWarnings
{
    public static IEnumerable<string> For(
        IReadOnlyList<Substance> substances, SubstanceMap[] maps, AirTemperature air, bool anyPixel)
    {
        if (!anyPixel)
        {
            yield return "No pixel is usable, so the maps are empty. The quality map says why.";
        }
        else if (air.IsAssumed)
        {
            yield return FormattableString.Invariant($"The air's temperature is unknown, so {air.Kelvin} K is assumed. ")
                + "No columns are given, and a gas is missed where the background lies between that and the true temperature. "
                + "Give --air-temperature, or ambient_temperature_k in the cube.";
        }
        string Names(Func<Substance, SubstanceMap, bool> concerned) =>
            string.Join(", ", substances.Zip(maps).Where(gas => concerned(gas.First, gas.Second)).Select(gas => gas.First.Name));
        string Found(Amount amount) => Names((substance, map) => substance.Amount == amount && map.Detected.Contains(true));

        if (Names((_, map) => !map.Absorption.Any(value => value > 0)) is [_, ..] blind)
        {
            yield return $"The references of {blind} show no absorption in this band, so these gases cannot be seen.";
        }
        if (Found(Amount.Modelled) is [_, ..] modelled)
        {
            yield return $"Columns of {modelled} rest on modelled references, good to about 15 %. "
                + "Give measured ones with --library.";
        }
        if (Found(Amount.Approximate) is [_, ..] approximate)
        {
            yield return $"Columns of {approximate} rest on references that are not quantitative, and may be several times off.";
        }
        if (Found(Amount.Unknown) is [_, ..] unknown)
        {
            yield return $"There are no columns of {unknown}, because the references give no amount.";
        }
    }

    /// <summary>Statistics learn what lies behind a cloud from gas-free pixels like it, so there must be some.</summary>
    public static IEnumerable<string> CoveredBackgrounds(SubstanceMap[] maps, float[] contrastK)
    {
        const double LeastShareOfFrame = 0.1, MostCovered = 0.7, AlikeK = 5, AlikeShare = 0.3;
        int stride = contrastK.Length / 2048 | 1;
        int[] sample = [.. Enumerable.Range(0, contrastK.Length / stride).Select(index => index * stride)];
        foreach (var map in maps)
        {
            int[] inside = Array.FindAll(sample, pixel => map.Detected[pixel]);
            if (inside.Length > LeastShareOfFrame * sample.Length)
            {
                double typical = Statistics.Median(inside.Select(pixel => (double)contrastK[pixel]));
                double tolerance = Math.Max(AlikeK, AlikeShare * Math.Abs(typical));
                int[] alike = Array.FindAll(sample, pixel => Math.Abs(contrastK[pixel] - typical) < tolerance);
                if (alike.Count(pixel => map.Detected[pixel]) > MostCovered * alike.Length)
                {
                    yield return $"A cloud of {map.Substance} covers nearly all of one kind of background, so its columns may be "
                        + "far too low. Give a gas-free view with --background.";
                }
            }
        }
    }

    public static string Hidden(Substance substance) =>
        $"The lines of {substance.Name} show even where the scene is taken as background, so its maps may miss a cloud that "
        + "covers most of the view or all of the sky. Give a gas-free view with --background.";

    public static string FillsTheView(Substance substance) =>
        $"The view is filled with {substance.Name}, so all gases are found by per-pixel correlation, which is far less "
        + "sensitive than scene statistics. Give a gas-free view with --background.";
}
