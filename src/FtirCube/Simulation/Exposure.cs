namespace FtirCube.Simulation;

/// <summary>The circumstances of one cube, and what goes wrong in it alone. Frames are counted in time order.</summary>
internal sealed record Exposure
{
    private static readonly DateTimeOffset Epoch = new(2026, 5, 4, 10, 0, 0, TimeSpan.Zero);

    /// <summary>How long the instrument has been drifting.</summary>
    public double Hours { get; init; }

    /// <summary>Since the first scene of a sequence.</summary>
    public double Seconds { get; init; }

    public DateTimeOffset Time => Epoch.AddHours(Hours).AddSeconds(Seconds);

    public double HousingK { get; init; } = 295;

    /// <summary>Another take of one scene has other noise. So have other scenes, times and housing temperatures.</summary>
    public int Take { get; init; }

    /// <summary>Samples by which ZPD comes later, whole ones being fringe slips. The list repeats over the scans.</summary>
    public IReadOnlyList<double> ZpdShifts { get; init; } = [0];

    public IReadOnlyList<Spike> Spikes { get; init; } = [];

    /// <summary>Frames that are lost, so that all later ones come one early.</summary>
    public IReadOnlyList<(int Scan, int Frame)> DroppedFrames { get; init; } = [];

    /// <summary>Frames that are stored twice, so that all later ones come one late.</summary>
    public IReadOnlyList<(int Scan, int Frame)> RepeatedFrames { get; init; } = [];

    /// <summary>Pixels whose level is so high that the centre burst is clipped.</summary>
    public IReadOnlyList<int> SaturatedPixels { get; init; } = [];

    /// <summary>Pixels with one NaN in every scan.</summary>
    public IReadOnlyList<int> NanPixels { get; init; } = [];

    public Flicker? Flicker { get; init; }

    public Shake? Shake { get; init; }
}

/// <summary>Counts that are added to a single sample.</summary>
internal readonly record struct Spike(int Scan, int Frame, int Pixel, double Counts);

/// <summary>The scene's radiance swings by a fraction during each scan, and has its true value at ZPD.</summary>
/// <param name="Fraction">The amplitude of the swing.</param>
/// <param name="Pixels">Null: all of them.</param>
/// <param name="Cycles">Swings in one scan.</param>
internal sealed record Flicker(double Fraction, IReadOnlyList<int>? Pixels = null, double Cycles = 0.7);
