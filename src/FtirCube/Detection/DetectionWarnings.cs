using FtirCube.Substances;
using FtirCube.Text;

namespace FtirCube.Detection;

/// <summary>What users must know to read the maps rightly.</summary>
internal static class DetectionWarnings
{
    // An opaque band is good to about this much.
    private const double DoubtfulAirK = 2;

    public static IEnumerable<Warning> For(SceneConditions conditions, Backgrounds backgrounds, SubstanceMap[] maps, bool anyPixel)
    {
        var (air, substances) = (conditions.Air, Array.ConvertAll(conditions.Gases, gas => gas.Substance));
        if (!anyPixel)
        {
            yield return new(WarningCode.NoUsablePixel, "No pixel is usable, so the maps are empty. The quality map says why.");
        }
        else if (air.IsAssumed && !conditions.IsTransmission)
        {
            yield return new(WarningCode.AirTemperatureAssumed,
                FormattableString.Invariant($"The air's temperature is unknown, so {air.Kelvin} K is assumed. ")
                + "No columns are given, and a gas is missed where the background lies between that and the true temperature. "
                + $"Give {OptionName.AirTemperature}, or ambient_temperature_k in the cube.");
        }
        if (Math.Abs(air.MeasuredK - air.Kelvin ?? 0) > DoubtfulAirK)
        {
            yield return new(WarningCode.AirTemperatureDoubtful,
                FormattableString.Invariant(
                    $"The air is stated to be at {air.Kelvin:0.0} K, but its opaque bands show {air.MeasuredK:0.0} K. ")
                + "The columns' uncertainty allows for the difference. Check the thermometer and the calibration.");
        }

        foreach (int gas in backgrounds.WideClouds.Select(cloud => cloud.Gas).Distinct())
        {
            yield return new(WarningCode.CloudFillsView,
                $"A cloud of {substances[gas].Name} covers nearly all of the view or of its sky. Its columns there rest on "
                + $"the shape of its spectrum alone, and are less certain. Give a gas-free view with {OptionName.Background}.");
        }

        string Names(Func<Substance, SubstanceMap, bool> concerned) =>
            Listing.Of(substances.Zip(maps).Where(gas => concerned(gas.First, gas.Second)).Select(gas => gas.First.Name));
        string Found(Amount amount) => Names((substance, map) => substance.Amount == amount && map.Detected.Contains(true));

        if (Names((_, map) => !map.Absorption.Any(value => value > 0)) is [_, ..] blind)
        {
            yield return new(WarningCode.NoAbsorptionInBand,
                $"The references of {blind} show no absorption in this band, so these gases cannot be seen.");
        }
        if (Names((_, map) => map.Notes.Any(note => note.Temperature.Source == GasTemperatureSource.Unknown)) is [_, ..] warm)
        {
            yield return new(WarningCode.GasTemperatureUnknown,
                $"Clouds of {warm} are not at the air's temperature, and the spectra do not tell theirs. So they have no columns "
                + $"and no mass. Give {OptionName.GasTemperature}.");
        }

        bool IsThick(SubstanceMap map) =>
            map.Absorption.Max() is var peak && map.Column.Where((_, pixel) => map.Detected[pixel]).Any(column => column * peak > 1);
        if (conditions.IsTransmission && Names((_, map) => IsThick(map)) is [_, ..] thick)
        {
            yield return new(WarningCode.ThickCloud,
                $"Clouds of {thick} absorb most of the light in their bands. If the gas is hot, its own glow and its wider bands "
                + $"make these columns too low, by more than their uncertainty. Choose a weaker band of the gas with {OptionName.Band}.");
        }

        if (Found(Amount.Modelled) is [_, ..] modelled)
        {
            yield return new(WarningCode.ModelledReference,
                $"Columns of {modelled} rest on modelled references, good to about 15 %. "
                + $"Give measured ones with {OptionName.Library}.");
        }
        if (Found(Amount.Approximate) is [_, ..] approximate)
        {
            yield return new(WarningCode.ApproximateReference,
                $"Columns of {approximate} rest on references that are not quantitative, and may be several times off.");
        }
        if (Found(Amount.Unknown) is [_, ..] unknown)
        {
            yield return new(WarningCode.NoAmount, $"There are no columns of {unknown}, because the references give no amount.");
        }
    }
}
