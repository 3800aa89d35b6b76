using System.Globalization;
using System.Text.Json.Nodes;
using CsCheck;
using FtirCube.Locating;
using FtirCube.Tests.Results;

namespace FtirCube.Tests.Locating;

/// <summary>Balls of gas are ray-traced on a flat Earth, in metres east, north and up from the first station.</summary>
public sealed class LocateTests : IDisposable
{
    private const double Latitude = -45, Longitude = -70, Ppm = 3, PixelAngle = 0.002;

    // The lengths of a degree at 45 degrees of latitude.
    private const double MetresPerDegreeNorth = 111132, MetresPerDegreeEast = 78847;

    private static readonly Ball Main = new(new(300, 600, 40), RadiusM: 20);
    private static readonly Vector3D SecondPlace = new(700, 100, 15);
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Positions_convert_to_vectors_and_back()
    {
        Assert.Equal(6378137, new GeoPosition(0, 90, 0).ToVector().Y, 1e-6);
        Assert.Equal(6356752.314, new GeoPosition(90, 0, 0).ToVector().Z, 1e-3);
        Gen.Select(
            Gen.Double[-90, 90], Gen.Double[-180, 180], Gen.Double[-500, 30000], (a, b, c) => new GeoPosition(a, b, c).ToVector())
            .Seeded().Sample(point => (GeoPosition.Of(point).ToVector() - point).Length < 1e-4, threads: 1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void A_ball_off_the_centre_of_both_images_is_found_where_it_is(double roll)
    {
        var cloud = Tool.Ask([.. Observe([Main], [Main], roll), "-o", scratch["clouds.geojson"]])["clouds"].AsArray().Single();

        Assert.Equal(1, (double)cloud["range_m"][0] / Main.Centre.Length, 0.002);
        Assert.Equal(1, (double)cloud["range_m"][1] / (Main.Centre - SecondPlace).Length, 0.002);
        Assert.Equal(40, (double)cloud["width_m"], 2.0);
        Assert.Equal(40, (double)cloud["height_m"], 2.0);
        Assert.Equal(1, (double)cloud["mean_concentration_ppm"] / Ppm, 0.05);
        double kg = 4 * Math.PI / 3 * 8000 * Ppm * 1e-6 * 41.17 * 0.017031;
        Assert.Equal(1, (double)cloud["mass_kg"] / kg, 0.02);
        var point = JsonNode.Parse(File.ReadAllText(scratch["clouds.geojson"]))["features"][0]["geometry"]["coordinates"];
        Assert.Equal(300, ((double)point[0] - Longitude) * MetresPerDegreeEast, 1.0);
        Assert.Equal(600, ((double)point[1] - Latitude) * MetresPerDegreeNorth, 1.0);
        Assert.Equal(40, (double)point[2], 1.0);
    }

    [Fact]
    public void Two_clouds_of_one_gas_find_their_own_partners()
    {
        Ball small = new(Main.Centre + new Vector3D(-25, -10, 45), 8), unseen = new(Main.Centre + new Vector3D(0, 0, -45), 5);
        var answer = Tool.Ask(Observe([Main, small, unseen], [Main, small]));

        Assert.Equal([40, 85], answer["clouds"].AsArray().Select(cloud => Math.Round((double)cloud["altitude_m"])));
        Assert.Contains("without a partner", (string)answer["warnings"].AsArray().Single());
    }

    [Fact]
    public void The_stated_uncertainty_of_range_is_what_a_pointing_error_does()
    {
        object[] command = [.. Observe([Main], [Main]), "--pointing-uncertainty", 0, "--pointing-uncertainty", 2];
        var exact = Tool.Ask(command)["clouds"][0];
        var turned = Tool.Ask(Change(command, "--pointing", 2, 0))["clouds"][0];

        Assert.Equal(
            1, ((double)turned["range_m"][0] - (double)exact["range_m"][0]) / (double)exact["range_uncertainty_m"][0], 0.06);
    }

    [Theory]
    [InlineData("--pointing", 64, 0, "parallel")]
    [InlineData("--pointing", -116, -5, "parallel")]
    [InlineData("--pointing", 100, 0, "diverge")]
    [InlineData("--pointing", 0, 5, "skew")]
    [InlineData("--station", -70, 0, "latitude")]
    public void Views_that_fix_no_place_are_refused(string option, double first, double second, string word)
    {
        object[] command = Change(Observe([Main], [Main]), option, first, second);

        Assert.Contains(word, Tool.Refusal([.. command, "-o", scratch["clouds.geojson"]]));
        Assert.False(File.Exists(scratch["clouds.geojson"]));
    }

    [Fact]
    public void Other_mistakes_are_named()
    {
        object[] command = Observe([Main], [Main], optics: false);
        Assert.Contains("--pixel-angle", Tool.Refusal(command));
        Assert.Contains("ammonia", Tool.Run([.. command, "--pixel-angle", 2]));
        Assert.Contains("ammonia?", Tool.Refusal([.. command, "--substance", "amonia"]));
        Assert.Contains("once for each", Tool.Refusal([.. command, "--station", "1,2,3"]));
        Assert.Contains("overwrite", Tool.Refusal([.. command, "--pixel-angle", 2, "-o", scratch["first/result.h5"]]));
        Assert.Contains("detected in both", Tool.Refusal(Observe([Main], [])));
    }

    private static string Join(params double[] numbers) =>
        string.Join(',', numbers.Select(n => n.ToString(CultureInfo.InvariantCulture)));

    /// <summary>Adds to the first two numbers of an option of the second station.</summary>
    private static object[] Change(object[] command, string option, double first, double second)
    {
        int index = Array.LastIndexOf(command, option, 10) + 1;
        double[] numbers =
            [.. ((string)command[index]).Split(',').Select(part => double.Parse(part, CultureInfo.InvariantCulture))];
        return [.. command[..index], Join(numbers[0] + first, numbers[1] + second, numbers[2]), .. command[(index + 1)..]];
    }

    private object[] Observe(Ball[] first, Ball[] second, double roll = 0, bool optics = true) =>
    [
        "locate", scratch["first"], scratch["second"],
        .. Photograph("first", default, azimuth: 24, elevation: 4.5, roll, first, optics),
        .. Photograph("second", SecondPlace, azimuth: -37, elevation: 3, -roll, second, optics),
    ];

    private object[] Photograph(
        string name, Vector3D place, double azimuth, double elevation, double roll, Ball[] balls, bool optics)
    {
        static (double, double) Turn(double a, double b, double degrees) =>
            (a * double.CosPi(degrees / 180) - b * double.SinPi(degrees / 180),
                a * double.SinPi(degrees / 180) + b * double.CosPi(degrees / 180));
        double Column(int y, int x)
        {
            var (east, up) = Turn((x - 63.5) * PixelAngle, (47.5 - y) * PixelAngle, -roll);
            (double north, up) = Turn(1, up, elevation);
            (east, north) = Turn(east, north, -azimuth);
            return balls.Sum(ball => Ppm * ball.ChordM(place, new Vector3D(east, north, up).Unit));
        }
        var scene = new MadeUpScene(96, 128) { Geometry = optics ? new(100, 100 * PixelAngle, 47.5, 63.5) : null };
        using var result = scene.With(scene.Gas("ammonia", Column));
        result.Save(scratch[name]);
        string position = Join(Latitude + place.Y / MetresPerDegreeNorth, Longitude + place.X / MetresPerDegreeEast, place.Z);
        return ["--station", position, "--pointing", Join(azimuth, elevation, roll)];
    }

    private sealed record Ball(Vector3D Centre, double RadiusM)
    {
        public double ChordM(Vector3D from, Vector3D direction) =>
            2 * Math.Sqrt(Math.Max(0, RadiusM * RadiusM - Math.Pow((Centre - from).Cross(direction).Length, 2)));
    }
}
