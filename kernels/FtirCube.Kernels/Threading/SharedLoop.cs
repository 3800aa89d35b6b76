using System.Runtime.ExceptionServices;

namespace FtirCube.Kernels;

/// <summary>
/// One loop, whose items its caller shares with threads of the pool as cores come free. Unlike Parallel.For, it waits only for
/// helpers that have begun, so a scene's short loops do not queue behind another scene's kernels.
/// </summary>
internal sealed class SharedLoop(int count, int mostHelpers, Func<LoopWorker> hire)
{
    private readonly TaskCompletionSource helpersDone = new();
    private int taken, invited, failedItem = int.MaxValue;
    private int working = 1;
    private ExceptionDispatchInfo? failure;

    private bool HasItems => Volatile.Read(ref taken) < count && Volatile.Read(ref failure) is null;

    public void Run()
    {
        Work(isHelper: false);
        if (Interlocked.Decrement(ref working) > 0)
        {
            Occupancy.WaitFor(helpersDone.Task.Wait);
        }
        failure?.Throw();
    }

    private void Help(Occupancy core)
    {
        Interlocked.Increment(ref working);
        Work(isHelper: true);
        core.Dispose();
        Interlocked.Decrement(ref invited);
        if (Interlocked.Decrement(ref working) == 0)
        {
            helpersDone.TrySetResult();
        }
    }

    private void Work(bool isHelper)
    {
        int item = Take();
        try
        {
            if (item < count)
            {
                var worker = hire();
                using var space = worker.Space;
                for (; item < count; item = isHelper && Occupancy.IsCrowded ? count : Take())
                {
                    // Each thread invites two more, so that 64 are awake after six rounds.
                    Invite();
                    Invite();
                    worker.Item(item);
                }
            }
        }
        catch (Exception error)
        {
            Fail(item, error);
        }
    }

    private int Take() => HasItems ? Interlocked.Increment(ref taken) - 1 : count;

    private void Invite()
    {
        if (Volatile.Read(ref invited) < mostHelpers && HasItems && Occupancy.TryEnter() is { } core)
        {
            if (Interlocked.Increment(ref invited) <= mostHelpers)
            {
                ThreadPool.QueueUserWorkItem(Help, core, preferLocal: false);
                return;
            }
            Interlocked.Decrement(ref invited);
            core.Dispose();
        }
    }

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
