using System.Collections.Concurrent;
using System.Diagnostics;

namespace FtirCube.Kernels;

/// <summary>Where a device's time goes. A CPU's seconds are summed over its threads.</summary>
internal sealed class RunProfile
{
    public const string Reading = "Reading";
    public const string Transfer = "Transfer";

    /// <summary>By the stage and the name of a kernel, or by one of the constants above, twice.</summary>
    public ConcurrentDictionary<(string Stage, string Name), double> Seconds { get; } = [];

    public void AddTime(string activity, long ticks) => AddTime((activity, activity), ticks);

    public void AddTime((string Stage, string Name) kernel, long ticks)
    {
        double seconds = (double)ticks / Stopwatch.Frequency;
        Seconds.AddOrUpdate(kernel, seconds, (_, sum) => sum + seconds);
    }
}
