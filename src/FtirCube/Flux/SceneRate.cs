namespace FtirCube.Flux;

/// <summary>A plume's rate in one scene.</summary>
public sealed class SceneRate
{
    private readonly PlumeSighting sighting;

    internal SceneRate(PlumeSighting sighting) => this.sighting = sighting;

    /// <summary>The result's path or, in a campaign, the name of its folder.</summary>
    public string Scene => sighting.Scene.Name;

    /// <summary>When the scene was recorded. Null if the cube does not say.</summary>
    public DateTimeOffset? Time => sighting.Scene.Time;

    /// <summary>Null if this scene gives none.</summary>
    public double? RateKgPerH => sighting.Rate?.KgPerH;

    /// <summary>One standard deviation of <see cref="RateKgPerH"/>.</summary>
    public double? RateUncertaintyKgPerH => sighting.Rate?.UncertaintyKgPerH;
}
