using FtirCube.Cubes.Profiles;

namespace FtirCube.Cubes;

/// <summary>What the user adds to a cube's file. One serves many cubes, on many threads.</summary>
public sealed record ReadingOptions
{
    /// <summary>An instrument profile's file, or the name of a built-in one. It is read at once.</summary>
    /// <exception cref="BadInputException">The profile cannot be used.</exception>
    public string? InstrumentProfilePath { get; init => (field, Profile) = (value, value is null ? null : InstrumentProfile.Load(value)); }

    /// <summary>For spectra whose file names no unit, or one that is unknown or impossible: microflick and the like.</summary>
    public string? RadianceUnit { get; init; }

    /// <summary>A file of pixels that must not be used, besides those that the cube names itself.</summary>
    public string? MaskPath { get; init; }

    internal InstrumentProfile? Profile { get; init; }

    /// <summary>Whether spectra of no known unit open as uncalibrated, with a warning, instead of being refused.</summary>
    internal bool UnitIsOptional { get; init; }

    /// <summary>The private memory for decompressed chunks. What does not fit goes to a temporary file.</summary>
    internal long MemoryBytes { get; init; } = Cube.DefaultMemoryBytes;
}
