using System.Globalization;
using FtirCube.Cubes.Metadata;
using FtirCube.Storage;

namespace FtirCube.Cubes.Vendors;

/// <summary>The Model 102 field spectrometer of Designs &amp; Prototypes (D&amp;P): a header, every scan, and a spectrum.</summary>
internal sealed class DesignsPrototypesFormat : IVendorFormat
{
    private const int HeaderBytes = 1224;

    // Offsets in the header.
    private const int Date = 12, LaserMicrometres = 616, DispersionConstant = 632, DispersionSlope = 640, DispersionIntercept = 648;
    private const int Detectors = 656, Samples = 660, Direction = 664, Scans = 692;
    private const int AmbientCelsius = 704, InstrumentCelsius = 712, WarmCelsius = 720, ColdCelsius = 728;

    public string Name => "D&P";

    public bool Recognizes(string path, ReadOnlySpan<byte> start) => start.StartsWith("D&P\0"u8);

    public OrderedDictionary<string, Func<VendorArray>> Parts(string path)
    {
        var file = VendorBytes.Read(path);
        var (scans, samples) = (file.Int32(Scans), file.Int32(Samples));
        long spectrumStart = HeaderBytes + 2L * scans * samples, spectrumBytes = file.Length - spectrumStart;

        // Other versions have other headers, and the sizes then do not add up.
        bool sizesAddUp = scans >= 0 && samples >= 0 && (spectrumBytes == 0 || (spectrumBytes >= 1024 && long.IsPow2(spectrumBytes)));
        if (!sizesAddUp || file.Int32(Detectors) != 1)
        {
            throw new BadInputException(
                path, $"this D&P file is truncated, or is not of a Model 102 with one detector and a header of {HeaderBytes} bytes.",
                "Copy it again, or describe its samples in an instrument profile.");
        }
        OrderedDictionary<string, Func<VendorArray>> parts = [];
        if (spectrumStart > HeaderBytes || spectrumBytes == 0)
        {
            parts[VendorArray.Interferogram] = () => Described(ReadInterferogram(file, new(scans, samples, 1, 1)), file);
        }
        if (spectrumBytes > 0)
        {
            parts[VendorArray.Spectrum] = () => Described(ReadSpectrum(file, spectrumStart, (int)spectrumBytes / 4), file);
        }
        return parts;
    }

    private static VendorArray ReadInterferogram(VendorBytes file, CubeShape shape)
    {
        const int BothWays = 2;
        var array = new VendorArray(SampleType.Int16, shape, new VendorTile(file.Path, HeaderBytes));
        if (file.Int32(Direction) != BothWays)
        {
            array.Warnings.Add(new(WarningCode.AttributeAssumed,
                $"its code {file.Int32(Direction)} for the scans' direction is unknown; assumed that they alternate."));
        }
        return array.With(Keys.OpdStep, StepCm(file)).With(Keys.Sweep, "alternating").With(Keys.WavenumberPolynomial, Dispersion(file));
    }

    private static VendorArray ReadSpectrum(VendorBytes file, long offset, int channels)
    {
        var array = new VendorArray(SampleType.Float32, new(1, channels, 1, 1), new VendorTile(file.Path, offset));
        double[] polynomial = Dispersion(file);
        double spacing = 1 / (2.0 * channels * StepCm(file));
        double True(int channel) => Enumerable.Reverse(polynomial).Aggregate((sum, term) => sum * channel * spacing + term);
        double[] wavenumbers = [.. Enumerable.Range(0, Math.Min(channels, CubeLimits.Samples)).Select(True)];
        return array.With(Keys.Quantity, "spectrum").With(Keys.Wavenumber, wavenumbers);
    }

    /// <summary>A thermometer that was not read gives -100.</summary>
    private static VendorArray Described(VendorArray array, VendorBytes file)
    {
        double? Celsius(int offset) => file.Double(offset) is > -99 and var reading ? reading : null;
        double? blackbody = (Celsius(WarmCelsius), Celsius(ColdCelsius), Path.GetExtension(file.Path).ToUpperInvariant()) switch
        {
            (_, _, ".SAM" or ".DWR") => null,
            (var warm, _, ".WBB") => warm,
            (_, var cold, ".CBB") => cold,
            var (warm, cold, _) => warm is null || cold is null ? warm ?? cold : null,
        };
        if (file.Double(DispersionConstant) != 0)
        {
            array.Warnings.Add(new(WarningCode.AttributeIgnored,
                "its dispersion constant Xc is not 0, and is not applied. Check the wavenumbers against a known line."));
        }
        const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;
        bool hasDate = DateTimeOffset.TryParseExact(
            file.Text(Date, 28), "ddd MMM d HH:mm:ss yyyy", CultureInfo.InvariantCulture, Styles, out var date);
        return array
            .With(Keys.View, blackbody is null ? "scene" : "blackbody").With(Keys.BlackbodyCelsius, blackbody)
            .With(Keys.AmbientCelsius, Celsius(AmbientCelsius)).With(Keys.InstrumentCelsius, Celsius(InstrumentCelsius))
            .With(Keys.Band, [700.0, 1350.0])
            .WithTime(hasDate ? date.ToUnixTimeSeconds() : null);
    }

    private static double StepCm(VendorBytes file) => file.Double(LaserMicrometres) / 1e4;

    /// <summary>
    /// The path difference is made in a prism, so true = v + 10^(Xm v + Xb). With the usual constants, these terms of its series
    /// are within 0.001 cm-1 up to the Nyquist limit.
    /// </summary>
    private static double[] Dispersion(VendorBytes file)
    {
        var (slope, intercept) = (file.Double(DispersionSlope), file.Double(DispersionIntercept));
        double[] terms = new double[14];
        terms[0] = (slope, intercept) == (0, 0) ? 0 : Math.Pow(10, intercept);
        for (int power = 1; power < terms.Length; power++)
        {
            terms[power] = terms[power - 1] * Math.Log(10) * slope / power;
        }
        terms[1]++;
        return terms;
    }
}
