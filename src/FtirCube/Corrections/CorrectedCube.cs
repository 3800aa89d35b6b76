using FtirCube.Cubes;
using FtirCube.Kernels;

namespace FtirCube.Corrections;

/// <summary>A scan that can be used.</summary>
/// <param name="Index">Its place in the cube.</param>
/// <param name="Burst">Its strongest fringes.</param>
internal sealed record UsableScan(int Index, Direction Direction, Burst Burst);

/// <summary>
/// The stage that corrects. A sample of pixels settles what holds for the whole cube: how to tell spikes from fringes, where each
/// scan's centre burst is, and which scans have lost or gained a frame. A <see cref="Corrector"/> then applies that to any pixels.
/// </summary>
internal sealed class CorrectedCube
{
    // A sample with fewer pixels that have fringes is drawn again, from wherever there are some.
    private const int LeastSoundPixels = 8;

    private readonly Cube recorded;
    private readonly IReadOnlyList<MovingLevel?>? levels;
    private readonly List<Warning> warnings;
    private readonly List<UsableScan> scans = [];
    private string? lastFault;

    /// <param name="isSplit">Whether each record holds <see cref="TwoSweeps"/>, where another view has settled that.</param>
    /// <param name="levels">For each scan in which the camera moved.</param>
    public CorrectedCube(
        Cube cube, SampledBand band, OptionalCorrections wanted, CancellationToken cancellation, bool? isSplit = null,
        IReadOnlyList<MovingLevel?>? levels = null)
    {
        (recorded, Cube, Band, Wanted, warnings) = (cube, cube, band, wanted, [.. cube.Warnings]);
        this.levels = isSplit == true ? null : levels;
        (Sample, var raw) = DrawSample(cancellation);
        IsSplit = isSplit ?? (wanted.HasFlag(OptionalCorrections.Frames) && TwoSweeps.AreIn(cube, raw.Power));
        if (IsSplit)
        {
            Cube = cube = TwoSweeps.Split(cube);
            this.levels = levels;
            (Sample, raw) = DrawSample(cancellation);
            warnings.Add(new(WarningCode.SweepsSplit,
                $"{cube.Name}: each record is taken as two sweeps of the mirror, a forward and a backward one."));
        }

        // A spike that is left in would pass for a change of brightness, and removing that would spread it.
        using var corrector = new Corrector(
            cube, Sample, band, wanted.HasFlag(OptionalCorrections.Spikes) ? wanted : wanted & ~OptionalCorrections.Brightness, levels);
        Filter = cube.Shape.Samples < SpikeFilter.LeastSamples || raw.Pixels is [] ? null : SpikeFilterFit.Of(raw.Traces, band) with
        {
            RoundingNoise = (float)(cube.Samples.Counts.Step is > 0 and var step ? step : raw.AreWholeCounts() ? 1 : 0) / MathF.Sqrt(12),
        };
        SteadiesBrightness = wanted.HasFlag(OptionalCorrections.Brightness) && Filter is not null && corrector.CanSteadyBrightness;

        int zpdGuess = (int?)cube.Attributes.ZpdIndex ?? raw.Power.Peak;
        var first = new ScanTraces(cube, Sample, corrector, 0, zpdGuess, Filter, null);
        warnings.AddRange(TwoSweeps.Caveats(cube, first.Power));

        SoundPixels = CheckScans(first, corrector, zpdGuess, cancellation);
    }

    /// <summary>With a scan for each sweep of the mirror.</summary>
    public Cube Cube { get; }

    public bool IsSplit { get; }

    public SampledBand Band { get; }

    public OptionalCorrections Wanted { get; }

    public PixelSelection Sample { get; }

    /// <summary>Some of <see cref="Sample"/>'s pixels that show no fault in any scan, if there are such.</summary>
    public int[] SoundPixels { get; }

    /// <summary>Null for a scan too short, or a sample without a sound pixel.</summary>
    public SpikeFilter? Filter { get; }

    public bool HasUsableScan => scans.Count > 0;

    /// <summary>Refuses a cube that has none.</summary>
    public IReadOnlyList<UsableScan> Scans => HasUsableScan ? scans : throw new BadInputException(
        Cube.Name, $"{lastFault}, and no sound scan is left.",
        $"Record it again, or accept distorted spectra with {OptionName.SkipFrames}.");

    /// <summary>With those of the cube itself.</summary>
    public IReadOnlyList<Warning> Warnings => warnings;

    public bool RepairsSpikes => Wanted.HasFlag(OptionalCorrections.Spikes) && Filter is { TellsSpikes: true };

    public bool ChecksFrames =>
        Wanted.HasFlag(OptionalCorrections.Frames) && Filter is not null && Cube.Shape.Samples >= FrameCheck.LeastSamples;

    public bool SteadiesBrightness { get; }

    /// <summary>For views of one instrument. The first, which should be the brightest, settles how many sweeps a record holds.</summary>
    public static CorrectedCube[] Alike(
        IEnumerable<Cube> views, Func<Cube, SampledBand> band, OptionalCorrections wanted, CancellationToken cancellation,
        bool? isSplit = null)
    {
        List<CorrectedCube> corrected = [];
        foreach (var view in views)
        {
            corrected.Add(new(view, band(view), wanted, cancellation, isSplit ?? corrected.FirstOrDefault()?.IsSplit));
        }
        return [.. corrected];
    }

    public Corrector CorrectorFor(PixelSelection pixels) => new(Cube, pixels, Band, Wanted, levels);

    /// <summary>Settles everything anew, with other corrections or with what is now known of the camera's motion.</summary>
    public CorrectedCube Again(OptionalCorrections wanted, IReadOnlyList<MovingLevel?>? movingLevels, CancellationToken cancellation) =>
        new(recorded, Band, wanted, cancellation, IsSplit, movingLevels);

    private int[] CheckScans(ScanTraces first, Corrector corrector, int zpdGuess, CancellationToken cancellation)
    {
        int[] sound = first.Pixels;
        for (int scan = 0; scan < Cube.Shape.Scans; scan++)
        {
            cancellation.ThrowIfCancellationRequested();
            var traces = scan == 0 ? first : new(Cube, Sample, corrector, scan, zpdGuess, Filter, first.Pixels);
            var burst = new Burst(traces, Cube.Shape.Samples);
            var direction = Cube.Attributes.DirectionOf(scan);
            int? zpd = burst.IsClear ? burst.Peak : (int?)Cube.Attributes.ZpdIndex;
            ScanTraces Unrepaired() => new(Cube, Sample, corrector, scan, 0, null, traces.Pixels, takesAll: true);
            if (ChecksFrames && traces.Pixels is not []
                && FrameCheck.FindFault(traces, new(Unrepaired), WithLevel(traces, scan), direction, Filter!, Band, zpd) is { } place)
            {
                lastFault = $"scan {scan} has a dropped or repeated frame {place}";
                warnings.Add(new(WarningCode.ScanLeftOut, $"{Cube.Name}: {lastFault}, and is left out."));
                continue;
            }
            scans.Add(new(scan, direction, burst));
            sound = sound.Intersect(traces.Pixels).ToArray() is [_, ..] stillSound ? stillSound : sound;
        }
        return sound;
    }

    /// <summary>Two frames that were equal no longer are once a moving level is taken off.</summary>
    private float[][] WithLevel(ScanTraces traces, int scan)
    {
        using var plain = levels?[scan] is null ? null : new Corrector(Cube, Sample, Band, Wanted);
        return (plain is null ? traces : new(Cube, Sample, plain, scan, 0, null, traces.Pixels, takesAll: true)).Traces;
    }

    /// <summary>With its first scan as it was recorded. The usual places may be masked, or hold a fill value.</summary>
    private (PixelSelection, ScanTraces) DrawSample(CancellationToken cancellation)
    {
        ScanTraces Raw(PixelSelection pixels)
        {
            using var corrector = CorrectorFor(pixels);
            return new(Cube, pixels, corrector, 0, 0, null, null);
        }
        var sample = PixelSelection.Sample(Cube.Shape.Height, Cube.Shape.Width);
        var raw = Raw(sample);
        if (raw.Pixels.Length >= LeastSoundPixels || sample.Count == Cube.Shape.Pixels)
        {
            return (sample, raw);
        }

        var all = PixelSelection.All(Cube.Shape.Pixels);
        using var everywhere = CorrectorFor(all);
        var program = new KernelProgram(all.Count);
        everywhere.AddTo(program, 0, 0, null);
        Device.Host.Run(program, cancellation: cancellation);
        sample = PixelSelection.Richest(all.Count, ScanTraces.HasFringes(Cube, all, everywhere.Findings));
        return (sample, Raw(sample));
    }
}
