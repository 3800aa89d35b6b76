using System.CommandLine;
using FtirCube.Locating;
using FtirCube.Results;
using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Cli.Commands;

internal static class LocateCommand
{
    private static readonly string[] Headers =
        ["gas", "range 1 (m)", "range 2 (m)", "latitude", "longitude", "altitude (m)", "size (m)", "mean (ppm)", "mass (kg)"];

    public static Command Create(Terminal terminal)
    {
        var results = new Argument<string[]>("RESULT")
        {
            Description = "Two result.h5 files, or their folders.",
            Arity = new(2, 2),
        };
        var substance = new Option<string>("--substance") { Description = "Locate only this gas.", HelpName = "NAME" };
        var output = SharedOptions.Output("Also write the clouds and stations to this GeoJSON file.", required: false);
        var json = SharedOptions.Json();
        var command = new ExampledCommand(
            "locate", "Find the range, place, size and concentration of clouds that two stations see.",
            "locate west east --station 52.1,4.3,12 --pointing 40,2 --station 52.1,4.31,9 --pointing 325,2 -o clouds.geojson")
        {
            results, substance, output, json,
        };
        var stationOptions = new StationOptionSet(command, stations: 2);
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(results);
            Station[] stations = stationOptions.Read(parsed);
            using ResultReader first = ResultReader.Open(paths[0]), second = ResultReader.Open(paths[1]);
            var locations = CloudLocator.Locate(first, stations[0], second, stations[1], parsed.GetValue(substance));
            var inputs = new Dictionary<string, string> { ["first_result"] = first.Path, ["second_result"] = second.Path };
            var provenance = new Provenance(inputs, stationOptions.Settings(parsed));
            if (parsed.GetValue(output) is { } path)
            {
                RealPath.RefuseOverwrite(path, first.Path, second.Path);
                Json.Write(LocationFile.ToGeoJson(locations, stations, provenance), path);
            }
            terminal.Warn(locations.Warnings);
            if (parsed.GetValue(json))
            {
                terminal.Json(LocationFile.ToJson(locations, provenance));
            }
            else
            {
                terminal.Table(locations.Clouds.Select(Row).Prepend(Headers));
            }
            return ExitCode.Done;
        });
        return command;
    }

    private static string[] Row(LocatedCloud cloud) =>
    [
        cloud.Substance,
        Invariant($"{cloud.Crossing.FirstRangeM:0} +- {cloud.Crossing.FirstRangeUncertaintyM:0}"),
        Invariant($"{cloud.Crossing.SecondRangeM:0} +- {cloud.Crossing.SecondRangeUncertaintyM:0}"),
        Invariant($"{cloud.Position.LatitudeDegrees:0.000000}"),
        Invariant($"{cloud.Position.LongitudeDegrees:0.000000}"),
        Invariant($"{cloud.Position.HeightM:0}"),
        Invariant($"{cloud.WidthM:0.#} x {cloud.HeightM:0.#}"),
        Rounding.WithUncertainty(cloud.MeanConcentrationPpm, cloud.MeanConcentrationUncertaintyPpm),
        Rounding.WithUncertainty(cloud.MassKg, cloud.MassUncertaintyKg),
    ];
}
