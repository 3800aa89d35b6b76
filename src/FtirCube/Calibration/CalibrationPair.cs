using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>The calibration of one scene: one alone, or two with the share of the later that the scene's time calls for.</summary>
internal sealed record CalibrationPair(
    RadiometricCalibration Earlier, RadiometricCalibration? Later, double LaterShare, IReadOnlyList<Warning> Warnings)
{
    private static readonly TimeSpan Old = TimeSpan.FromHours(1);

    public IEnumerable<RadiometricCalibration> Both => Later is null ? [Earlier] : [Earlier, Later];

    /// <summary>On which the scene is to be transformed.</summary>
    public SpectralGrid Grid => Earlier.Description.Grid;

    /// <summary>Refuses calibrations that do not match the scene or each other.</summary>
    public static CalibrationPair For(Cube scene, RadiometricCalibration first, RadiometricCalibration? second)
    {
        foreach (var calibration in second is null ? [first] : new[] { first, second })
        {
            calibration.Description.Instrument.Require(InstrumentMatch.Of(scene), scene.Name, $"the calibration {calibration.Name}");
        }
        var pair = second is null ? new CalibrationPair(first, null, 0, []) : Interpolated(scene, first, second);
        return pair with { Warnings = [.. pair.Warnings, .. pair.Caveats(scene)] };
    }

    /// <summary>Refuses a scan in a direction that was not calibrated.</summary>
    public void Require(Direction direction, Cube scene)
    {
        if (Both.FirstOrDefault(calibration => !calibration.Sweeps.ContainsKey(direction)) is { } lacking)
        {
            throw new BadInputException(
                scene.Name, $"it has {direction.Name()} scans, but the calibration {lacking.Name} has none.",
                "Calibrate with the same sweep as the scene.");
        }
    }

    private static CalibrationPair Interpolated(Cube scene, RadiometricCalibration first, RadiometricCalibration second)
    {
        RequireAlike(first, second);
        if (scene.Attributes.Time is not { } time || first.Description.Time is not { } start || second.Description.Time is not { } stop)
        {
            string name = scene.Attributes.Time is null ? scene.Name : (first.Description.Time is null ? first : second).Name;
            throw new BadInputException(name, "the attribute time is missing, so two calibrations cannot be interpolated.",
                "Add it, or give one calibration.");
        }
        if (start == stop)
        {
            throw new BadInputException(
                second.Name, $"it has the same time as {first.Name}, so the two cannot be interpolated.", "Give one calibration.");
        }
        double share = (time - start) / (stop - start);
        if (share is > 0 and < 1)
        {
            return start < stop ? new(first, second, share, []) : new(second, first, 1 - share, []);
        }
        var nearest = share <= 0 ? first : second;
        return new(nearest, null, 0, share is 0 or 1 ? []
            : [new(WarningCode.DriftNotInterpolated,
                $"{scene.Name} was not recorded between the two calibrations, so only {nearest.Name} is used.")]);
    }

    private static void RequireAlike(RadiometricCalibration first, RadiometricCalibration second)
    {
        SpectralGrid one = first.Description.Grid, other = second.Description.Grid;

        // A ZPD that wanders makes default windows differ a little, which a blackbody's smooth spectrum does not feel.
        bool windowsAgree = Math.Abs(one.Window.MaxOpdCm / other.Window.MaxOpdCm - 1) <= 0.1
            && (one.ShortSideSamples is null) == (other.ShortSideSamples is null);
        string? difference = first.Description.Method != second.Description.Method || first.PhaseTerms != second.PhaseTerms ? "method"
            : first.Description.IsSplit != second.Description.IsSplit ? "number of sweeps in a record"
            : !one.Wavenumbers.AsSpan().SequenceEqual(other.Wavenumbers) ? "band or FFT length"
            : one.Window.Apodization != other.Window.Apodization ? "apodization"
            : (one.Distortion is null) != (other.Distortion is null) ? "line shape"
            : windowsAgree ? null : "max OPD";
        if (difference is not null)
        {
            throw new BadInputException(second.Name, $"its {difference} differs from that of the calibration {first.Name}.",
                "Make both with the same options.");
        }
    }

    private IEnumerable<Warning> Caveats(Cube scene)
    {
        var known = scene.Attributes;
        if (Both.Min(calibration => (known.Time - calibration.Description.Time)?.Duration()) is { } age && age > Old)
        {
            yield return new(WarningCode.CalibrationOld,
                $"The calibration is old: {age.TotalHours:0.#} hours lie between it and {scene.Name}, and instruments drift.");
        }
        double nonlinearity = known.Nonlinearity?.Average() ?? 0;
        if (Both.Any(used => Math.Abs(used.Description.Nonlinearity - nonlinearity) > 1e-3 * Math.Abs(nonlinearity)))
        {
            yield return new(WarningCode.NonlinearityDiffers,
                $"{scene.Name} and its calibration differ in nonlinearity, so radiance will be off. Give both the same.");
        }

        Housing[] housings = [.. Both.Select(calibration => calibration.Description.Housing)];
        double? low = housings.Min(housing => housing.RangeK?.Low), high = housings.Max(housing => housing.RangeK?.High);
        if (low is not null && !housings.All(housing => housing.Follows))
        {
            // A constant offset holds for one temperature, and two for the one between them that the scene's time gives.
            low = high = double.Lerp(housings[0].ReferenceK, housings[^1].ReferenceK, LaterShare);
        }
        if (known.InstrumentTemperatureK < low - Housing.ToleranceK || known.InstrumentTemperatureK > high + Housing.ToleranceK)
        {
            yield return new(WarningCode.HousingOutOfRange,
                $"The housing was at {known.InstrumentTemperatureK:0.0} K for {scene.Name}, outside the calibrated range"
                + (low < high ? $" of {low:0.0} to {high:0.0} K; its radiation is extrapolated."
                    : $"; its radiation is taken to be that of {low:0.0} K."));
        }
        if (known.InstrumentTemperatureK is null && housings[0].Follows)
        {
            yield return new(WarningCode.HousingOutOfRange,
                $"{scene.Name} has no instrument_temperature_k, so the housing is taken to be at {housings[0].ReferenceK:0.0} K.");
        }
    }
}
