// Calibrates and processes a folder of cubes. Stop it with Ctrl-C and start it again, and it goes on where it was.
using FtirCube.Campaigns;
using FtirCube.Reports;
using FtirCube.Substances;

var options = new CampaignOptions { Processing = new() { DistanceM = 300 }, Flux = new() { WindMPerS = 2.5 } };
var campaign = new Campaign("cubes", "campaign", SubstanceLibrary.BuiltIn, options.WithReports());
var result = campaign.Run();

foreach (var scene in result.Scenes)
{
    Console.WriteLine($"{scene.Cube}: {scene.Clouds.Count} clouds, in {scene.Folder}");
}
foreach (var failure in result.Failures)
{
    Console.Error.WriteLine($"error: {failure.Cause}");
}
return result.Failures.Count == 0 ? 0 : 1;
