using CsCheck;
using FtirCube.Campaigns;
using FtirCube.Campaigns.Planning;
using FtirCube.Campaigns.Records;

namespace FtirCube.Tests.Campaigns;

/// <summary>How scenes and runs share one output folder.</summary>
public class SharingTests
{
    [Fact]
    public void Shards_cover_every_scene_once_and_evenly() => Gen.Select(Gen.Int[0, 3000], Gen.Int[1, 40]).Seeded().Sample(
        (scenes, count) =>
        {
            int[] all = [.. Enumerable.Range(0, scenes)];
            var shards = Enumerable.Range(0, count).Select(index => new Shard(index, count).Select(all)).ToList();
            return shards.SelectMany(shard => shard).Order().SequenceEqual(all)
                && shards.Max(shard => shard.Count) <= 1.07 * scenes / count + 1;
        },
        threads: 1);

    [Theory]
    [InlineData("3/3")]
    [InlineData("-1/3")]
    [InlineData("0/0")]
    [InlineData("2")]
    public void A_shard_that_does_not_exist_is_refused(string text) =>
        Assert.Contains("0 to N - 1", Assert.Throws<BadInputException>(() => Shard.Parse(text)).Message);

    [Fact]
    public void Folders_are_stems_unless_those_collide()
    {
        string[] scenes =
            ["deep/only.h5", "a/x.h5", "b/X.h5", "a_x.h5", "y.h5", "y.nc", "maps.h5", "z..h5", $"a/{new string('é', 120)}..h5"];
        string[] names = SceneNames.Assign(scenes, CampaignFolder.ReservedNames, _ => null);

        Assert.Equal("only", names[0]);
        Assert.StartsWith("a_x-", names[1]);
        Assert.Equal(scenes.Length, names.Concat(CampaignFolder.ReservedNames).Distinct(StringComparer.OrdinalIgnoreCase).Count()
            - CampaignFolder.ReservedNames.Count);
        Assert.All(names, name => Assert.True(System.Text.Encoding.UTF8.GetByteCount(name) <= 255 && !name.EndsWith('.')));
    }

    [Theory]
    [InlineData("aux.h5", "^aux-[0-9a-f]{8}$")]
    [InlineData("day/Com1.h5", "^day_Com1-[0-9a-f]{8}$")]
    [InlineData("nul.2.h5", "^nul_2-[0-9a-f]{8}$")]
    [InlineData("com10.h5", "^com10$")]
    [InlineData("control.h5", "^control$")]
    public void No_folder_is_named_like_a_device_of_Windows(string scene, string pattern) =>
        Assert.Matches(pattern, Assert.Single(SceneNames.Assign([scene], [], _ => null)));

    [Fact]
    public void A_folder_that_already_has_the_name_of_a_device_is_kept() =>
        Assert.Equal(["aux"], SceneNames.Assign(["aux.h5"], [], folder => folder == "aux" ? "aux.h5" : null));

    [Fact]
    public void A_cube_keeps_its_folder_when_a_namesake_comes_or_goes()
    {
        string[] names = SceneNames.Assign(["a/x.h5", "b/x.h5"], [], folder => folder == "x" ? "b/x.h5" : null);

        Assert.Equal("x", names[1]);
        Assert.Equal([names[0]], SceneNames.Assign(["a/x.h5"], [], folder => folder == names[0] ? "a/x.h5" : null));
    }

    [Fact]
    public void Only_runs_with_the_same_cubes_and_settings_work_together()
    {
        using var scratch = new Scratch();
        var output = new CampaignFolder(scratch["out"]);
        using (output.Join(scratch.Folder, "one", default))
        using (output.Join(scratch.Folder, "one", default))
        {
            Assert.Contains(
                "other settings", Assert.Throws<BadInputException>(() => output.Join(scratch.Folder, "two", default)).Message);
        }
        output.Join(scratch.Folder, "two", default).Dispose();
        Assert.Contains(
            "another folder", Assert.Throws<BadInputException>(() => output.Join(scratch["out"], "two", default)).Message);

        File.WriteAllText(scratch["out/.campaign/input.json"], """{"format_version": 2}""");
        Assert.Contains("newer", Assert.Throws<BadInputException>(() => output.Join(scratch.Folder, "two", default)).Message);
    }

    [Fact]
    public void A_lock_admits_one_holder_at_a_time()
    {
        using var scratch = new Scratch();
        int inside = 0, taken = 0;
        Parallel.For(0, 2000, _ =>
        {
            using var held = FileLock.TryTake(scratch["lock"]);
            if (held is not null)
            {
                Assert.Equal(1, Interlocked.Increment(ref inside));
                taken++;
                Thread.Yield();
                Interlocked.Decrement(ref inside);
            }
        });

        Assert.NotEqual(0, taken);
    }
}
