using System.Diagnostics;

namespace FtirCube.Benchmarks;

internal static class Timing
{
    /// <summary>Each job's median time. They take turns, so that a machine whose speed wanders treats them alike.</summary>
    public static double[] MedianSeconds(int rounds, params Action[] jobs)
    {
        const int WarmUpRounds = 3;
        var seconds = Array.ConvertAll(jobs, _ => new List<double>());
        for (int round = 0; round < WarmUpRounds + rounds; round++)
        {
            foreach (var (job, times) in jobs.Zip(seconds))
            {
                long start = Stopwatch.GetTimestamp();
                job();
                times.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
            }
        }
        return Array.ConvertAll(seconds, times => Statistics.Median(times.Skip(WarmUpRounds)));
    }
}
