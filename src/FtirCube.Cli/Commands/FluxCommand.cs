using System.CommandLine;
using System.Text.Json.Nodes;
using FtirCube.Flux;
using FtirCube.Locating;
using FtirCube.Results;

namespace FtirCube.Cli.Commands;

internal static class FluxCommand
{
    private const string MapName = "plumes.geojson";

    public static Command Create(Terminal terminal)
    {
        var results = new Argument<string[]>("RESULT")
        {
            Description = "Files result.h5 or their folders, or the output folder of a campaign.",
            Arity = ArgumentArity.OneOrMore,
        };
        var distance = SharedOptions.Measure("--distance", "M", "The distance to the plumes. Default: the one given to `process`.");
        var output = SharedOptions.Output(
            $"Also write {PlumeTable.Name} and {PlumeTable.RatesName} into this folder, and {MapName} if the place is known.",
            required: false);
        var json = SharedOptions.Json();
        var command = new ExampledCommand(
            "flux", "Find each plume's source, direction and rate in kg/h.", "flux maps --distance 300 --wind 2.5") { results, distance };
        var (flux, place) = (new FluxOptionSet(command), new StationOptionSet(command, stations: 1));
        Array.ForEach<Option>([output, json], command.Add);
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(results);
            var options = flux.Read(parsed) with { DistanceM = parsed.GetValue(distance), PixelAngleMrad = place.PixelAngleMrad(parsed) };
            var (station, folder) = (place.Read(parsed).FirstOrDefault(), parsed.GetValue(output));
            if (station is not null && folder is null)
            {
                throw new BadInputException("--station", $"it serves only {MapName}.", "Name a folder for that with -o.");
            }
            var rates = LeakRates.FromResults(paths, options, terminal.Cancellation);
            if (rates.Plumes.All(plume => plume.Rate is null)
                && rates.Plumes.FirstOrDefault(plume => plume.Obstacle!.NeedsWind) is { } plume)
            {
                throw new BadInputException($"No rate for plume {PlumePrinter.Title(plume)}: {plume.Obstacle!.Reason}.");
            }
            var provenance =
                new Provenance(new Dictionary<string, string> { ["results"] = string.Join(", ", paths) }, GivenOptions.Of(parsed));
            Warning[] warnings = [.. rates.CodedWarnings, .. folder is null ? [] : Write(rates.Plumes, station, provenance, folder)];
            terminal.Warn(warnings);
            if (parsed.GetValue(json))
            {
                var document =
                    PlumeTable.AddTo(new JsonObject { [Json.VersionKey] = PlumeTable.Version }, rates.Plumes, withScenes: true);
                document.WithWarnings(warnings)["provenance"] = Json.Of(provenance);
                terminal.Json(document);
            }
            else if (rates.Plumes is [])
            {
                terminal.Line("No cloud was found, so there is no rate.");
            }
            else
            {
                PlumePrinter.Print(rates.Plumes, terminal);
            }
        });
        return command;
    }

    private static Warning[] Write(IReadOnlyList<Plume> plumes, Station? station, Provenance provenance, string folder)
    {
        Outputs.RequireWritableFolder(folder);
        var map = new SceneMap(station);
        Plume[] placed = [.. plumes.Where(plume => station is not null || plume.Sightings[0].Scene.Frame.Georeference is not null)];
        map.AddPlumes(placed);
        var (document, warnings) = map.Finish(provenance);
        PlumeTable.Write(plumes, folder);
        if (station is not null || placed is not [])
        {
            Json.Write(document, Path.Combine(folder, MapName));
        }
        return warnings;
    }
}
