using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Kernels.Corrections;
using FtirCube.Kernels.Fourier;

namespace FtirCube.Corrections;

/// <summary>Adds the kernels that turn a scan's raw samples into a clean interferogram in the forward direction.</summary>
/// <param name="levels">For each scan in which the camera moved.</param>
internal sealed class Corrector(
    Cube cube, PixelSelection pixels, SampledBand band, OptionalCorrections wanted, IReadOnlyList<MovingLevel?>? levels = null)
    : IDisposable
{
    private readonly PixelField nonlinearity = pixels.Field(pixel => cube.Attributes.Nonlinearity switch
    {
        null => 0,
        [var shared] => shared,
        var map => map[pixel],
    });

    /// <summary>The rows of <see cref="Finding"/>, for the scan that ran last.</summary>
    public PixelField Findings { get; } = new(pixels.Count, Finding.Rows);

    /// <summary>Whether the scan is long enough to hold some knots of a baseline that is slower than every fringe.</summary>
    public bool CanSteadyBrightness => Knots >= 3;

    private int StretchLength => Math.Min(64, cube.Shape.Samples / 4);

    private int SegmentBlocks => (int)Math.Ceiling(4 / Math.Max(band.Low, 1e-6) / ScanRows.BlockLength);

    private int Knots => cube.Shape.Samples / (SegmentBlocks * ScanRows.BlockLength) - 1;

    /// <param name="zpd">Roughly where the centre burst is.</param>
    /// <param name="filter">Null: noise is not measured, and only the conversion is done.</param>
    public Interferogram AddTo(KernelProgram program, int scan, int zpd, SpikeFilter? filter)
    {
        var feed = new ScanFeed(cube, scan, pixels);
        var rows = ScanRows.In(program, cube.Shape.Samples);
        var curvature = program.Reads(nonlinearity);
        program.Add(new ConvertSamples(
            program.Reads(feed), feed.Format, cube.Attributes.DirectionOf(scan) == Direction.Forward ? 1 : -1, curvature, rows));
        var restore = levels?[scan]?.Remove(program, rows);
        MeasureNoise noise = default;
        if (filter is not null)
        {
            var taps = program.Table(filter.Taps);
            noise = new(rows, taps, program.Table(QuietStretches(zpd)), StretchLength, (float)filter.Gain, filter.RoundingNoise);
            program.Add(noise);
            if (wanted.HasFlag(OptionalCorrections.Spikes) && filter.TellsSpikes)
            {
                program.Add(new RepairSpikes(rows, taps, (float)filter.Gain, (float)filter.Leak, filter.Probes.Step, filter.Probes.Share));
            }
        }
        var (low, high) = Limits();
        var inspection = new InspectScan(rows, curvature, low, high);
        if (restore is null)
        {
            program.Add(inspection);
        }
        else
        {
            // Spikes show only without the moving level, saturation only with it, and the first fit has taken in the spikes.
            program.Add(restore.Value);
            program.Add(inspection);
            levels![scan]!.Remove(program, rows);
            if (filter is not null)
            {
                program.Add(noise);
            }
        }
        if (filter is not null && wanted.HasFlag(OptionalCorrections.Brightness) && CanSteadyBrightness)
        {
            int zpdKnot = Math.Clamp((int)Math.Round((double)zpd / (SegmentBlocks * ScanRows.BlockLength)) - 1, 0, Knots - 1);
            program.Add(new SteadyBrightness(rows, SegmentBlocks, zpdKnot, program.Scratch(Knots)));
        }
        program.Add(StoreField.All(rows.Findings, program.Writes(Findings)));
        return new(rows.Samples, rows.Mean);
    }

    public void Dispose()
    {
        nonlinearity.Dispose();
        Findings.Dispose();
    }

    /// <summary>The three of eight evenly spread stretches that lie farthest from ZPD.</summary>
    private int[] QuietStretches(int zpd)
    {
        int room = cube.Shape.Samples - 2 * ResidualFilter.Reach - StretchLength;
        int[] starts = new int[8], nearness = new int[8];
        for (int place = 0; place < starts.Length; place++)
        {
            starts[place] = ResidualFilter.Reach + (int)((long)room * place / (starts.Length - 1));
            nearness[place] = -Math.Abs(starts[place] + StretchLength / 2 - zpd);
        }
        Array.Sort(nearness, starts);
        return starts[..3];
    }

    /// <summary>Each limit is moved inwards by more than the kernels' rounding, and by less than a count where that is possible.</summary>
    private (float Low, float High) Limits()
    {
        var (low, high, step) = cube.Samples.Counts.UpTo(cube.Attributes.SaturationCounts);
        double Inwards(double limit, double sign) =>
            double.IsFinite(limit) ? limit + sign * Math.Max(step / 4, 5e-7 * Math.Abs(limit)) : limit;
        return ((float)Inwards(low, 1), (float)Inwards(high, -1));
    }
}
