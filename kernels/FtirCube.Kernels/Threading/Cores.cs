namespace FtirCube.Kernels;

/// <summary>
/// The parallel loops of a cube's path. Each item writes only its own results, so these never depend on the threads. If items
/// fail, the error of the first of them is thrown as it is.
/// </summary>
internal static class Cores
{
    // Pixels that are worth waking a thread for, in a loop that does little with each. A multiple of every vector and block.
    private const int PixelsPerRun = 4096;

    /// <summary>Calls <paramref name="item"/> with 0 to <paramref name="count"/> - 1.</summary>
    public static void For(int count, Action<int> item) => Share(count, Environment.ProcessorCount, () => new(item, null));

    /// <summary>For items so small that a thread should take several at once.</summary>
    public static void For(int count, int atOnce, Action<int> item) => Runs(count, atOnce, (first, end) =>
    {
        for (int index = first; index < end; index++)
        {
            item(index);
        }
    });

    /// <summary>For items that need working space: each thread that takes part gets a <see cref="LoopWorker"/> of its own.</summary>
    public static void Share(int count, int threads, Func<LoopWorker> hire)
    {
        if (CriticalPath.Current is { } path)
        {
            path.Trace(count, hire);
        }
        else
        {
            new SharedLoop(count, Math.Min(count, threads) - 1, hire).Run();
        }
    }

    /// <summary>Cuts 0 to <paramref name="length"/> into runs, and calls <paramref name="run"/> with the first and end of each.</summary>
    public static void Runs(int length, int runLength, Action<int, int> run) =>
        For((length + runLength - 1) / runLength, index => run(index * runLength, (int)Math.Min(length, (index + 1L) * runLength)));

    /// <summary>Runs of pixels, for loops that do little with each.</summary>
    public static void OverPixels(int pixels, Action<int, int> run) => Runs(pixels, PixelsPerRun, run);

    /// <summary>Also gives each run's result, in order, so that their sum does not depend on the threads.</summary>
    public static T[] OverPixels<T>(int pixels, Func<int, int, T> run)
    {
        var results = new T[(pixels + PixelsPerRun - 1) / PixelsPerRun];
        Runs(pixels, PixelsPerRun, (first, end) => results[first / PixelsPerRun] = run(first, end));
        return results;
    }

    public static T[] MapPixels<T>(int pixels, Func<int, T> valueOfPixel)
    {
        var map = GC.AllocateUninitializedArray<T>(pixels);
        OverPixels(pixels, (first, end) =>
        {
            for (int pixel = first; pixel < end; pixel++)
            {
                map[pixel] = valueOfPixel(pixel);
            }
        });
        return map;
    }

    public static T[] Map<T>(int count, Func<int, T> item)
    {
        var results = new T[count];
        For(count, index => results[index] = item(index));
        return results;
    }

    public static (T1, T2) SideBySide<T1, T2>(Func<T1> first, Func<T2> second)
    {
        (T1, T2) results = default;
        For(2, index =>
        {
            if (index == 0)
            {
                results.Item1 = first();
            }
            else
            {
                results.Item2 = second();
            }
        });
        return results;
    }
}

/// <summary>What one thread does with an item, and what it gives back at the end.</summary>
internal sealed record LoopWorker(Action<int> Item, IDisposable? Space);
