namespace FtirCube.Cubes.Metadata;

/// <summary>Turns a cube's settings, in all the forms that they may take, into <see cref="CubeAttributes"/>.</summary>
internal sealed class AttributeReader(CubeSettings settings, CubeShape shape)
{
    private const double KelvinAtZeroCelsius = 273.15;

    private readonly PixelWindow window = new(shape, settings.Find(Keys.Origin));

    public static Sweep ReadSweep(CubeSettings settings) =>
        (Sweep)(settings.Find(Keys.Sweep)?.OneOf("forward", "backward", "alternating") ?? 0);

    public CubeAttributes ReadForInterferograms()
    {
        var attributes = ReadScene(OpdStepCm()) with
        {
            ZpdIndex = Number(Keys.ZpdIndex),
            Sweep = ReadSweep(settings),
            WavenumberPolynomial = settings.Find(Keys.WavenumberPolynomial)?.Numbers(),
            Nonlinearity = settings.Find(Keys.Nonlinearity) is { } nonlinearity ? window.OneOrMap(nonlinearity) : null,
            SaturationCounts = Number(Keys.Saturation),
        };
        AttributeRules.Check(settings.Path, attributes, shape);
        return attributes;
    }

    /// <param name="quality">See <see cref="Cube.StoredQuality"/>.</param>
    public CubeAttributes ReadForSpectra(ushort[]? quality)
    {
        var attributes = ReadScene(double.NaN);
        if (quality is not null && Array.Exists(quality, flags => (flags & 1) != 0))
        {
            bool[] isBad = [.. quality.Select((flags, pixel) => (flags & 1) != 0 || attributes.BadPixels?[pixel] == true)];
            attributes = attributes with { BadPixels = isBad };
        }
        AttributeRules.Check(settings.Path, attributes, shape, holdsSpectra: true);
        return attributes;
    }

    private CubeAttributes ReadScene(double opdStepCm) => new()
    {
        OpdStepCm = opdStepCm,
        IsBlackbody = settings.Find(Keys.View)?.OneOf("scene", "blackbody") == 1,
        BlackbodyTemperatureK = Kelvin(Keys.BlackbodyKelvin, Keys.BlackbodyCelsius, steadyK: 0.5),
        BlackbodyEmissivity = settings.Find(Keys.BlackbodyEmissivity)?.Number() ?? 1,
        AmbientTemperatureK = Kelvin(Keys.AmbientKelvin, Keys.AmbientCelsius, steadyK: 2),
        InstrumentTemperatureK = Kelvin(Keys.InstrumentKelvin, Keys.InstrumentCelsius, steadyK: 2),
        Time = settings.Find(Keys.Time) is { } time ? TimeText.Read(time, settings) : null,
        BandPerCm = settings.Find(Keys.Band)?.Pair() is var (one, other) ? (Math.Min(one, other), Math.Max(one, other)) : null,
        FocalLengthMm = Number(Keys.FocalLength),
        PixelPitchMm = Number(Keys.PixelPitch),
        PixelAngleMrad = Number(Keys.PixelAngle),
        OpticalAxis = OpticalAxis(),
        BadPixels = settings.Find(Keys.BadPixels) is { } badPixels ? window.Mask(badPixels) : null,
    };

    /// <summary>NaN is how many recorders say that they do not know.</summary>
    private double? Number(string key) => settings.Find(key)?.Number() is { } number && !double.IsNaN(number) ? number : null;

    /// <summary>Reference lasers lie between 250 and 2,500 nm, so a wavelength cannot pass for a wavenumber, nor the reverse.</summary>
    private double OpdStepCm()
    {
        const double NanometresPerCm = 1e7;
        var step = settings.Require(Keys.OpdStep, Keys.LaserWavelength, Keys.LaserWavenumber);
        if (step.Key == Keys.OpdStep)
        {
            return step.Number();
        }
        double laser = step.Number();
        string? fitting =
            laser is >= 250 and <= 2500 ? Keys.LaserWavelength : laser is >= 4000 and <= 40_000 ? Keys.LaserWavenumber : null;
        if (step.Key != fitting)
        {
            throw new BadInputException(
                step.File, $"{step.Key} is {step.Value}, which no reference laser has.",
                fitting is null ? "Helium-neon has 632.8 nm, or 15802.8 cm-1; scale converts other units." : $"Give it as {fitting}.");
        }
        var stated = settings.Require(Keys.FringesPerSample);
        double fringes = stated.Number() is >= 1.0 / 64 and <= 256 and var plausible
            ? plausible
            : throw stated.Wrong("the laser wavelengths from one sample to the next, such as 0.5 or 4");
        return step.Key == Keys.LaserWavelength ? laser * fringes / NanometresPerCm : fringes / laser;
    }

    private (double Y, double X)? OpticalAxis()
    {
        if (settings.Find(Keys.OpticalAxis)?.Pair() is var (y, x))
        {
            return (y - window.OriginY, x - window.OriginX);
        }
        return window.IsPart && Number(Keys.FocalLength) is not null
            ? throw new BadInputException(
                settings.Path, $"{Keys.Origin} makes this a window of a larger array, whose centre is unknown.",
                $"Give {Keys.OpticalAxis}.")
            : null;
    }

    /// <summary>Below 150 K only liquid nitrogen is common; any other such number is far more likely to be Celsius.</summary>
    private double? Kelvin(string kelvinKey, string celsiusKey, double steadyK)
    {
        if (settings.Find(kelvinKey, celsiusKey) is not { } stated || Mean(stated, steadyK) is var value && double.IsNaN(value))
        {
            return null;
        }
        if (stated.Key == celsiusKey)
        {
            return value + KelvinAtZeroCelsius;
        }
        if (value > 150)
        {
            return value;
        }
        string given = FormattableString.Invariant($"{kelvinKey} is {value}");
        if (value is < 76 or >= 80 || kelvinKey == Keys.AmbientKelvin)
        {
            throw new BadInputException(
                stated.File, $"{given}, which looks like Celsius, not kelvin.",
                $"Add 273.15, or give it as {celsiusKey}; that name also serves for what really is so cold.");
        }
        settings.Warn(WarningCode.AttributeAssumed, $"{given}, which is taken as kelvin: liquid nitrogen.");
        return value;
    }

    /// <summary>A temperature may be a log of readings. NaN if it has none.</summary>
    /// <param name="steadyK">The spread of a log that brings no warning.</param>
    private double Mean(StatedValue stated, double steadyK)
    {
        bool isOne = !stated.IsList || (stated.Value.Texts is [var text] && text.Trim().IndexOfAny([' ', '\n', ';']) < 0);
        double[] readings = Array.FindAll(isOne ? [stated.Number()] : stated.Numbers(), reading => !double.IsNaN(reading));
        if (readings.Length > 1 && readings.Max() - readings.Min() > steadyK)
        {
            settings.Warn(WarningCode.AttributeAssumed,
                FormattableString.Invariant(
                $"{stated.Key} is a log from {readings.Min():G5} to {readings.Max():G5}; took its mean, {readings.Average():G5}."));
        }
        return readings.Length == 0 ? double.NaN : readings.Average();
    }
}
