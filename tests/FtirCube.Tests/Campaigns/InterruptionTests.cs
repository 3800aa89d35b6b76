using System.Diagnostics;
using FtirCube.Campaigns;
using FtirCube.Campaigns.Records;
using FtirCube.Results;
using FtirCube.Substances;

namespace FtirCube.Tests.Campaigns;

/// <summary>However a campaign is split up or cut short, it ends with the maps of one whole run.</summary>
public sealed class InterruptionTests : IDisposable
{
    private const int Scenes = 6;
    private readonly SmallCampaign campaign = new(Scenes);

    public void Dispose() => campaign.Dispose();

    [Fact]
    public void Shards_add_up_and_the_merge_names_what_is_missing()
    {
        campaign.AddBlackbodies("late ", minute: 20);
        campaign.Run("out", "--shard", "2/3");
        campaign.Run("out", "--shard", "0/3");

        var (merged, error) = campaign.RunWithFailures("out", "--merge");
        Assert.Equal(["s1.h5", "s4.h5"], merged["missing"].AsArray().Select(cube => (string)cube));
        Assert.Contains("s4.h5", error);

        Assert.Equal(2, (int)campaign.Run("out", "--shard", "1/3")["processed"]);
        campaign.Run("out", "--merge");
        AssertLikeWholeRun();
    }

    [Fact]
    public void A_killed_run_resumes()
    {
        // While this lock is held the run cannot finish, so the kill is sure to find it at work.
        Directory.CreateDirectory(campaign["out/.campaign/locks"]);
        using (FileLock.TryTake(new CampaignFolder(campaign["out"]).LockPath("s5")))
        {
            using var run = Process.Start(campaign.StartInfo("out"));
            SmallCampaign.WaitUntil(() => run.HasExited || campaign.Finished("out").Length >= 2, () => "No scene was finished.");
            run.Kill();
            run.WaitForExit();
        }
        int done = campaign.Finished("out").Length;
        Directory.CreateDirectory(campaign["out/s5"]);
        File.WriteAllText(campaign["out/s5/.left.partial"], "half a file");

        Assert.InRange(done, 2, Scenes - 1);
        Assert.Equal(Scenes - done, (int)campaign.Run("out")["processed"]);
        AssertLikeWholeRun();
    }

    [Fact]
    public async Task Two_runs_at_once_share_the_work()
    {
        var runs = await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => Task.Factory.StartNew(
            () => campaign.Run("out"), default, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

        Assert.Equal(Scenes, runs.Sum(run => (int)run["processed"]));
        Assert.All(runs, run => Assert.Equal(Scenes, run["scenes"].AsArray().Count));
        AssertLikeWholeRun();
    }

    [Fact]
    public void A_full_disk_ends_the_run_and_loses_nothing()
    {
        var error = Assert.Throws<BadInputException>(() => RunUntil(FillTheDisk));

        Assert.Contains("Free some space", error.Message);
        Assert.Equal(campaign.Finished("out"), Directory.GetDirectories(campaign["out"], "s?").Select(Path.GetFileName).Order());
        Assert.Equal(Scenes - 2, (int)campaign.Run("out")["processed"]);
        AssertLikeWholeRun();
    }

    [Fact]
    public void A_cancelled_run_resumes()
    {
        using var ctrlC = new CancellationTokenSource();
        void Interrupt(string folder)
        {
            ctrlC.Cancel();
            ctrlC.Token.ThrowIfCancellationRequested();
        }
        Assert.ThrowsAny<OperationCanceledException>(() => RunUntil(Interrupt, ctrlC.Token));

        Assert.Equal(Scenes - 2, (int)campaign.Run("out")["processed"]);
        AssertLikeWholeRun();
    }

    private static void FillTheDisk(string folder) => AtomicFile.Write(Path.Combine(folder, "result.h5"), stream =>
    {
        stream.Write("the start of a result"u8);
        if (OperatingSystem.IsLinux())
        {
            File.WriteAllBytes("/dev/full", [0]);
        }
        throw new IOException("There is not enough space on the disk.", hresult: 28);
    });

    /// <summary>Two scenes are saved, and every later one meets the mishap when its files are written and have yet to appear.</summary>
    private void RunUntil(Action<string> mishap, CancellationToken cancellation = default)
    {
        int written = 0;
        void Write(SceneResult result, string folder)
        {
            result.Save(folder);
            if (Interlocked.Increment(ref written) > 2)
            {
                mishap(folder);
            }
        }
        var options = new CampaignOptions { Writers = new(Write) };
        new Campaign(campaign.Input, campaign["out"], SubstanceLibrary.BuiltIn.Select("ammonia"), options)
            .RunShard(0, 1, cancellation: cancellation);
    }

    private void AssertLikeWholeRun()
    {
        campaign.Run("whole");
        Assert.Equal(Scenes, campaign.Finished("whole").Length);
        Assert.Equal(campaign.Maps("whole"), campaign.Maps("out"));
        Assert.Equal(File.ReadAllText(campaign["whole/clouds.csv"]), File.ReadAllText(campaign["out/clouds.csv"]));
        Assert.Empty(Directory.GetFiles(campaign["out"], "*.partial",
            new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 }));
    }
}
