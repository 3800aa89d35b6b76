using System.Diagnostics;

namespace FtirCube.Kernels;

/// <summary>Where a device's time goes, and how much work it was given. A CPU's seconds are summed over its threads.</summary>
internal sealed class RunProfile
{
    public const string Reading = "Reading";
    public const string Transfer = "Transfer";
    public const string Compiling = "Compiling";

    private readonly Dictionary<string, (double Seconds, long Operations)> entries = [];

    /// <summary>By the name of a kernel, or one of the constants above.</summary>
    public IReadOnlyDictionary<string, (double Seconds, long Operations)> Entries => entries;

    public long SampleBytes { get; private set; }

    /// <summary>Bytes of fields read and written.</summary>
    public long FieldBytes { get; private set; }

    /// <summary>Bytes of scratch rows, once for each program. They stay in a CPU's cache, but not in a GPU's.</summary>
    public long ScratchBytes { get; private set; }

    public void AddTime(string name, long ticks) => Add(name, (double)ticks / Stopwatch.Frequency, 0);

    public void Count(KernelProgram program)
    {
        lock (entries)
        {
            SampleBytes += (long)(program.Feed?.Samples.Count ?? 0) * (program.Feed?.Samples.Bytes ?? 0) * program.Pixels;
            ScratchBytes += (long)program.ScratchRows * sizeof(float) * program.Pixels;
            FieldBytes += program.Fields.Sum(bound => bound.Field.Bytes * (bound.Access == (Access.Read | Access.Write) ? 2 : 1));
            foreach (var launch in program.Launches)
            {
                Add(launch.Name, 0, launch.Operations * program.Pixels);
            }
        }
    }

    private void Add(string name, double seconds, long operations)
    {
        lock (entries)
        {
            var sum = entries.GetValueOrDefault(name);
            entries[name] = (sum.Seconds + seconds, sum.Operations + operations);
        }
    }
}
