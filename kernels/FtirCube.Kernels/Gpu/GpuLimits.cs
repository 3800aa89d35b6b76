using System.Numerics;

namespace FtirCube.Kernels.Gpu;

/// <summary>What a card has room for, and the shapes of tiles and groups that follow from it.</summary>
/// <param name="ArenaFloats">Of its memory, for all but the raw samples.</param>
/// <param name="GroupThreads">A power of 2.</param>
/// <param name="Fuses">Whether a group has the shared memory for a <see cref="FusedTransform"/>.</param>
internal sealed record GpuLimits(long ArenaFloats, int GroupThreads, bool Fuses)
{
    /// <summary>A row of so many pixels fills the 32 bytes that a card reads at once.</summary>
    public const int MostPixelsPerGroup = 8;

    private const long MostWorkspaceFloats = 1 << 29;

    // Fewer groups than this leave a large card's multiprocessors idle.
    private const int WantedGroups = 256;

    // A larger team pays only if each member still has about so many of the program's scratch rows.
    private const int RowsPerMember = 64;

    /// <summary>Those of any recent card with 12 GB.</summary>
    public static GpuLimits Typical { get; } = new(Arena.MostFloats, GpuEntries.MostGroupThreads, true);

    /// <summary>Of the raw samples of one tile.</summary>
    public long StageBytes { get; init; } = 64 << 20;

    /// <summary>Whether all of a program's fields can stay on the card. Otherwise a window of each is filled for every tile.</summary>
    public bool KeepsFields(KernelProgram program) => WholeFields(program) <= ArenaFloats * 3 / 4;

    public static long WholeFields(KernelProgram program) => program.Fields.Sum(bound => Arena.Padded(bound.Field.Bytes / sizeof(float)));

    /// <summary>As large as there is room for, since every tile costs launches and every launch its longest thread.</summary>
    public (int First, int Count)[] Tiles(KernelProgram program)
    {
        var (whole, windowRows) = KeepsFields(program) ? (WholeFields(program), 0) : (0, program.Fields.Sum(bound => bound.Field.Rows));
        long room = ArenaFloats - Arena.Padded(program.TableLength + program.Fields.Count + whole) - Arena.Padded(0);
        long floatsPerBlock = SampleTile.BlockPixels * (1L + program.ScratchRows + windowRows);
        if (room < floatsPerBlock)
        {
            throw new DeviceException($"The device has too little memory for {SampleTile.BlockPixels} pixels of this cube.");
        }

        long blocks = Math.Min(Math.Min(room, MostWorkspaceFloats) / floatsPerBlock, StageBytes / (program.Feed?.TileBytes(1) ?? 1));
        int size = (int)Math.Max(1, blocks) * SampleTile.BlockPixels, tiles = (program.Pixels - 1) / size + 1;
        return [.. Enumerable.Range(0, tiles).Select(tile => (tile * size, Math.Min(size, program.Pixels - tile * size)))];
    }

    /// <summary>
    /// The base-2 logarithm of the pixels in a group of teams. A small array with long scans gets larger teams, so that it too has
    /// many threads.
    /// </summary>
    public int PixelShift(KernelProgram program, Fusion? fusion = null)
    {
        int mostPixels = FusedTransform.SharedFloats / (fusion?.Transform.Rows ?? 1);
        int wanted = Math.Max(program.Pixels / WantedGroups, GroupThreads * RowsPerMember / Math.Max(1, program.ScratchRows));
        return BitOperations.Log2((uint)Math.Min(Math.Min(wanted, mostPixels), Math.Min(MostPixelsPerGroup, GroupThreads / 2)));
    }

    /// <summary>The fusion that takes the place of a launch and the following ones, if there is one and it fits.</summary>
    public Fusion? FusionAt(KernelProgram program, int launch) =>
        program.Fusions.FirstOrDefault(
            fusion => Fuses && fusion.FirstLaunch == launch && fusion.Transform.Rows <= FusedTransform.SharedFloats);
}
