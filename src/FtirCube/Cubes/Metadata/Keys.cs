namespace FtirCube.Cubes.Metadata;

/// <summary>The names of a cube's attributes, which are also the keys of an instrument profile.</summary>
internal static class Keys
{
    public const string OpdStep = "opd_step_cm";
    public const string LaserWavelength = "laser_wavelength_nm";
    public const string FringesPerSample = "fringes_per_sample";
    public const string ZpdIndex = "zpd_index";
    public const string Sweep = "sweep";
    public const string View = "view";
    public const string BlackbodyKelvin = "blackbody_temperature_k";
    public const string BlackbodyCelsius = "blackbody_temperature_c";
    public const string BlackbodyEmissivity = "blackbody_emissivity";
    public const string AmbientKelvin = "ambient_temperature_k";
    public const string AmbientCelsius = "ambient_temperature_c";
    public const string InstrumentKelvin = "instrument_temperature_k";
    public const string InstrumentCelsius = "instrument_temperature_c";
    public const string Time = "time";
    public const string Band = "band_per_cm";
    public const string FocalLength = "focal_length_mm";
    public const string PixelPitch = "pixel_pitch_mm";
    public const string OpticalAxis = "optical_axis_yx";
    public const string Origin = "origin_yx";
    public const string WavenumberPolynomial = "wavenumber_polynomial";
    public const string Nonlinearity = "nonlinearity";
    public const string Saturation = "saturation_counts";
    public const string BadPixels = "bad_pixels";

    // Where the samples are, and how they are stored.
    public const string Dataset = "dataset";
    public const string Axes = "axes";
    public const string Interleave = "interleave";
    public const string FileExtension = "file_extension";
    public const string SampleType = "sample_type";
    public const string ByteOrder = "byte_order";
    public const string HeaderBytes = "header_bytes";
    public const string Scans = "scans";
    public const string Samples = "samples_per_scan";
    public const string Height = "height";
    public const string Width = "width";

    /// <summary>Those whose value is a list of numbers.</summary>
    public static string[] Lists { get; } = [Band, OpticalAxis, Origin, WavenumberPolynomial, BadPixels];

    public static string[] All { get; } =
    [
        OpdStep, LaserWavelength, FringesPerSample, ZpdIndex, Sweep, View, BlackbodyKelvin, BlackbodyCelsius, BlackbodyEmissivity,
        AmbientKelvin, AmbientCelsius, InstrumentKelvin, InstrumentCelsius, Time, Band, FocalLength, PixelPitch, OpticalAxis,
        Origin, WavenumberPolynomial, Nonlinearity, Saturation, BadPixels,
        Dataset, Axes, Interleave, FileExtension, SampleType, ByteOrder, HeaderBytes, Scans, Samples, Height, Width,
    ];
}
