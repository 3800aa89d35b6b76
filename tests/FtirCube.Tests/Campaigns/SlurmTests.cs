using System.Text.Json.Nodes;
using FtirCube.Campaigns;

namespace FtirCube.Tests.Campaigns;

public class SlurmTests
{
    private const string Input = "day 1 'a' \"b\" $HOME `id`", Output = "o'ut \"%j\" é";

    [Fact]
    public void Options_reach_the_jobs_that_need_them()
    {
        using var campaign = new SmallCampaign(scenes: 1);
        string[] options = ["--dry-run", "--slurm", "8", "--gpus", "2", "--time-limit", "1:00:00", "--sbatch=--mem=8G"];
        var jobs = campaign.Run("out", options)["jobs"].AsArray()
            .Select(job => $"{job["stage"]} {string.Join(' ', job["options"].AsArray().Skip(3))}");

        Assert.Equal(
            [
                "calibrate --array=0-0 --gres=gpu:2 --time=1:00:00 --mem=8G",
                "process --array=0-7 --gres=gpu:2 --time=1:00:00 --mem=8G",
                "merge --time=1:00:00 --mem=8G",
            ],
            jobs);
    }

    [FactWith(Needs.Slurm)]
    public void A_cancelled_task_is_named_by_the_merge_and_made_good_by_the_next_submission()
    {
        using var campaign = new SmallCampaign(scenes: 4, Input);
        using var cluster = new LocalCluster();
        cluster.Start();
        string[] options = ["--band", "750", "1300", "--radiance"];
        JsonNode Submit(int shards)
        {
            var (code, output, error) = cluster.Run(
                campaign.StartInfo(Output,
                    [.. options, "--slurm", $"{shards}", "--partition", LocalCluster.Partition, "--time-limit", "9", "--json"]));
            Assert.True(code == 0, error);
            return JsonNode.Parse(output)["jobs"];
        }
        string Logs() =>
            cluster.Logs + string.Concat(Directory.GetFiles(campaign[$"{Output}/slurm"], "*.log").Select(File.ReadAllText));
        IEnumerable<string> Missing() =>
            JsonNode.Parse(File.ReadAllText(campaign[$"{Output}/campaign.json"]))["missing"].AsArray().GetValues<string>();

        // Task 1 finishes s1 and then waits for this lock, so it is sure to be cancelled part-way.
        Directory.CreateDirectory(campaign[$"{Output}/.campaign/locks"]);
        using (FileLock.TryTake(new CampaignFolder(campaign[Output]).LockPath("s3")))
        {
            var jobs = Submit(shards: 2);
            SmallCampaign.WaitUntil(() => campaign.Finished(Output).Contains("s1"), Logs, pauseMs: 100);
            Assert.Equal("9:00", cluster.Ask("squeue", "--noheader", "--format=%l", $"--jobs={jobs[1]["job"]}_1"));
            cluster.Ask("scancel", $"{jobs[1]["job"]}_1");
            cluster.WaitUntilEmpty();
        }
        Assert.Contains("s3.h5: its result is missing", Logs());
        Assert.Equal(["s3.h5"], Missing());
        var finishedAt = File.GetLastWriteTimeUtc(campaign[$"{Output}/s1/result.h5"]);

        Assert.Equal(["process", "merge"], Submit(shards: 1).AsArray().Select(job => (string)job["stage"]));
        cluster.WaitUntilEmpty();
        campaign.Run("whole", options);

        Assert.Empty(Missing());
        Assert.Equal(finishedAt, File.GetLastWriteTimeUtc(campaign[$"{Output}/s1/result.h5"]));
        Assert.Equal(campaign.Maps("whole"), campaign.Maps(Output));

        var refused = cluster.Run(campaign.StartInfo(Output, "--slurm", "1", "--partition", "none"));
        Assert.True(refused.Code == 2 && refused.Error.Contains("partition", StringComparison.Ordinal), refused.Error);
    }
}
