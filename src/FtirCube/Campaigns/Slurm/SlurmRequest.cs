using System.Globalization;
using System.Text.RegularExpressions;

namespace FtirCube.Campaigns.Slurm;

/// <summary>What to ask Slurm for.</summary>
/// <param name="Command">The campaign's command line, from the program on, to which each job adds its stage.</param>
/// <param name="Shards">The size of the array that processes scenes.</param>
/// <param name="Options">For sbatch, in every job.</param>
/// <param name="GpuOptions">For sbatch, in the jobs that compute.</param>
internal sealed partial record SlurmRequest(
    IReadOnlyList<string> Command, int Shards, IReadOnlyList<string> Options, IReadOnlyList<string> GpuOptions)
{
    /// <summary>The most tasks of an array that run at once.</summary>
    public int? MostRunning { get; init; }

    /// <summary>The shards to run, as sbatch lists them, if not all.</summary>
    public string? ChosenShards { get; init; }

    /// <summary>
    /// Takes a user's own --array out of the options for every job, where it would multiply the merge and the calibrations. Its indices
    /// choose among the shards, and its limit holds for both arrays.
    /// </summary>
    public SlurmRequest SeparateArray()
    {
        var request = this;
        List<string> others = [];
        for (int i = 0; i < Options.Count; i++)
        {
            if (ArrayOption().Match(Options[i]) is not { Success: true } option)
            {
                others.Add(Options[i]);
                continue;
            }
            string value = option.Groups["value"].Value is [_, ..] joined ? joined : Options.ElementAtOrDefault(++i) ?? "";
            var parts = ArrayValue().Match(value) is { Success: true } known ? known.Groups : throw new BadInputException(
                $"--sbatch={option.Value}", "this is not a list of shards such as 0-3%2.", "To limit running tasks, give --max-running.");
            int? limit = int.TryParse(parts["limit"].Value, CultureInfo.InvariantCulture, out int most) ? most : null;
            request = request with { ChosenShards = parts["shards"].Value, MostRunning = MostRunning ?? limit };
        }
        return request with { Options = others };
    }

    /// <summary>sbatch also takes a long option by its first letters.</summary>
    [GeneratedRegex(@"^(--ar(r|ra|ray)?($|[= ])|-a)\s*(?<value>.*)")]
    private static partial Regex ArrayOption();

    [GeneratedRegex(@"^(?<shards>[0-9][0-9,:-]*)(%(?<limit>[0-9]{1,9}))?$")]
    private static partial Regex ArrayValue();
}
