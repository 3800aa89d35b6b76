using System.Globalization;
using FtirCube.Campaigns.Planning;

namespace FtirCube.Tests.Campaigns;

/// <summary>A cube is written as NAME@MINUTE. Names that start with c, w or h are cold, warm and hot blackbodies.</summary>
public class CalibrationScheduleTests
{
    private readonly List<Warning> warnings = [];

    [Theory]
    [InlineData("c1@0 h1@1 s@5", "c1 h1")]
    [InlineData("s@0 c1@5 h1@6", "c1 h1")]
    [InlineData("s@0 h1@0 c1@0", "c1 h1")]
    [InlineData("c1@0 h1@1 s@5 c2@10 w2@11 h2@12 s2@15 c3@20 h3@21", "c1 h1 | c2 w2 h2")]
    [InlineData("c1@0 h1@1 s0@5 c2@10 h2@11 c3@900 h3@901 s@905", "c3 h3")]
    [InlineData("c1@0 s0@1 h1@2 s@3 c2@4 s2@5 h2@6", "c1 h1 | c2 h2")]
    [InlineData("c1@0 h1@45 s@50 c2@200 h2@245", "c1 h1 | c2 h2")]
    [InlineData("c1@0 s@100 h1@500", "c1 h1")]
    [InlineData("a/c1@0 a/h1@1 a/s@5 b/c2@10 b/h2@11 b/s2@15", "c1 h1 | c2 h2")]
    [InlineData("cold/c1 hot/h1 scenes/s", "c1 h1")]
    [InlineData("a/c1 a/h1 a/s1 b/c2 b/h2 b/deep/s", "c2 h2")]
    [InlineData("c1@0 h1@1 s", "c1 h1")]
    public void A_scene_gets_the_sets_around_it(string cubes, string expected)
    {
        Assert.Equal(expected, SetsOfScene(cubes));
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_lone_view_is_left_out_with_a_warning()
    {
        Assert.Equal("c1 h1 | c3 h3", SetsOfScene("c1@0 h1@1 s0@5 c2@10 s@15 c3@20 h3@21"));
        Assert.Contains("c2", Assert.Single(warnings).Text);
    }

    [Fact]
    public void Two_instruments_of_one_model_keep_their_own_blackbodies()
    {
        Assert.Equal("c2 h2", SetsOfScene("day/a/c1@0 day/b/c2@1 day/a/h1@2 day/b/h2@3 day/a/s1@4 day/b/s@5"));
        Assert.Contains("day/a/, day/b/", Assert.Single(warnings).Text);
    }

    [Theory]
    [InlineData("c1@0 h1@1 s1@2 c2@10 h2@11 s", "time")]
    [InlineData("c1@0 c2@1 s@2", "no calibration")]
    [InlineData("a/c1@0 b/c2@1 a/h1@2 b/h2@3 a/s1@4 b/s2@5 s@6", "no calibration")]
    public void No_calibration_is_guessed(string cubes, string word) =>
        Assert.Contains(word, Assert.Throws<BadInputException>(() => SetsOfScene(cubes)).Message);

    [Fact]
    public void Views_far_apart_bring_a_warning()
    {
        Assert.Contains("45 minutes", BlackbodySets.Caveat([Parse("c@0"), Parse("h@45")]).Text);
        Assert.Null(BlackbodySets.Caveat([Parse("c@0"), Parse("h@5")]));
    }

    private static CampaignCube Parse(string text) => new()
    {
        Name = text.Split('@')[0],
        Shape = new(1, 64, 2, 2),
        Time = text.Split('@') is [_, var minute]
            ? DateTimeOffset.UnixEpoch.AddMinutes(int.Parse(minute, CultureInfo.InvariantCulture))
            : null,
        BlackbodyTemperatureK = Path.GetFileName(text)[0] switch { 'c' => 280, 'w' => 300, 'h' => 330, _ => null },
        Instrument = "one",
    };

    private string SetsOfScene(string description)
    {
        var cubes = TwinInstruments.Separate(CampaignCube.InOrder(description.Split(' ').Select(Parse)), warnings);
        var schedule = new CalibrationSchedule(cubes, views => PlannedCalibration.FromViews(views, "", new("out")), warnings);
        var sets = schedule.For(cubes.Single(cube => Path.GetFileName(cube.Name) == "s"));
        return string.Join(" | ", sets.Select(set => string.Join(' ', set.Views.Select(view => Path.GetFileName(view.Name)))));
    }
}
