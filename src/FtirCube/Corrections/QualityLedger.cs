using FtirCube.Kernels;
using FtirCube.Kernels.Corrections;
using FtirCube.Spectra;

namespace FtirCube.Corrections;

/// <summary>Turns what the kernels found in each scan into the pixels' flags, and counts what each correction touched.</summary>
internal sealed class QualityLedger(CubeSurvey survey)
{
    private const PixelQuality Fatal = PixelQuality.Dead | PixelQuality.Noisy | PixelQuality.Saturated | PixelQuality.NotFinite
        | PixelQuality.Masked | PixelQuality.BadCalibration | PixelQuality.Unsteady | PixelQuality.Glitch;

    /// <summary>Noise is measured to about 10 %, and sound pixels differ by less than a factor of two.</summary>
    private const double NoisyFactor = 5;

    // Pure noise swings by about 7 standard deviations over a scan.
    private const double SwingOfNoise = 12;
    private const double SwingOfClearBurst = 100;

    // Without real noise, as in simulations, what is measured instead varies widely and means nothing.
    private const double LeastNoiseOverSwing = 1e-4;

    // The findings that are flags as they stand. Saturation comes first, since it voids the others.
    private static readonly (int Row, PixelQuality Flag)[] Marks =
    [
        (Finding.Saturated, PixelQuality.Saturated), (Finding.Glitch, PixelQuality.Glitch), (Finding.Unsteady, PixelQuality.Unsteady),
        (Finding.SpikesRepaired, PixelQuality.SpikeRepaired), (Finding.BrightnessCorrected, PixelQuality.BrightnessCorrected),
    ];

    private readonly PixelQuality[] quality = new PixelQuality[survey.Cube.Shape.Pixels];
    private readonly float[] noiseSquares = new float[survey.Cube.Shape.Pixels];
    private int scansWithSpikes, scansWithChanges;

    public int Scans { get; private set; }

    public void Add(PixelField findings)
    {
        FieldRow level = new(findings, Finding.Level), swing = new(findings, Finding.Swing), noise = new(findings, Finding.Noise);
        double typicalSwing = Statistics.Typical(swing), typicalNoise = Statistics.Typical(noise);
        bool compare = survey.Wanted.HasFlag(OptionalCorrections.Outliers) && quality.Length > 2 && survey.Filter is not null;
        double noisy = compare ? NoisyFactor * Math.Max(typicalNoise, LeastNoiseOverSwing * typicalSwing) : double.PositiveInfinity;
        double noBurst = compare && typicalSwing > SwingOfClearBurst * typicalNoise ? SwingOfNoise * typicalNoise : 0;
        var marks = Array.ConvertAll(Marks, mark => (Row: new FieldRow(findings, mark.Row), mark.Flag));
        var marked = Cores.OverPixels(quality.Length, (first, end) =>
        {
            for (int pixel = first; pixel < end; pixel++)
            {
                noiseSquares[pixel] += noise[pixel] * noise[pixel];

                // A pixel that sees something bright may have noise in proportion.
                quality[pixel] |= !float.IsFinite(level[pixel]) ? PixelQuality.NotFinite
                    : swing[pixel] <= noBurst ? PixelQuality.Dead
                    : noise[pixel] > noisy * Math.Max(1, swing[pixel] / typicalSwing) ? PixelQuality.Noisy
                    : PixelQuality.None;
            }
            return marks.Aggregate(PixelQuality.None, (all, mark) => all | Flag(mark.Row, mark.Flag, first, end));
        });
        scansWithSpikes += Count(marked, PixelQuality.SpikeRepaired) > 0 ? 1 : 0;
        scansWithChanges += Count(marked, PixelQuality.BrightnessCorrected) > 0 ? 1 : 0;
        Scans++;
    }

    /// <summary>Sets <see cref="PixelQuality.DoNotUse"/> wherever another flag demands it.</summary>
    public static void MarkUnusable(Span<PixelQuality> flags)
    {
        foreach (ref var flag in flags)
        {
            flag = Judged(flag);
        }
    }

    /// <summary>Makes a scene's pixel unusable, for the same reasons, wherever its calibration is.</summary>
    public static void Inherit(Span<PixelQuality> scene, ReadOnlySpan<PixelQuality> calibration)
    {
        for (int pixel = 0; pixel < scene.Length; pixel++)
        {
            if ((calibration[pixel] & PixelQuality.DoNotUse) != 0)
            {
                scene[pixel] |= (calibration[pixel] & Fatal) | PixelQuality.BadCalibration | PixelQuality.DoNotUse;
            }
        }
    }

    /// <summary>Refuses a cube without a usable pixel, and warns of one with many bad ones.</summary>
    public static void RequireUsable(PixelQuality[] flags, string name, List<string> warnings)
    {
        int unusable = Count(flags, PixelQuality.DoNotUse);
        if (20 * unusable > flags.Length)
        {
            string reasons = string.Join(", ", Enum.GetValues<PixelQuality>().Where(flag => (flag & Fatal) != 0 && Count(flags, flag) > 0)
                .Select(flag => $"{Count(flags, flag)} {Names.Of(flag)}"));
            warnings.Add(unusable < flags.Length
                ? $"{name}: {unusable} of {flags.Length} pixels cannot be used ({reasons})."
                : throw new BadInputException(name, $"no pixel can be used ({reasons}).",
                    "Check the recording, saturation_counts and the mask; --skip turns checks off."));
        }
    }

    private static PixelQuality Judged(PixelQuality flags) => (flags & Fatal) != 0 ? flags | PixelQuality.DoNotUse : flags;

    private static int Count(ReadOnlySpan<PixelQuality> flags, PixelQuality flag)
    {
        int count = 0;
        foreach (var own in flags)
        {
            count += (own & flag) != 0 ? 1 : 0;
        }
        return count;
    }

    /// <summary>The flags of all scans so far, and the user's mask.</summary>
    public PixelQuality[] Flags()
    {
        var mask = survey.Cube.Attributes.BadPixels;
        return Cores.MapPixels(quality.Length, pixel => Judged(quality[pixel] | (mask?[pixel] == true ? PixelQuality.Masked : 0)));
    }

    /// <summary>The standard deviation of one sample, in counts.</summary>
    public double SampleNoise(int pixel) => Math.Sqrt(noiseSquares[pixel] / Scans);

    /// <summary>The corrections that work on interferograms.</summary>
    public List<CorrectionRecord> Records(PixelQuality[] flags, IReadOnlyList<AlignedScan> aligned, bool steadiesBrightness)
    {
        int slipped = aligned.Count(scan => scan.Slipped), leftOut = survey.Cube.Shape.Scans - aligned.Count;
        int unusable = Count(flags, PixelQuality.DoNotUse);
        return
        [
            new("bad_pixels", true, unusable, unusable > 0 ? Scans : 0),
            Everywhere("nonlinearity", survey.Cube.Attributes.Nonlinearity is not null),
            new("spikes", survey.RepairsSpikes, Count(flags, PixelQuality.SpikeRepaired), scansWithSpikes),
            new("frames", survey.ChecksFrames || leftOut > 0, leftOut > 0 ? flags.Length : 0, leftOut),
            new("brightness", steadiesBrightness, Count(flags, PixelQuality.BrightnessCorrected), scansWithChanges),
            new("fringe_slips", true, slipped > 0 ? flags.Length : 0, slipped),
        ];
    }

    /// <summary>The record of a correction that touches everything if it runs.</summary>
    public CorrectionRecord Everywhere(string name, bool ran) => new(name, ran, ran ? quality.Length : 0, ran ? Scans : 0);

    /// <summary>Returns the flag if any pixel of the run got it.</summary>
    private PixelQuality Flag(FieldRow found, PixelQuality flag, int first, int end)
    {
        var given = PixelQuality.None;
        for (int pixel = first; pixel < end; pixel++)
        {
            // What else the kernels make of a NaN or of a clipped burst means nothing.
            if (found[pixel] > 0 && (quality[pixel] & (PixelQuality.NotFinite | PixelQuality.Saturated)) == 0)
            {
                quality[pixel] |= flag;
                given = flag;
            }
        }
        return given;
    }
}
