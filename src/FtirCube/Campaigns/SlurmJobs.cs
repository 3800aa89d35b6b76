using System.ComponentModel;
using System.Diagnostics;
using static System.FormattableString;

namespace FtirCube.Campaigns;

/// <summary>What to ask Slurm for.</summary>
/// <param name="Command">The campaign's command line, from the program on, to which each job adds its stage.</param>
/// <param name="Shards">The size of the array that processes scenes.</param>
/// <param name="Options">For sbatch, in every job.</param>
/// <param name="GpuOptions">For sbatch, in the jobs that compute.</param>
internal sealed record SlurmRequest(
    IReadOnlyList<string> Command, int Shards, IReadOnlyList<string> Options, IReadOnlyList<string> GpuOptions);

/// <summary>One submission to sbatch.</summary>
/// <param name="Stage">calibrate, process or merge.</param>
/// <param name="Tasks">The size of its array.</param>
/// <param name="Script">For /bin/sh.</param>
/// <param name="Options">Without the dependency, which needs the number of the job before.</param>
internal sealed record SlurmJob(string Stage, int Tasks, string Script, IReadOnlyList<string> Options);

/// <summary>Hands a campaign to Slurm as a chain of jobs: calibrations, an array of shards, and the merge.</summary>
internal static class SlurmJobs
{
    public static IReadOnlyList<SlurmJob> Plan(SlurmRequest request, int pendingCalibrations, CampaignFolder output)
    {
        // Slurm reads % and \ in a log's path as a pattern, so the shell opens the log.
        string logs = Quote(Path.GetFullPath(output.SlurmFolder));
        SlurmJob Job(string stage, int tasks, string arguments, params IEnumerable<string> options) => new(stage, tasks,
            $$"""
            #!/bin/sh
            exec >>{{logs}}/{{stage}}-"${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}".log 2>&1
            cd {{Quote(Environment.CurrentDirectory)}} || exit 2
            exec {{string.Join(' ', request.Command.Select(Quote))}} {{arguments}}

            """,
            [$"--job-name=ftircube-{stage}", "--output=/dev/null", "--requeue", .. options, .. request.Options]);
        SlurmJob Array(string stage, int tasks, string arguments) => Job(
            stage, tasks, Invariant($"{arguments}--shard \"$SLURM_ARRAY_TASK_ID/{tasks}\""),
            [Invariant($"--array=0-{tasks - 1}"), .. request.GpuOptions]);

        SlurmJob[] calibrations =
            pendingCalibrations > 0
                ? [Array("calibrate", Math.Min(pendingCalibrations, request.Shards), "--calibrate-only ")]
                : [];
        return [.. calibrations, Array("process", request.Shards, ""), Job("merge", 1, "--merge")];
    }

    /// <summary>Returns the jobs' numbers. If one is refused, those before it are withdrawn.</summary>
    public static IReadOnlyList<string> Submit(IReadOnlyList<SlurmJob> jobs, CampaignFolder output)
    {
        List<string> numbers = [];
        try
        {
            foreach (var job in jobs)
            {
                string script = Path.GetFullPath(Path.Combine(output.SlurmFolder, $"{job.Stage}.sh"));
                AtomicFile.WriteText(script, job.Script);

                // However the job before ends: shards compute a calibration that is missing, and the merge names what is.
                string[] dependency = numbers is [.., var before] ? [$"--dependency=afterany:{before}"] : [];
                string answer = Run("sbatch", ["--parsable", .. job.Options, .. dependency, script]);
                numbers.Add(answer.Split('\n')[^1].Split(';')[0]);
            }
            return numbers;
        }
        catch (BadInputException) when (numbers.Count > 0)
        {
            Run("scancel", numbers);
            throw;
        }
    }

    /// <summary>Inside single quotes the shell gives no character a meaning, other than the closing quote.</summary>
    public static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static string Run(string program, IEnumerable<string> arguments)
    {
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            var complaint = process.StandardError.ReadToEndAsync();
            string answer = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? answer.Trim() : throw new BadInputException(
                program, $"Slurm refused ({complaint.Result.Trim()}).", "Check the options for the cluster.");
        }
        catch (Win32Exception error)
        {
            throw new BadInputException(
                program, "it is not on the PATH.", "Submit from a node of the cluster, or split the work with --shard.", error);
        }
    }
}
