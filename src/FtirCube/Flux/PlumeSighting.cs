using System.Numerics;
using FtirCube.Results;

namespace FtirCube.Flux;

/// <summary>A rate, and the parts of its uncertainty as shares of it. Each is one standard deviation.</summary>
/// <param name="Columns">The references, the temperatures and the noise.</param>
/// <param name="Scatter">Among the cross-sections, which gusts and eddies make.</param>
internal sealed record LeakRate(double KgPerH, double SpeedMPerS, double Columns, double Speed, double Distance, double Scatter)
{
    public (string Name, double Share)[] Parts => [("columns", Columns), ("speed", Speed), ("distance", Distance), ("scatter", Scatter)];

    public double Share => Math.Sqrt(Parts.Sum(part => part.Share * part.Share));

    public double UncertaintyKgPerH => Share * KgPerH;
}

/// <summary>Why a plume has no rate, and what to do about it.</summary>
/// <param name="NeedsWind">Whether only the speed is lacking.</param>
internal sealed record NoRate(string Reason, bool NeedsWind = false);

/// <summary>A scene as plumes are followed through it.</summary>
/// <param name="Name">Its folder or file.</param>
/// <param name="View">Scenes that look the same way have the same number.</param>
internal sealed record PlumeScene(string Name, int View, DateTimeOffset? Time, Frame Frame, double? DistanceM);

/// <summary>What one scene shows of a plume. Places are (x, y) in the image. It has a rate, or else an obstacle.</summary>
/// <param name="Clouds">Their numbers in the scene's table.</param>
/// <param name="FollowsOn">Whether the scene before it, of the same view, showed the plume too.</param>
/// <param name="Heading">Of unit length; zero for a round cloud.</param>
internal sealed record PlumeSighting(PlumeScene Scene, int[] Clouds, bool FollowsOn, Vector2 Source, bool IsSourceInView, Vector2 Heading)
{
    public LeakRate? Rate { get; init; }

    public NoRate? Obstacle { get; init; }

    public int Sections { get; init; }

    public int SectionsLeftOut { get; init; }

    /// <summary>How long the gas takes to pass the cross-sections. Scenes that are closer in time measure partly the same gas.</summary>
    public double PassageS { get; init; }
}
