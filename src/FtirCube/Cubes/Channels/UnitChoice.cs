using FtirCube.Cubes.Metadata;

namespace FtirCube.Cubes.Channels;

/// <summary>Settles the unit of a cube of spectra, from its file, the user's option, and the values themselves.</summary>
/// <param name="typical">A typical spectrum as it is stored, by ascending wavenumber.</param>
internal sealed class UnitChoice(CubeSettings settings, ReadingOptions options, (double Wavenumber, double Value)[] typical)
{
    private const string Choices = $"{SpectralUnit.Examples}; for uncalibrated spectra counts, transmittance or absorbance";

    private readonly StatedValue? stated = settings.Find(Keys.Units);

    private UnitCheck Check => field ??= new(typical, isTemperature: Own?.Quantity == StoredQuantity.BrightnessTemperature);

    private SpectralUnit? Own => field ??= OwnUnit();

    public SpectralUnit Choose()
    {
        var given = options.RadianceUnit is not { } name ? null
            : SpectralUnit.Parse(name) ?? throw new BadInputException(
                OptionName.RadianceUnit, $"'{name}' is unknown.", $"Give a unit such as {Choices}.");
        var own = Own;
        if (own is not null && (given is null || !Check.IsImpossible(own)))
        {
            if (given is not null && own.IsCalibrated && !IsSame(own, given))
            {
                settings.Warn(WarningCode.UnitDoubtful,
                    $"it names its own unit, {own.Name}, so {OptionName.RadianceUnit} {given.Name} is not used for it.");
            }

            // A profile is the way to insist, for a scene that really is so hot or so cold.
            return Checked(own, isTrusted: settings.IsOurOutput || (stated is not null && stated.File == options.Profile?.Name));
        }
        if (given is not null && own is not null && !IsSame(own, given))
        {
            settings.Warn(WarningCode.UnitDoubtful, $"its own unit, {own.Name}, gives {Check.Describe(own)}; took {given.Name}.");
        }
        return given is null ? Unknown() : Checked(given, isTrusted: false);
    }

    private static bool IsSame(SpectralUnit one, SpectralUnit other) =>
        one with { Name = other.Name, Factor = other.Factor } == other && Math.Abs(one.Factor / other.Factor - 1) < 1e-9;

    /// <summary>What <c>units</c> says, or else what the quantity's name implies. Radiance implies none.</summary>
    private SpectralUnit? OwnUnit()
    {
        string name = stated?.Value.ToString().Trim() ?? "";
        string? quantity = settings.Find(Keys.Quantity) is { } named ? CubeFile.SpectraNames[named.OneOf(CubeFile.SpectraNames)] : null;
        return SpectralUnit.Parse(name) switch
        {
            { Quantity: StoredQuantity.Transmittance, Factor: 1 } => Transmittance(name),
            { } unit => unit,
            _ => quantity switch
            {
                "spectrum" => new(name, StoredQuantity.Signal),
                "transmittance" => Transmittance(name),
                "absorbance" => new(name, StoredQuantity.Absorbance),
                "brightness_temperature" when name.Length == 0 => SpectralUnit.Parse("K"),
                _ => null,
            },
        };
    }

    private SpectralUnit Transmittance(string name)
    {
        bool saysPercent = name is "%" or "percent", looksIt = Statistics.Median(typical.Select(channel => channel.Value)) > 5;
        if (looksIt && !saysPercent && !settings.IsOurOutput)
        {
            settings.Warn(WarningCode.UnitAssumed, "its transmittance is far above 1; assumed percent.");
        }
        return new(name, StoredQuantity.Transmittance, saysPercent || (looksIt && !settings.IsOurOutput) ? 0.01 : 1);
    }

    private SpectralUnit Checked(SpectralUnit unit, bool isTrusted)
    {
        if (!isTrusted && Check.IsImpossible(unit))
        {
            throw new BadInputException(
                settings.Path, $"in {unit.Name} its spectra have {Check.Describe(unit)}, which cannot be right.{Check.Advice()}",
                $"Give the right unit with {OptionName.RadianceUnit}. If the scene really is like that, "
                + $"give {Keys.Units} in an instrument profile.");
        }
        if (!settings.IsOurOutput && Check.IsOdd(unit))
        {
            settings.Warn(WarningCode.UnitDoubtful,
                $"in {unit.Name} its spectra have {Check.Describe(unit)}. Is that the right unit?{Check.Advice()}");
        }
        return unit;
    }

    private SpectralUnit Unknown()
    {
        string cause = stated is null
            ? "the file names no unit for its spectra."
            : $"the unit of its spectra, '{stated.Value}', is unknown.";
        var refusal =
            new BadInputException(settings.Path, cause + Check.Advice(), $"Give one with {OptionName.RadianceUnit}, such as {Choices}.");
        settings.Warnings.Add(new(WarningCode.UnitDoubtful, options.UnitIsOptional ? refusal.Message : throw refusal));
        return new("", StoredQuantity.Signal);
    }
}
