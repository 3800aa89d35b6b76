namespace FtirCube.Flux;

/// <summary>What turns plumes into rates. Uncertainties are one standard deviation.</summary>
public sealed record FluxOptions
{
    /// <summary>An anemometer rarely stands where the plume is, and a plume has depth.</summary>
    internal const double UsualWindShare = 0.2, UsualDistanceShare = 0.05;

    /// <summary>The distance to the plumes. Null: the one that each result was processed with.</summary>
    public double? DistanceM { get; init; }

    /// <summary>Null: 5 % of the distance.</summary>
    public double? DistanceUncertaintyM { get; init; }

    /// <summary>The speed of the gas across the view. Null: from its motion between scenes.</summary>
    public double? WindMPerS { get; init; }

    /// <summary>Null: 20 % of the wind.</summary>
    public double? WindUncertaintyMPerS { get; init; }

    /// <summary>What a pixel spans in the scene. Null: as each result has it.</summary>
    public double? PixelAngleMrad { get; init; }

    internal void Validate()
    {
        (OptionName Name, double? Value, bool MayBeZero)[] all =
        [
            (OptionName.FluxDistance, DistanceM, false), (OptionName.DistanceUncertainty, DistanceUncertaintyM, true),
            (OptionName.Wind, WindMPerS, false), (OptionName.WindUncertainty, WindUncertaintyMPerS, true),
            (OptionName.PixelAngle, PixelAngleMrad, false),
        ];
        foreach (var (name, value, mayBeZero) in all)
        {
            if (value is { } number && !(double.IsFinite(number) && (number > 0 || (number == 0 && mayBeZero))))
            {
                throw new BadInputException(name, $"it cannot be {Names.Of(number)}.", "Give a positive number.");
            }
        }
        if (WindMPerS is null && WindUncertaintyMPerS is not null)
        {
            throw new BadInputException(OptionName.WindUncertainty, $"it needs {OptionName.Wind}.", "Add that, or leave this out.");
        }
    }

    /// <summary>Those that were given, by the names of the options.</summary>
    internal Dictionary<string, string> Settings()
    {
        (string Name, double? Value)[] all =
        [
            ("distance", DistanceM), ("distance-uncertainty", DistanceUncertaintyM), ("wind", WindMPerS),
            ("wind-uncertainty", WindUncertaintyMPerS), ("pixel-angle", PixelAngleMrad),
        ];
        return all.Where(given => given.Value is not null).ToDictionary(given => given.Name, given => Names.Of(given.Value!.Value));
    }
}
