using System.CommandLine;
using FtirCube.Flux;
using static System.FormattableString;

namespace FtirCube.Cli.Options;

/// <summary>The options that turn plumes into rates, besides the distance.</summary>
internal sealed class FluxOptionSet
{
    private readonly Option<double?> wind = SharedOptions.Measure(
        "--wind", "M_PER_S", "The speed of the gas across the view. Default: from its motion between scenes.");

    private readonly Option<double?> windUncertainty = SharedOptions.Measure(
        "--wind-uncertainty", "M_PER_S", Invariant($"One sigma. Default: {100 * FluxOptions.UsualWindShare:0} % of the wind."));

    private readonly Option<double?> distanceUncertainty = SharedOptions.Measure(
        "--distance-uncertainty", "M",
        Invariant($"One sigma, for rates. Default: {100 * FluxOptions.UsualDistanceShare:0} % of the distance."));

    public FluxOptionSet(Command command) => Array.ForEach([wind, windUncertainty, distanceUncertainty], command.Add);

    public FluxOptions Read(ParseResult parsed) => new()
    {
        WindMPerS = parsed.GetValue(wind),
        WindUncertaintyMPerS = parsed.GetValue(windUncertainty),
        DistanceUncertaintyM = parsed.GetValue(distanceUncertainty),
    };
}
