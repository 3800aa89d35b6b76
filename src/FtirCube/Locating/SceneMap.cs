using System.Numerics;
using System.Text.Json.Nodes;
using FtirCube.Cubes;
using FtirCube.Flux;
using FtirCube.Results;

namespace FtirCube.Locating;

/// <summary>
/// Puts clouds and sources on a map, as GeoJSON: by their image's own place on one, or else as seen from a station at a distance.
/// </summary>
internal sealed class SceneMap(Station? station)
{
    private readonly List<JsonObject> features = [];

    /// <summary>The coordinate systems of the features so far. Null is longitude and latitude on WGS 84, as GeoJSON wants it.</summary>
    private readonly HashSet<string?> systems = [];

    /// <summary>Adds a result's clouds, and the source of each plume among them.</summary>
    public void AddScene(ResultReader result, double? distanceM)
    {
        var frame = result.Frame.SeenWith(station?.PixelAngleMrad);
        var placeOf = Placer(result.Path, frame, distanceM ??= result.DistanceM);
        var regions = CloudFinder.Regions(result.ReadDetectedMaps(), frame);
        foreach (var (index, region) in regions.Index())
        {
            var cloud = region.Measure(distanceM);
            var properties = CloudTable.ToJson(cloud, index + 1);
            properties["time"] = Json.Time(result.Time);
            if (station is null)
            {
                features.Add(GeoJson.Feature("cloud", "MultiPolygon", Polygons(region.Pixels, frame, placeOf), properties));
                continue;
            }

            // From the side, a cloud has a width but no depth.
            var columns = region.Pixels.Select(pixel => pixel % frame.Width);
            JsonArray width = [placeOf(cloud.CentroidY, columns.Min() - 0.5), placeOf(cloud.CentroidY, columns.Max() + 0.5)];
            features.Add(GeoJson.Feature("cloud", "Point", placeOf(cloud.CentroidY, cloud.CentroidX), properties));
            features.Add(GeoJson.Feature("width", "LineString", width, new() { ["cloud"] = index + 1, ["substance"] = cloud.Substance }));
        }
        foreach (var plume in PlumeFinder.Find(regions, frame, distanceM).Where(plume => plume.Shape.IsPlume))
        {
            var source = plume.Shape.Source;
            features.Add(GeoJson.Feature("source", "Point", placeOf(source.Y, source.X), new()
            {
                ["substance"] = plume.Substance,
                ["clouds"] = Json.Array(plume.Clouds, cloud => cloud),
                ["source_in_view"] = plume.Shape.IsSourceInView,
            }));
        }
    }

    /// <summary>Adds the source of each plume that has a direction, with its rate and a line along the way that it blows.</summary>
    public void AddPlumes(IReadOnlyList<Plume> plumes)
    {
        const float LinePixels = 10;
        if (station is not null && plumes.DistinctBy(plume => plume.Sightings[0].Scene.View).Count() > 1)
        {
            throw new BadInputException("--pointing", "the plumes lie in several views, but it holds for one.", "Name one view's results.");
        }
        foreach (var plume in plumes.Where(plume => plume.Heading != Vector2.Zero))
        {
            var scene = plume.Sightings[0].Scene;
            var placeOf = Placer(scene.Name, scene.Frame, scene.DistanceM);
            var (source, onward) = (plume.Source, plume.Source + LinePixels * Vector2.Normalize(plume.Heading));
            features.Add(GeoJson.Feature("source", "Point", placeOf(source.Y, source.X), PlumeTable.Describe(plume)));
            features.Add(GeoJson.Feature(
                "direction", "LineString", [placeOf(source.Y, source.X), placeOf(onward.Y, onward.X)],
                new() { ["plume"] = plume.Number, ["substance"] = plume.Substance }));
        }
    }

    /// <summary>The document, and what its reader must know. Call it once.</summary>
    public (JsonObject Document, Warning[] Warnings) Finish(Provenance provenance)
    {
        string? system = systems.Count <= 1 ? systems.FirstOrDefault() : throw new BadInputException(
            "The results lie in different coordinate systems, which one GeoJSON file cannot hold. Name those of one system.");
        Warning[] warnings = system is null ? [] :
        [
            new(WarningCode.OwnCoordinates,
                "The GeoJSON keeps the cube's own coordinates, as FtirCube converts only UTM, Web Mercator and degrees on WGS 84. "
                + (system is "" ? "The cube gives their system no code or well-known text, so assign it in your program."
                    : "GDAL and QGIS read that. For a web map, convert it with `ogr2ogr -t_srs EPSG:4326`.")),
        ];
        var document = GeoJson.Collection(station is null ? features : [.. features, GeoJson.Of(station, 1)], warnings, provenance);
        if (system is [_, ..])
        {
            document.Insert(1, "crs", new JsonObject { ["type"] = "name", ["properties"] = new JsonObject { ["name"] = system } });
        }
        return (document, warnings);
    }

    /// <summary>Outer rings run counterclockwise on the map.</summary>
    private static JsonArray Polygons(int[] pixels, Frame frame, Func<double, double, JsonArray> placeOf)
    {
        var (across, down) = (frame.Georeference!.PerColumn, frame.Georeference.PerRow);
        bool isMirrored = across.X * down.Y > across.Y * down.X;
        return Json.Array(Outline.Of(pixels, frame.Width), polygon => Json.Array(polygon, ring =>
            Json.Array(isMirrored ? ring : ring.Reverse(), corner => placeOf(corner.Y - 0.5, corner.X - 0.5))));
    }

    /// <summary>From y and x in the image to coordinates.</summary>
    private Func<double, double, JsonArray> Placer(string path, Frame frame, double? distanceM)
    {
        if (frame.Georeference is { } map)
        {
            if (station is not null)
            {
                throw new BadInputException(path, "its image lies on a map already.", "Leave out --station and --pointing.");
            }
            string name = map.Epsg is { } code ? $"urn:ogc:def:crs:EPSG::{Names.Of(code)}" : map.Wkt ?? "";
            systems.Add(map.ToWgs84(0, 0) is null ? name : null);
            return (y, x) =>
            {
                var (east, north) = map.ToWgs84(y, x) ?? map.ToMap(y, x);
                return [Math.Round(east, 8), Math.Round(north, 8)];
            };
        }
        if (station is null || distanceM is not { } metres)
        {
            throw new BadInputException(path, "its image does not lie on a map.", "Give --station, --pointing and --distance.");
        }
        frame.RequirePerspective(path);
        return (y, x) => GeoJson.Of(GeoPosition.Of(station.Position.ToVector() + metres * station.Direction(frame, y, x)));
    }
}
