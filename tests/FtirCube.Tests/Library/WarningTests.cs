using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace FtirCube.Tests.Library;

public partial class WarningTests
{
    [Fact]
    public void The_codes_are_those_that_the_manual_promises() => Assert.Equal(
        Row().Matches(File.ReadAllText(Path.Combine(Machine.Repository, "docs/reference/warnings.md"))).Select(row => row.Groups[1].Value),
        Enum.GetValues<WarningCode>().Select(code => Names.Of(code)));

    [Fact]
    public void A_code_travels_from_a_calibration_file_through_a_scene_to_its_campaign()
    {
        using var folder = new Scratch();
        Tool.Run("simulate", "--size", 2, 3, "--samples", 256, "--scene", "sky", "--blackbodies", 300, 302, "-o", folder["cubes"]);
        var campaign = Tool.Ask("campaign", folder["cubes"], "--substances", "sf6", "-o", folder["out"]);
        var scene = JsonNode.Parse(File.ReadAllText(folder["out/scene/summary.json"]));

        Assert.All([scene, campaign], document =>
        {
            var coded = document["coded_warnings"].AsArray();
            Assert.Equal(document["warnings"].AsArray().Select(text => (string)text), coded.Select(warning => (string)warning["text"]));
            Assert.Contains("differ by only", (string)coded.Single(warning => (string)warning["code"] == "blackbodies-too-alike")["text"]);
        });
    }

    [Fact]
    public void Documents_of_earlier_and_later_releases_keep_their_warnings()
    {
        Assert.Equal([new(WarningCode.Uncoded, "Old.")], WarningLists.In(JsonNode.Parse("""{ "warnings": ["Old."] }""")));
        Assert.Equal([new("unheard-of", "New.")], WarningLists.In(new JsonObject().WithWarnings([new("unheard-of", "New.")])));
    }

    [GeneratedRegex(@"(?m)^\| `([a-z-]+)` \|")]
    private static partial Regex Row();
}
