using FtirCube.Cli;
using FtirCube.Cli.Printing;
using FtirCube.Detection;
using FtirCube.Results;

namespace FtirCube.Tests.Results;

public class CloudRemarksTests
{
    private static readonly MadeUpScene Scene = new(3, 4);

    [Theory]
    [InlineData(GasTemperatureSource.Given, 27.5, "320.5 K, given")]
    [InlineData(GasTemperatureSource.Fitted, 40.2, "333 K, fitted")]
    [InlineData(GasTemperatureSource.Unknown, 30, "unknown, above the air's")]
    public void Temperature_and_odds_are_printed_and_read_back(GasTemperatureSource source, double excessK, string words)
    {
        var gas = Scene.Gas("ammonia", (y, _) => y);
        gas.Notes = [new(gas.DetectedPixels(), new(source, excessK, 1), [new("ammonia", 0.75), new("ethylene", 0.25)])];
        using var result = Scene.With(gas);
        using var folder = new Scratch();
        result.Save(folder.Folder);

        Assert.All(
            [words, "ammonia 75 %, ethylene 25 %", "rest on the gas's temperature"], part => Assert.Contains(part, Printed(result)));
        using var reader = ResultReader.Open(folder.Folder);
        var read = reader.ReadClouds().Single();
        Assert.Equal((words, true), (CloudRemarks.Temperature(read), read.WarmerThanAir));
        Assert.Equal(result.Clouds[0].Candidates, read.Candidates);
    }

    [Fact]
    public void Gas_as_warm_as_the_air_needs_no_remark()
    {
        using var result = Scene.With(Scene.Gas("ammonia", (y, _) => y));
        Assert.DoesNotContain("temperature", Printed(result));
        Assert.Equal(293, result.Clouds[0].GasTemperatureK);
        Assert.Null(CloudFinder.Find(result.GasMaps with { AirTemperatureSource = "assumed" }, result.Spectra, null)[0].GasTemperatureK);
    }

    private static string Printed(SceneResult result)
    {
        using StringWriter output = new();
        ScenePrinter.Print(result, "maps", new Terminal(output, output));
        return output.ToString();
    }
}
