using FtirCube.Kernels.Gpu;

namespace FtirCube.Kernels.Counting;

/// <summary>
/// The CPU, which first takes some pixels of every program through the kernels one by one, to count what a typical card would do.
/// It runs one program at a time.
/// </summary>
internal sealed class CountingDevice(int countedPixels = 4) : Device
{
    private readonly Dictionary<PixelField, Unfetched> unfetched = [];

    public override string Backend => Host.Backend;

    public override string Name => Host.Name;

    /// <summary>By <see cref="Launch.Stage"/>.</summary>
    public Dictionary<string, Work> Stages { get; } = [];

    /// <summary>How often the host would block until the card has caught up.</summary>
    public int Waits { get; private set; }

    public long DownloadedBytes { get; private set; }

    public override void Run(KernelProgram program, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        lock (Stages)
        {
            var onCard = program.Fields.Where(bound => Forget(bound.Field) | bound.Access.HasFlag(Access.Write)).ToList();
            Count(program, GpuLimits.Typical);
            Host.Run(program, progress, cancellation);
            lock (unfetched)
            {
                onCard.ForEach(bound => bound.Field.Attach(unfetched[bound.Field] = new(this, bound.Field)));
            }
        }
    }

    private void Count(KernelProgram program, GpuLimits limits)
    {
        float[] tables = program.JoinTables();
        int tiles = limits.Tiles(program).Length, count = Math.Min(countedPixels, program.Pixels);
        CountedPixel[] pixels = [.. Enumerable.Range(0, count).Select(index => new CountedPixel(
            program, tables, count == program.Pixels ? index : (int)((0.37 + 0.6180339887 * index) % 1 * program.Pixels)))];
        for (int index = 0; index < program.Launches.Length; index += limits.FusionAt(program, index)?.Launches ?? 1)
        {
            Work[] each = Array.ConvertAll(pixels, pixel => pixel.Run(index, limits.FusionAt(program, index), limits));
            long ForAll(Func<Work, long> part) => each.Sum(part) * program.Pixels / count;
            string stage = program.Launches[index].Stage;
            Stages[stage] = Stages.GetValueOrDefault(stage) + new Work(
                ForAll(work => work.Operations), ForAll(work => work.StoredBytes), ForAll(work => work.ScratchBytes), tiles,
                tiles * each.Max(work => work.LongestThreads));
        }

        // Each tile's upload is waited for, and from the third on so is its stage.
        lock (unfetched)
        {
            Waits += program.Feed is null ? 0 : tiles + Math.Max(0, tiles - 2);
        }
    }

    /// <summary>Tells whether only the card had the field.</summary>
    private bool Forget(PixelField field)
    {
        lock (unfetched)
        {
            if (unfetched.Remove(field, out var mirror))
            {
                field.Detach(mirror);
            }

            return mirror is not null;
        }
    }

    private void CountDownload(long bytes)
    {
        lock (unfetched)
        {
            (Waits, DownloadedBytes) = (Waits + 1, DownloadedBytes + bytes);
        }
    }

    /// <summary>Notices when the host reads what a kernel wrote.</summary>
    private sealed class Unfetched(CountingDevice device, PixelField field) : IFieldMirror
    {
        public void Download()
        {
            if (device.Forget(field))
            {
                device.CountDownload(field.Bytes);
            }
        }

        public bool TrySum(PixelGroups groups, Span<float> destination)
        {
            device.CountDownload((long)groups.Count * field.Rows * sizeof(float));
            return false;
        }

        public void Drop() => device.Forget(field);
    }
}
