namespace FtirCube.Cubes.Metadata;

/// <summary>Turns a cube's settings, in all the forms that they may take, into <see cref="CubeAttributes"/>.</summary>
internal sealed class AttributeReader(CubeSettings settings, CubeShape shape)
{
    private const double KelvinAtZeroCelsius = 273.15;

    private readonly PixelWindow window = new(shape, settings.Find(Keys.Origin));

    public CubeAttributes Read()
    {
        var attributes = new CubeAttributes
        {
            OpdStepCm = OpdStepCm(),
            ZpdIndex = Number(Keys.ZpdIndex),
            Sweep = (Sweep)(settings.Find(Keys.Sweep)?.OneOf("forward", "backward", "alternating") ?? 0),
            IsBlackbody = settings.Find(Keys.View)?.OneOf("scene", "blackbody") == 1,
            BlackbodyTemperatureK = Kelvin(Keys.BlackbodyKelvin, Keys.BlackbodyCelsius),
            BlackbodyEmissivity = settings.Find(Keys.BlackbodyEmissivity)?.Number() ?? 1,
            AmbientTemperatureK = Kelvin(Keys.AmbientKelvin, Keys.AmbientCelsius),
            InstrumentTemperatureK = Kelvin(Keys.InstrumentKelvin, Keys.InstrumentCelsius),
            Time = settings.Find(Keys.Time)?.Time(),
            BandPerCm = settings.Find(Keys.Band)?.Pair() is var (one, other)
                ? (Math.Min(one, other), Math.Max(one, other))
                : null,
            FocalLengthMm = Number(Keys.FocalLength),
            PixelPitchMm = Number(Keys.PixelPitch),
            OpticalAxis = OpticalAxis(),
            WavenumberPolynomial = settings.Find(Keys.WavenumberPolynomial)?.Numbers(),
            Nonlinearity = settings.Find(Keys.Nonlinearity) is { } nonlinearity ? window.OneOrMap(nonlinearity) : null,
            SaturationCounts = Number(Keys.Saturation),
            BadPixels = settings.Find(Keys.BadPixels) is { } badPixels ? window.Mask(badPixels) : null,
        };
        AttributeRules.Check(settings.Path, attributes, shape);
        return attributes;
    }

    /// <summary>NaN is how many recorders say that they do not know.</summary>
    private double? Number(string key) => settings.Find(key)?.Number() is { } number && !double.IsNaN(number) ? number : null;

    private double OpdStepCm()
    {
        const double NanometresPerCm = 1e7;
        var step = settings.Require(Keys.OpdStep, Keys.LaserWavelength);
        return step.Key == Keys.OpdStep
            ? step.Number()
            : step.Number() * settings.Require(Keys.FringesPerSample).Number() / NanometresPerCm;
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
    private double? Kelvin(string kelvinKey, string celsiusKey)
    {
        if (settings.Find(kelvinKey, celsiusKey) is not { } setting || setting.Number() is var value && double.IsNaN(value))
        {
            return null;
        }
        if (setting.Key == celsiusKey)
        {
            return value + KelvinAtZeroCelsius;
        }
        if (value > 150)
        {
            return value;
        }
        string stated = FormattableString.Invariant($"{kelvinKey} is {value}");
        if (value is < 76 or >= 80 || kelvinKey == Keys.AmbientKelvin)
        {
            throw new BadInputException(
                setting.File, $"{stated}, which looks like Celsius, not kelvin.",
                $"Add 273.15, or give it as {celsiusKey}; that name also serves for what really is so cold.");
        }
        settings.Warnings.Add($"{settings.Path}: {stated}, which is taken as kelvin: liquid nitrogen.");
        return value;
    }
}
