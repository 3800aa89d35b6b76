using FtirCube.Cubes.Metadata;

namespace FtirCube.Cubes.Channels;

/// <summary>The positions of a spectrum's channels as its file gives them: wavenumbers or wavelengths, in any order.</summary>
internal sealed class SpectralAxis
{
    /// <summary>From 200 nm to 0.2 mm. An axis whose end lies outside has the wrong unit.</summary>
    private const double LeastPerCm = 50, MostPerCm = 50_000;

    private const string Remedy = $"Give {Keys.AxisUnits} (in ENVI: wavelength units) as cm-1, um or nm, in the file or in a profile.";

    private static readonly Unit PerCm = new("cm-1", 1, IsWavelength: false), Micrometres = new("um", 1e4, IsWavelength: true);
    private static readonly Unit Nanometres = new("nm", 1e7, IsWavelength: true);

    private readonly double[] positions;
    private readonly Unit unit;

    public SpectralAxis(CubeSettings settings, int channels)
    {
        var stated = Find(settings);
        positions = stated.Numbers();
        if (positions.Length != channels)
        {
            throw CubeSettings.NeedsProfile(
                settings.Path, $"it has {channels} channels, but {positions.Length} values of {stated.Key}.",
                "Correct those, or its axes.");
        }
        string? name = settings.Find(Keys.AxisUnits)?.Text() ?? stated.Value.Units;
        unit = name?.Trim().ToUpperInvariant() is null or "" or "UNKNOWN" ? stated.Key == Keys.Wavenumber ? PerCm : Guess(settings)
            : UnitOf(name) ?? throw new BadInputException(settings.Path, $"its spectral axis is in the unknown unit '{name}'.", Remedy);
        Wavenumbers = Array.ConvertAll(positions, unit.ToWavenumber);
        if (Wavenumbers.Where(double.IsFinite).DefaultIfEmpty().Max() is not (>= LeastPerCm and <= MostPerCm))
        {
            throw new BadInputException(settings.Path, $"its spectral axis runs {Extent} {unit.Name}, which is not infrared.", Remedy);
        }
    }

    /// <summary>In cm-1 and in the stored order. A file may hold some that are not positive or not finite.</summary>
    public double[] Wavenumbers { get; }

    private string Extent => FormattableString.Invariant($"from {positions[0]:G6} to {positions[^1]:G6}");

    public static StatedValue Find(CubeSettings settings) => settings.Find(Keys.Wavenumber, Keys.Wavelength)
        ?? throw CubeSettings.NeedsProfile(
            settings.Path, "it holds spectra, but no wavenumber or wavelength for their channels.",
            "Add a dataset /wavenumber with its units, or name one in an instrument profile.");

    public static Unit? UnitOf(string? name) => UnitText.Compact(name ?? "").Trim('(', ')') switch
    {
        "cm-1" or "/cm" or "percm" or "wavenumber" => PerCm,
        "m-1" => new("m-1", 0.01, IsWavelength: false),
        "um" => Micrometres,
        "nm" => Nanometres,
        "mm" => new("mm", 10, IsWavelength: true),
        "m" => new("m", 0.01, IsWavelength: true),
        _ => null,
    };

    /// <summary>A channel's width in cm-1, from one in the axis's unit, or in its own if it has one.</summary>
    public double WidthPerCm(int channel, double width, string? ownUnit) => (UnitOf(ownUnit) ?? unit) is var of && of.IsWavelength
        ? width * Wavenumbers[channel] * Wavenumbers[channel] / of.Factor
        : width * of.Factor;

    /// <summary>ENVI calls every axis a wavelength. Mostly only one unit puts its middle between 2.5 and 25 um.</summary>
    private Unit Guess(CubeSettings settings)
    {
        double middle = Statistics.Median(positions);
        if (Array.FindAll([PerCm, Micrometres, Nanometres], each => each.ToWavenumber(middle) is >= 400 and <= 4000) is not [var only])
        {
            throw new BadInputException(settings.Path, $"its spectral axis runs {Extent}, and has no unit.", Remedy);
        }
        settings.Warn(WarningCode.UnitAssumed, $"its spectral axis runs {Extent}, and has no unit; assumed {only.Name}.");
        return only;
    }

    /// <param name="Factor">Over a wavelength, or times a wavenumber, it gives cm-1.</param>
    internal sealed record Unit(string Name, double Factor, bool IsWavelength)
    {
        public double ToWavenumber(double position) => IsWavelength ? Factor / position : Factor * position;
    }
}
