using System.CommandLine;
using FtirCube.Campaigns;
using FtirCube.Campaigns.Merging;
using FtirCube.Campaigns.Planning;
using FtirCube.Campaigns.Running;
using FtirCube.Campaigns.Slurm;
using FtirCube.Devices;
using FtirCube.Reports;

namespace FtirCube.Cli.Commands;

internal sealed class CampaignCommand
{
    private readonly Argument<string> folder = new("FOLDER") { Description = "Scenes and blackbody views, in subfolders too." };
    private readonly Option<string> output = SharedOptions.Output("The folder for all results. Run the command again to resume.");

    private readonly Option<string[]> calibrations = new("--calibration")
    {
        Description = "Use this in place of the folder's blackbody views. Give it twice to interpolate in time.",
        HelpName = "FILE",
        Arity = new(1, 2),
    };

    private readonly Option<string> background = new("--background")
    {
        Description = "A view of the same scene without gas.",
        HelpName = "CUBE",
    };

    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "Print the plan and the disk space needed, and write nothing.",
    };

    private readonly Option<string> shard = new("--shard")
    {
        Description = "Do only part I of N, counted from 0, and no merge.",
        HelpName = "I/N",
    };

    private readonly Option<bool> calibrateOnly = new("--calibrate-only") { Description = "Compute the calibrations and stop." };

    private readonly Option<bool> merge = new("--merge")
    {
        Description = "Only sum up the results that there are, and name what is missing.",
    };

    private readonly Option<bool> json = SharedOptions.Json();
    private readonly CubeOptionSet cubes;
    private readonly ProcessingOptionSet processing;
    private readonly CalibrationOptionSet calibrating;
    private readonly PhaseOptionSet phase;
    private readonly FluxOptionSet flux;
    private readonly PhotoOptionSet photos;
    private readonly SlurmOptionSet slurm;
    private readonly Terminal terminal;

    private CampaignCommand(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(folder);
        Array.ForEach<Option>([output, calibrations, background, dryRun, shard, calibrateOnly, merge], command.Add);
        slurm = new(command);
        cubes = new(command);
        processing = new(command, cubes);
        flux = new(command);
        calibrating = new(command, cubes);
        phase = new(command, calibrating.Degree);
        photos = new(command);
        command.Add(json);
    }

    public static Command Create(Terminal terminal)
    {
        var command = new ExampledCommand(
            "campaign", "Calibrate and process a folder of cubes, on this machine or a Slurm cluster.",
            "campaign cubes -o results");
        command.SetAction(new CampaignCommand(command, terminal).Run);
        return command;
    }

    private static void RefuseTogether(ParseResult parsed, Option one, params Option[] others)
    {
        bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };
        if (IsGiven(one) && Array.Find(others, IsGiven) is { } other)
        {
            throw new BadInputException(one.Name, $"it cannot be combined with {other.Name}.", "Leave one of them out.");
        }
    }

    private int Run(ParseResult parsed)
    {
        RefuseTogether(parsed, slurm.Shards, shard, calibrateOnly, merge);
        RefuseTogether(parsed, merge, shard, calibrateOnly);
        Shard? part = parsed.GetValue(shard) is { } text ? Shard.Parse(text) : null;
        var cluster = slurm.Read(parsed, dryRun, json);
        if (cluster is null && !parsed.GetValue(dryRun))
        {
            _ = Task.Run(SceneReport.WarmUp);
        }
        var plan = new CampaignPlan(ReadRequest(parsed), terminal.Cancellation);
        var printer = new CampaignPrinter(plan, terminal, parsed.GetValue(json));
        var jobs = cluster is null
            ? []
            : SlurmJobs.Plan(cluster, plan.Calibrations.Count(planned => !planned.IsComputed), plan.Output);
        if (parsed.GetValue(dryRun))
        {
            return printer.Plan(part ?? Shard.Whole, jobs);
        }
        var pipeline = cluster is not null || parsed.GetValue(merge)
            ? null
            : new CampaignPipeline(plan.Request, DeviceChoice.Open(plan.Request.Processing.Compute));
        int Join()
        {
            if (cluster is not null)
            {
                return printer.Submitted(new SlurmQueue(SlurmQueue.Run, terminal.Warn).Submit(jobs, plan.Output));
            }
            var outcome = pipeline is null ? null : Work(plan, pipeline, part ?? Shard.Whole, parsed.GetValue(calibrateOnly));
            return outcome is not null && (part is not null || parsed.GetValue(calibrateOnly))
                ? printer.Part(outcome)
                : printer.Whole(outcome, CampaignMerge.Run(plan, terminal.Cancellation));
        }
        return plan.Join(Join, terminal.Cancellation);
    }

    private RunOutcome Work(CampaignPlan plan, CampaignPipeline pipeline, Shard part, bool onlyCalibrations)
    {
        using var runner = new CampaignRunner(plan, pipeline) { ShowProgress = terminal.Status, Warn = terminal.Warn };
        return onlyCalibrations ? runner.Calibrate(part, terminal.Cancellation) : runner.Process(part, terminal.Cancellation);
    }

    private CampaignRequest ReadRequest(ParseResult parsed)
    {
        var calibration = calibrating.Read(parsed);
        var options = new CampaignOptions
        {
            Reading = cubes.Reading(parsed),
            Processing = processing.Read(parsed) with { Spectral = calibration.Spectral, Phase = phase.Read(parsed) },
            CalibrationMethod = calibration.Method,
            SmoothingPerCm = calibration.SmoothingPerCm,
            CalibrationPaths = parsed.GetValue(calibrations) ?? [],
            BackgroundPath = parsed.GetValue(background),
            Flux = flux.Read(parsed),
        }.WithReports(photos.Read(parsed));
        return new(parsed.GetRequiredValue(folder), parsed.GetRequiredValue(output), processing.Library(parsed), options);
    }
}
