namespace FtirCube.Kernels;

/// <summary>
/// Measures how many cores a job could use, on a machine that has few. It runs the job on one thread and times every item of its
/// loops: their sum is the work, and the longest chain that must run in order is the span (Blumofe and Leiserson 1999).
/// </summary>
internal sealed class CriticalPath(TimeProvider clock)
{
    // The time of the loops so far that unlimited cores would have hidden.
    private long hiddenTicks;

    [field: ThreadStatic]
    public static CriticalPath? Current { get; private set; }

    public static (double WorkSeconds, double SpanSeconds) Of(Action job, TimeProvider? clock = null)
    {
        clock ??= TimeProvider.System;
        var path = Current = new(clock);
        try
        {
            long start = clock.GetTimestamp(), span = path.Span(job);
            return (clock.GetElapsedTime(start).TotalSeconds, (double)span / clock.TimestampFrequency);
        }
        finally
        {
            Current = null;
        }
    }

    public void Trace(int count, Func<LoopWorker> hire)
    {
        var worker = hire();
        using var space = worker.Space;
        long sum = 0, longest = 0;
        for (int item = 0; item < count; item++)
        {
            long span = Span(() => worker.Item(item));
            (sum, longest) = (sum + span, Math.Max(longest, span));
        }
        hiddenTicks += sum - longest;
    }

    private long Span(Action job)
    {
        long start = clock.GetTimestamp() - hiddenTicks;
        job();
        return clock.GetTimestamp() - hiddenTicks - start;
    }
}
