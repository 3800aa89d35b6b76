using System.Runtime.ExceptionServices;

namespace FtirCube.Kernels;

/// <summary>
/// One loop, whose items its caller shares with the threads of the pool. Unlike Parallel.For, it waits only for helpers that have
/// begun, so a scene's short loops do not queue behind another scene's kernels.
/// </summary>
internal sealed class SharedLoop(int count, int helpers, Func<LoopWorker> hire) : IThreadPoolWorkItem
{
    private readonly TaskCompletionSource helpersDone = new();
    private int taken, invited, failedItem = int.MaxValue;
    private int working = 1;
    private ExceptionDispatchInfo? failure;

    private bool HasItems => Volatile.Read(ref taken) < count && Volatile.Read(ref failure) is null;

    public void Run()
    {
        Work();
        if (Interlocked.Decrement(ref working) > 0)
        {
            helpersDone.Task.Wait();
        }
        failure?.Throw();
    }

    void IThreadPoolWorkItem.Execute()
    {
        Interlocked.Increment(ref working);
        Work();
        if (Interlocked.Decrement(ref working) == 0)
        {
            helpersDone.TrySetResult();
        }
    }

    private void Work()
    {
        int item = Take();
        if (item >= count)
        {
            return;
        }

        // Each thread invites two more, so that 64 are awake after six rounds.
        for (int guest = 0; guest < 2 && HasItems && Interlocked.Increment(ref invited) <= helpers; guest++)
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }
        try
        {
            var worker = hire();
            using var space = worker.Space;
            for (; item < count; item = Take())
            {
                worker.Item(item);
            }
        }
        catch (Exception error)
        {
            Fail(item, error);
        }
    }

    private int Take() => HasItems ? Interlocked.Increment(ref taken) - 1 : count;

    private void Fail(int item, Exception error)
    {
        lock (helpersDone)
        {
            if (item < failedItem)
            {
                (failedItem, failure) = (item, ExceptionDispatchInfo.Capture(error));
            }
        }
    }
}
