namespace FtirCube.Detection;

/// <summary>Where a cloud's temperature comes from. Its columns and mass rest on it.</summary>
public enum GasTemperatureSource
{
    /// <summary>It is assumed to be the air's, and the spectra do not contradict that.</summary>
    Air,

    /// <summary>The user gave it.</summary>
    Given,

    /// <summary>The spectra show it.</summary>
    Fitted,

    /// <summary>The spectra show that it is not the air's, but not what it is. The cloud has no columns and no mass.</summary>
    Unknown,
}
