using System.CommandLine;
using FtirCube.Locating;
using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Cli.Options;

/// <summary>The options that describe one station, or two. For two, each is given once per station, in the order of the results.</summary>
internal sealed class StationOptionSet
{
    private readonly int stations;
    private readonly Option<string[]> position, pointing, pixelAngle;

    private readonly Option<string[]> pointingUncertainty = Create(
        "--pointing-uncertainty", "DEGREES",
        Invariant($"One sigma; once or twice. Default: {Station.UsualPointingUncertaintyDegrees}."));

    private readonly Option<string[]> positionUncertainty = Create(
        "--position-uncertainty", "M", Invariant($"One sigma; once or twice. Default: {Station.UsualPositionUncertaintyM}."));

    /// <param name="stations">Two are required, and one is optional.</param>
    public StationOptionSet(Command command, int stations)
    {
        var (twice, either) = stations == 2 ? (" Give it twice.", "; once for both, or twice") : ("", "");
        this.stations = stations;
        position = Create(
            "--station", "LAT,LON,ALTITUDE", $"Where the instrument stood, in degrees (WGS 84) and metres.{twice}",
            required: stations == 2);
        pointing = Create(
            "--pointing", "AZIMUTH,ELEVATION[,ROLL]",
            $"Where its image's centre looked, in degrees from true north and above the horizontal.{twice}", required: stations == 2);
        pixelAngle = Create("--pixel-angle", "MRAD", $"The angle between pixels{either}. Default: the cube's.");
        Array.ForEach(All, command.Options.Add);
    }

    public Option<string[]>[] All =>
        [position, pointing, pixelAngle, .. stations == 2 ? [pointingUncertainty, positionUncertainty] : (Option<string[]>[])[]];

    /// <summary>Empty if none is given.</summary>
    public Station[] Read(ParseResult parsed) => GivenOptions.Among(parsed, [position, pointing]) switch
    {
        [] => [],
        [_] => throw new BadInputException("A place on the map needs both --station and --pointing. Give the other too."),
        _ => [.. Enumerable.Range(0, stations).Select(station => Read(parsed, station))],
    };

    public double? PixelAngleMrad(ParseResult parsed, int station = 0) =>
        Numbers(parsed, pixelAngle, station, "a value from 0 to 500", numbers => numbers is [> 0 and <= 500])?[0];

    public Dictionary<string, string> Settings(ParseResult parsed) => All.Where(option => parsed.GetValue(option) is [_, ..])
        .ToDictionary(option => option.Name[2..], option => string.Join(' ', parsed.GetRequiredValue(option)));

    private static Option<string[]> Create(string name, string form, string description, bool required = false) =>
        new(name) { HelpName = form, Description = description, Required = required };

    private double[]? Numbers(
        ParseResult parsed, Option<string[]> option, int station, string limits, Func<double[], bool> valid)
    {
        string[] texts = parsed.GetValue(option) ?? [];
        if (option.Required ? texts.Length != stations : texts.Length > stations)
        {
            throw new BadInputException(
                $"{option.Name} is given {texts.Length} time(s). Give it once{(stations == 2 ? " for each of the two results" : "")}.");
        }
        if (texts.Length == 0)
        {
            return null;
        }
        string text = texts[station % texts.Length];
        double[] numbers = [.. text.Split(',').Select(part => NumberText.TryParse(part, out double value) ? value : double.NaN)];
        return numbers.All(double.IsFinite) && valid(numbers)
            ? numbers
            : throw new BadInputException(
                $"{option.Name} {text}: this is not {option.HelpName}. Use decimal points, and {limits}.");
    }

    private Station Read(ParseResult parsed, int station)
    {
        double[] place = Numbers(parsed, position, station, "a latitude within 90 degrees of the equator",
            numbers => numbers is [>= -90 and <= 90, >= -180 and <= 360, > -1e4 and < 1e6])!;
        double[] angles = Numbers(parsed, pointing, station, "an elevation within 90 degrees",
            numbers => numbers is [>= -360 and <= 360, >= -90 and <= 90, ..] and { Length: <= 3 })!;
        double? Sigma(Option<string[]> option) => Numbers(parsed, option, station, "no sign", numbers => numbers is [>= 0])?[0];
        return new(new(place[0], place[1], place[2]), angles[0], angles[1], angles.ElementAtOrDefault(2))
        {
            PixelAngleMrad = PixelAngleMrad(parsed, station),
            PointingUncertaintyDegrees = Sigma(pointingUncertainty) ?? Station.UsualPointingUncertaintyDegrees,
            PositionUncertaintyM = Sigma(positionUncertainty) ?? Station.UsualPositionUncertaintyM,
        };
    }
}
