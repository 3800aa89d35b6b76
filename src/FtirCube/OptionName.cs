using System.Reflection;

namespace FtirCube;

/// <summary>An option as messages name it: by the library's member, unless the caller has a spelling of its own.</summary>
/// <param name="Setting">As a <see cref="Provenance"/> records it, perhaps with a value.</param>
internal sealed record OptionName(string Setting, string Member)
{
    public static readonly OptionName
        AirTemperature = new("air-temperature", "DetectionOptions.AirTemperatureK"),
        Apodization = new("apodization", "SpectralOptions.Apodization"),
        Background = new("background", "the argument `background`"),
        Band = new("band", "SpectralOptions.BandPerCm"),
        Calibration = new("calibration", "the argument `calibration`"),
        CalibrationPaths = new("calibration", "CampaignOptions.CalibrationPaths"),
        ComplexMethod = new("method complex", "CalibrationMethod.Complex"),
        Device = new("device", "ComputeOptions.Device"),
        Distance = new("distance", "ProcessingOptions.DistanceM"),
        DistanceUncertainty = new("distance-uncertainty", "FluxOptions.DistanceUncertaintyM"),
        FftLength = new("fft-length", "SpectralOptions.FftLength"),
        FluxDistance = new("distance", "FluxOptions.DistanceM"),
        GasTemperature = new("gas-temperature", "DetectionOptions.GasTemperatureK"),
        Instrument = new("instrument", "ReadingOptions.InstrumentProfilePath"),
        Library = new("library", "SubstanceLibrary.Load"),
        LineShape = new("line-shape", "SpectralOptions.LineShapePath"),
        LineShapeMaxGain = new("line-shape-max-gain", "SpectralOptions.LineShapeMaxGain"),
        MaxOpd = new("max-opd", "SpectralOptions.MaxOpdCm"),
        Memory = new("memory", "ComputeOptions.MemoryBytes"),
        Method = new("method", "CampaignOptions.CalibrationMethod"),
        Phase = new("phase", "PhaseOptions.Method"),
        PhaseDegree = new("phase-degree", "PhaseOptions.Degree"),
        PhaseOpd = new("phase-opd", "PhaseOptions.MertzOpdCm"),
        PhotoArea = new("photo-area", "the argument `area`"),
        PixelAngle = new("pixel-angle", "FluxOptions.PixelAngleMrad"),
        RadianceUnit = new("radiance-unit", "ReadingOptions.RadianceUnit"),
        RealMethod = new("method real", "CalibrationMethod.Real"),
        SaveRadiance = new("radiance", "ProcessingOptions.SaveRadiance"),
        Skip = new("skip", "SpectralOptions.Skip"),
        SkipMotion = new("skip motion", "OptionalCorrections.Motion in SpectralOptions.Skip"),
        SkipFrames = new("skip frames", "OptionalCorrections.Frames in SpectralOptions.Skip"),
        Smoothing = new("smooth", "CalibrationOptions.SmoothingPerCm"),
        Substances = new("substances", "SubstanceLibrary.Select"),
        Transmission = new("transmission", "ProcessingOptions.Transmission"),
        Wind = new("wind", "FluxOptions.WindMPerS"),
        WindUncertainty = new("wind-uncertainty", "FluxOptions.WindUncertaintyMPerS");

    // Like a culture, it follows the work from thread to thread.
    private static readonly AsyncLocal<Func<string, string>?> CallersSpelling = new();

    public static IEnumerable<OptionName> All =>
        typeof(OptionName).GetFields(BindingFlags.Public | BindingFlags.Static).Select(option => (OptionName)option.GetValue(null)!);

    public static implicit operator string(OptionName option) => option.ToString();

    /// <summary>Runs work whose messages, also those that go into files, name each option as <paramref name="spell"/> does.</summary>
    /// <param name="spell">Takes a <see cref="Setting"/>.</param>
    public static T Spelling<T>(Func<string, string> spell, Func<T> work)
    {
        var before = CallersSpelling.Value;
        CallersSpelling.Value = spell;
        try
        {
            return work();
        }
        finally
        {
            CallersSpelling.Value = before;
        }
    }

    public override string ToString() => CallersSpelling.Value?.Invoke(Setting) ?? Member;
}
