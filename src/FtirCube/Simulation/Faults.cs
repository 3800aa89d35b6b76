using System.Text.Json;

namespace FtirCube.Simulation;

/// <summary>Faults of a typical size, which <see cref="SurveyFaults.With"/> puts into a survey.</summary>
[Flags]
internal enum Faults
{
    None = 0,
    DeadPixels = 1 << 0,
    NoisyPixels = 1 << 1,
    SaturatedPixels = 1 << 2,
    NanPixels = 1 << 3,
    Spikes = 1 << 4,
    DroppedFrame = 1 << 5,
    RepeatedFrame = 1 << 6,
    Nonlinearity = 1 << 7,
    NonlinearityMap = 1 << 8,
    FringeSlips = 1 << 9,
    ZpdTilt = 1 << 10,
    Flicker = 1 << 11,
    SingleSided = 1 << 12,
    Aliasing = 1 << 13,
    Drift = 1 << 14,
    Housing = 1 << 15,
    ZpdShift = 1 << 16,
    DriveRipple = 1 << 17,
    TiltAndShear = 1 << 18,
    WrongGeometry = 1 << 19,
    Shaking = 1 << 20,
    PointingDrift = 1 << 21,
    All = (1 << 22) - 1,
}

/// <summary>Names the faults, and gives each its size.</summary>
internal static class SurveyFaults
{
    private const Faults OfWholeScans = Faults.DroppedFrame | Faults.RepeatedFrame | Faults.FringeSlips;

    public static IReadOnlyDictionary<string, Faults> Names { get; } = Enum.GetValues<Faults>()
        .Where(fault => fault != Faults.None)
        .ToDictionary(fault => JsonNamingPolicy.KebabCaseLower.ConvertName(fault.ToString()), StringComparer.OrdinalIgnoreCase);

    public static Faults Parse(IEnumerable<string> names) => names.Aggregate(Faults.None, (faults, name) =>
        Names.TryGetValue(name, out var fault) ? faults | fault
            : throw new BadInputException(
                $"There is no fault \"{name}\"; the nearest name is \"{Spelling.Nearest(name, Names.Keys)}\"."));

    public static Survey With(this Survey survey, Faults faults)
    {
        // The scan comes first, since spikes and lost frames are placed in it.
        survey = survey with { Instrument = WithScan(survey.Instrument, faults) };
        foreach (var fault in Enum.GetValues<Faults>().Where(fault => fault != Faults.All && (faults & fault) != 0))
        {
            survey = survey with { Instrument = WithInstrument(survey.Instrument, fault) };
            survey = WithViews(survey with { Exposure = WithExposure(survey, fault) }, fault);
        }
        return survey;
    }

    private static InstrumentModel WithScan(InstrumentModel model, Faults faults)
    {
        if ((faults & OfWholeScans) != 0)
        {
            model = model with { Scans = Math.Max(4, model.Scans), Sweep = Cubes.Sweep.Alternating };
        }
        if (faults.HasFlag(Faults.Aliasing))
        {
            // The Nyquist limit falls to 718 cm-1, and the whole band lies between it and its double.
            model = model with
            {
                OpdStepCm = 11 * InstrumentModel.HeliumNeonCm,
                Samples = model.Samples * 3 / 8,
                BandPerCm = (840, 1280),
            };
        }
        return faults.HasFlag(Faults.SingleSided) ? model with { ZpdIndex = model.Samples / 5 } : model;
    }

    private static InstrumentModel WithInstrument(InstrumentModel model, Faults fault) => fault switch
    {
        Faults.DeadPixels => model with { DeadPixels = Pick(model, fault) },
        Faults.NoisyPixels => model with { NoisyPixels = Pick(model, fault) },
        Faults.SaturatedPixels => model with { SaturationCounts = 60000 },
        Faults.Nonlinearity => model with { Nonlinearity = [8e-7] },
        Faults.NonlinearityMap => model with
        {
            Nonlinearity = [.. Enumerable.Range(0, model.Shape.Pixels)
                .Select(pixel => 8e-7 * (1 + 0.25 * Texture.Cell(model.Seed, pixel, 0)))],
        },
        Faults.ZpdTilt => model with { ZpdTilt = (1.5, 3) },
        Faults.Drift => model with { GainDriftPerHour = -0.01, EmittanceDriftPerHour = 0.01 },
        // A shifted ZPD calls for the real calibration, which assumes that self-radiation has the scene's phase.
        Faults.ZpdShift => model with { EmissionPhaseRadians = 0 },
        Faults.DriveRipple => model with { Drive = MirrorDrive.Rippling },
        Faults.TiltAndShear => model with
        {
            Drive = MirrorDrive.Wobbling with { Contrast = model.Drive.Contrast, SamplingErrorCm = model.Drive.SamplingErrorCm },
        },
        Faults.WrongGeometry => model with
        {
            OpticalAxis = (model.Axis.Y + 0.08 * model.Height, model.Axis.X - 0.06 * model.Width),
            WavenumberPolynomial = [0, 1.00015],
        },
        _ => model,
    };

    private static Exposure WithExposure(Survey survey, Faults fault)
    {
        var (model, exposure) = (survey.Instrument, survey.Exposure);
        return fault switch
        {
            Faults.SaturatedPixels => exposure with { SaturatedPixels = Pick(model, fault) },
            Faults.NanPixels => exposure with { NanPixels = Pick(model, fault) },
            Faults.Spikes => exposure with
            {
                Spikes = [.. Pick(model, fault, least: 2).Select((pixel, i) => PlaceSpike(model, pixel, i))],
            },
            Faults.DroppedFrame => exposure with
            {
                DroppedFrames = [(1, model.Samples - 1 - model.StatedZpd - model.Samples / 40)],
            },
            Faults.RepeatedFrame => exposure with { RepeatedFrames = [(2, model.StatedZpd + model.Samples / 10)] },
            Faults.FringeSlips => exposure with { ZpdShifts = [2, -3, 0, 1] },
            Faults.ZpdShift => exposure with { ZpdShifts = [.. exposure.ZpdShifts.Select(shift => shift + 0.4)] },
            Faults.Flicker => exposure with { Flicker = new(0.03, Pick(model, fault)) },
            Faults.Shaking => exposure with { Shake = Shake.Tripod with { Seed = model.Seed } },
            Faults.PointingDrift => exposure with { Shake = (exposure.Shake ?? new()) with { DriftPixels = (-2, 3) } },
            Faults.Drift => exposure with { Hours = 1.2 },
            Faults.Housing => exposure with { HousingK = 300 },
            _ => exposure,
        };
    }

    private static Survey WithViews(Survey survey, Faults fault) => fault switch
    {
        Faults.Drift => survey with
        {
            Calibrations = [.. survey.Calibrations, .. survey.Calibrations.Select(view => view with { Hours = 2 })],
        },
        Faults.Housing => survey with
        {
            Calibrations =
                [.. survey.Calibrations.SelectMany(view => new[] { view with { HousingK = 289 }, view with { HousingK = 305 } })],
        },
        Faults.WrongGeometry => survey with
        {
            Misstate = truth => truth with
            {
                FocalLengthMm = 1.2 * truth.FocalLengthMm,
                OpticalAxis = null,
                WavenumberPolynomial = null,
            },
        },
        _ => survey,
    };

    /// <summary>One pixel in 200, and other ones for each fault.</summary>
    private static int[] Pick(InstrumentModel model, Faults fault, int least = 1)
    {
        var random = new RandomStream(model.Seed, (long)fault);
        int pixels = model.Shape.Pixels;
        return [.. Enumerable.Range(0, Math.Max(least, pixels / 200)).Select(_ => (int)(random.Uniform() * pixels)).Distinct()];
    }

    /// <summary>Every other spike lies a few samples from ZPD, and is taller than the centre burst.</summary>
    private static Spike PlaceSpike(InstrumentModel model, int pixel, int index)
    {
        int scan = index % model.Scans;
        int sample = index % 2 == 0 ? model.StatedZpd + 3 + index % 7
            : (int)(new RandomStream(model.Seed, pixel, index).Uniform() * model.Samples);
        return new(scan, model.IsBackward(scan) ? model.Samples - 1 - sample : sample, pixel, index % 2 == 0 ? 15000 : 1500);
    }
}
