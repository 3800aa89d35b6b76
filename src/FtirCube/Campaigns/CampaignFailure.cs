namespace FtirCube.Campaigns;

/// <summary>A cube that a campaign could not use.</summary>
public sealed record CampaignFailure
{
    internal CampaignFailure(string cube, string cause) => (Cube, Cause) = (cube, cause);

    /// <summary>Its path in the input folder. For a calibration that failed, its views.</summary>
    public string Cube { get; }

    /// <summary>The message that says why.</summary>
    public string Cause { get; }
}
