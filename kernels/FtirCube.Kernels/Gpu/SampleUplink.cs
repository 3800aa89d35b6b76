using System.Diagnostics;
using ILGPU;
using ILGPU.Runtime;

namespace FtirCube.Kernels.Gpu;

/// <summary>
/// Brings raw samples to a card through two stages. While the card computes one tile, the next goes up and the host reads a third.
/// One scan has the uplink at a time; other programs use the card meanwhile.
/// </summary>
internal sealed unsafe class SampleUplink(GpuSession session) : IDisposable
{
    private const int PixelsPerRead = 256;

    private readonly Lock gate = new();
    private readonly GpuQueue queue = new(session.Accelerator.CreateStream());
    private readonly Stage?[] stages = new Stage?[2];

    /// <param name="compute">Starts a tile's kernels on its samples, and returns the mark behind them.</param>
    public void Send(
        SampleFeed feed, (int First, int Count)[] tiles, Func<int, ArrayView<float>, long> compute, CancellationToken cancellation)
    {
        Occupancy.WaitFor(gate.Enter);
        try
        {
            for (int next = 0; next <= tiles.Length; next++)
            {
                cancellation.ThrowIfCancellationRequested();
                Stage? current = next > 0 ? stages[(next - 1) % 2] : null;
                Stage? following = next < tiles.Length ? Read(feed, next, tiles[next]) : null;
                if (current is not null)
                {
                    session.Guard(() => queue.Await(current.Uploaded));
                }

                if (following is not null)
                {
                    session.Guard(() => Upload(following, feed.TileBytes(tiles[next].Count) / sizeof(float)));
                }

                current?.Used = compute(next - 1, current.Device.View.BaseView);
            }
        }
        finally
        {
            gate.Exit();
        }
    }

    public void Dispose() => Array.ForEach(stages, Release);

    private Stage Read(SampleFeed feed, int number, (int First, int Count) tile)
    {
        int index = number % 2, length = feed.TileBytes(tile.Count) / sizeof(float);
        session.Guard(() =>
        {
            if (stages[index] is not { } known || known.Device.Length < length)
            {
                Release(stages[index]);
                stages[index] = null;
                stages[index] = new(new(session.Accelerator, length), session.Accelerator.Allocate1D<float>(length));
            }

            // Only a scan that was broken off can have left an upload running.
            queue.Await(stages[index]!.Uploaded);
        });
        var stage = stages[index]!;
        long start = Stopwatch.GetTimestamp();

        // Stale bytes in the last block's padding would look like a pixel full of spikes, whose repair holds up the whole launch.
        int partial = tile.Count % SampleTile.BlockPixels;
        new Span<byte>((byte*)stage.Host.Values + feed.TileBytes(tile.Count - partial), feed.TileBytes(partial)).Clear();
        Cores.Runs(tile.Count, PixelsPerRead, (first, end) =>
            feed.Read(tile.First + first, end - first, new((byte*)stage.Host.Values + feed.TileBytes(first), feed.TileBytes(end - first))));
        session.Profile?.AddTime(RunProfile.Reading, Stopwatch.GetTimestamp() - start);
        return stage;
    }

    private void Upload(Stage stage, int length)
    {
        session.Compute.Await(stage.Used);
        long start = Stopwatch.GetTimestamp();
        stage.Host.BeginUpload(0, stage.Device.View.BaseView.SubView(0, length), queue);
        stage.Uploaded = queue.Mark();
        if (session.Profile is { } profile)
        {
            queue.Await(stage.Uploaded);
            profile.AddTime(RunProfile.Transfer, Stopwatch.GetTimestamp() - start);
        }
    }

    private void Release(Stage? stage)
    {
        if (stage is not null)
        {
            queue.Await(stage.Uploaded);
            session.Compute.Await(stage.Used);
            stage.Device.Dispose();
            stage.Host.Dispose();
        }
    }

    private sealed record Stage(PinnedBuffer Host, MemoryBuffer1D<float, Stride1D.Dense> Device)
    {
        /// <summary>The marks behind its latest upload, and behind the kernels that read that.</summary>
        public long Uploaded { get; set; }

        /// <inheritdoc cref="Uploaded"/>
        public long Used { get; set; }
    }
}
