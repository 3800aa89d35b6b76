using System.CommandLine;
using System.CommandLine.Parsing;
using FtirCube.Campaigns.Slurm;

namespace FtirCube.Cli.Options;

/// <summary>The options that send a campaign to a Slurm cluster.</summary>
internal sealed class SlurmOptionSet
{
    private readonly Option<string> gpus = new("--gpus")
    {
        Description = "With --slurm: GPUs for each task.",
        HelpName = "[TYPE:]N",
    };

    private readonly Option<int?> mostRunning = new("--max-running")
    {
        Description = "With --slurm: the most tasks that run at once, to spare the storage or other users.",
        HelpName = "N",
    };

    private readonly Option<string[]> verbatim = new("--sbatch")
    {
        Description = "With --slurm: any other option for sbatch, such as --sbatch=--mem=8G. Repeatable.",
        HelpName = "OPTION",
    };

    private readonly (Option<string> Ours, string Theirs)[] passedOn =
    [
        (new("--partition") { Description = "With --slurm: the partition.", HelpName = "NAME" }, "--partition"),
        (new("--account") { Description = "With --slurm: the account to charge.", HelpName = "NAME" }, "--account"),
        (new("--time-limit") { Description = "With --slurm: the time limit of each task.", HelpName = "H:MM:SS" }, "--time"),
        (new("--cpus-per-task") { Description = "With --slurm: cores for each task.", HelpName = "N" }, "--cpus-per-task"),
    ];

    public SlurmOptionSet(Command command) => Array.ForEach(All, command.Add);

    public Option<int?> Shards { get; } = new("--slurm")
    {
        Description = "Submit the calibrations, an array of N shards and the merge through sbatch.",
        HelpName = "N",
    };

    private Option[] All => [Shards, .. passedOn.Select(option => option.Ours), gpus, mostRunning, verbatim];

    /// <summary>
    /// Null without --slurm. The jobs get the rest of the command line, but for the options in <paramref name="local"/>.
    /// </summary>
    public SlurmRequest? Read(ParseResult parsed, params Option[] local)
    {
        if (parsed.GetValue(Shards) is not { } shards)
        {
            return Array.Find(All, option => parsed.GetResult(option) is { Implicit: false }) is { } stray
                ? throw new BadInputException(
                    stray.Name, "this is passed on to Slurm, so it needs --slurm.", "Add that, or leave this out.")
                : null;
        }
        if (shards < 1)
        {
            throw new BadInputException(
                Shards.Name, "there must be at least one shard.", "Give the number of tasks to run side by side.");
        }
        if (parsed.GetValue(mostRunning) < 1)
        {
            throw new BadInputException(mostRunning.Name, "at least one task must run.", "Give 1 or more.");
        }
        var named = passedOn.Where(option => parsed.GetValue(option.Ours) is not null)
            .Select(option => $"{option.Theirs}={parsed.GetValue(option.Ours)}");
        var request = new SlurmRequest(
            [.. ThisProgram(), parsed.CommandResult.Command.Name, .. Words(parsed.CommandResult, [.. All, .. local])], shards,
            [.. named, .. parsed.GetValue(verbatim) ?? []], parsed.GetValue(gpus) is { } count ? [$"--gres=gpu:{count}"] : []);
        return (request with { MostRunning = parsed.GetValue(mostRunning) }).SeparateArray();
    }

    /// <summary>The tool runs either as a program of its own or under the dotnet host.</summary>
    private static string[] ThisProgram() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(Program).Assembly.Location]
        : [Environment.ProcessPath!];

    private static IEnumerable<string> Words(CommandResult command, Option[] omitted) =>
        command.Children.SelectMany(child => child switch
        {
            OptionResult { Implicit: true } => [],
            OptionResult given when omitted.Contains(given.Option) => [],
            OptionResult { Tokens: [] } flag => [flag.Option.Name],
            OptionResult given => given.Tokens.SelectMany(token => new[] { given.Option.Name, token.Value }),
            _ => child.Tokens.Select(token => token.Value.StartsWith('-') ? Path.Combine(".", token.Value) : token.Value),
        });
}
