using System.Runtime.InteropServices;

namespace FtirCube.Kernels.Counting;

/// <summary>The work of some kernels, for all pixels.</summary>
/// <param name="StoredBytes">Raw samples and fields, which no device holds in its cache.</param>
/// <param name="ScratchBytes">What passes from kernel to kernel: through the cache on a CPU, through memory on a GPU.</param>
internal readonly record struct Work(long Operations, long StoredBytes, long ScratchBytes)
{
    public static Work operator +(Work left, Work right) =>
        new(left.Operations + right.Operations, left.StoredBytes + right.StoredBytes, left.ScratchBytes + right.ScratchBytes);
}

/// <summary>The CPU, which first takes a few pixels of every program through the kernels one by one, to count what they do.</summary>
internal sealed class CountingDevice : Device
{
    private const int CountedPixels = 4;

    public override string Backend => Host.Backend;

    public override string Name => Host.Name;

    /// <summary>By <see cref="Launch.Stage"/>.</summary>
    public Dictionary<string, Work> Stages { get; } = [];

    public override void Run(KernelProgram program, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        for (int index = 0; index < CountedPixels; index++)
        {
            var pixel = Copy(program, (int)((index + 0.37) / CountedPixels * program.Pixels));
            long ForAll(long each) => each * program.Pixels / CountedPixels;
            foreach (var launch in program.Launches)
            {
                long before = CountingLane.Operations;
                launch.Run(new CountingMemory(pixel));
                long stored = pixel.Samples.TakeBytes() + pixel.Fields.Sum(field => field.TakeBytes());
                var work = new Work(ForAll(CountingLane.Operations - before), ForAll(stored), ForAll(pixel.Scratch.TakeBytes()));
                lock (Stages)
                {
                    Stages[launch.Stage] = Stages.GetValueOrDefault(launch.Stage) + work;
                }
            }
        }
        Host.Run(program, progress, cancellation);
    }

    private static CountedPixel Copy(KernelProgram program, int pixel)
    {
        CountedRows Rows(PixelField field)
        {
            var values = new float[field.Rows];
            field.CopyPixels([pixel], values);
            return new(values, sizeof(float));
        }
        return new(
            new(new float[program.ScratchRows], sizeof(float)), program.Feed is { } feed ? Samples(feed, pixel, program.Pixels)
                : new([], 0),
            [.. program.Fields.Select(bound => Rows(bound.Field))], program.JoinTables());
    }

    private static CountedRows Samples(SampleFeed feed, int pixel, int pixels)
    {
        var (count, bytes) = feed.Samples;
        int lane = pixel % SampleTile.BlockPixels;
        var tile = new byte[feed.TileBytes(1)];
        feed.Read(pixel - lane, Math.Min(SampleTile.BlockPixels, pixels - (pixel - lane)), tile);
        float At(int sample)
        {
            var stored = tile.AsSpan((int)SampleTile.Index(lane, sample, count) * bytes);
            return bytes == sizeof(float) ? MemoryMarshal.Read<float>(stored) : MemoryMarshal.Read<ushort>(stored);
        }
        return new([.. Enumerable.Range(0, count).Select(At)], bytes);
    }
}
