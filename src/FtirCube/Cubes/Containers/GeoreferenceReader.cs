using System.Globalization;
using System.Text.RegularExpressions;
using FtirCube.Cubes.Metadata;
using FtirCube.Hdf5;
using FtirCube.Storage;

namespace FtirCube.Cubes.Containers;

/// <summary>Reads ENVI's map info and CF's grid mapping. Maps of gas do without them, so a faulty one only brings a warning.</summary>
internal static partial class GeoreferenceReader
{
    private const int Wgs84 = MapSystem.Wgs84;
    private const string Degree = MapSystem.Degree;

    public static Georeference? FromEnvi(EnviHeader header, CubeSettings settings) => Checked(settings, () =>
        header.Field("map info") is { } info ? FromMapInfo(new(header.Path, "map info", info), header) : null);

    public static Georeference? FromGridMapping(Hdf5Array samples, AxisOrder axes, CubeSettings settings, Hdf5Node root) =>
        Checked(settings, () =>
        {
            var group = root.Find(samples.Node.Path[..samples.Node.Path.LastIndexOf('/')]) ?? root;
            Hdf5Node? Find(string? name) => name is [_, ..] ? group.Find(name) ?? root.Find(name) : null;
            StoredValue? Coordinate(string axis) => axes.DimensionOf(axis) is >= 0 and var dimension
                && Find(samples.DimensionNames?.ElementAtOrDefault(dimension))?.Array is { Shape.Length: 1 } array
                    ? Hdf5Values.Read(array, settings.Path)
                    : null;
            var mapping = Find(samples.Node.Attribute("grid_mapping")?.Texts?.FirstOrDefault()?.Split(':')[0].Trim());
            return mapping is null ? null : FromCf(mapping, Coordinate("x"), Coordinate("y"), settings.Path);
        });

    private static Georeference? Checked(CubeSettings settings, Func<Georeference?> read)
    {
        try
        {
            var found = InMetres(read());
            return found is null || (Array.TrueForAll(found.Transform, double.IsFinite)
                && found.PerColumn.X * found.PerRow.Y != found.PerColumn.Y * found.PerRow.X)
                ? found
                : throw new BadInputException(settings.Path, "its pixels have no size on the map.", "Correct their size.");
        }
        catch (BadInputException error)
        {
            settings.Warnings.Add(new(WarningCode.NotOnMap, $"{error.Message} Until then the cube has no place on a map."));
            return null;
        }
    }

    /// <summary>netCDF files often give the coordinates of a system in kilometres, although it counts in metres.</summary>
    private static Georeference? InMetres(Georeference? map) =>
        map?.Unit == "km" && (map.Wkt is null ? map.Epsg is not null : UnitIn(map.Wkt) == "m")
            ? Georeference.Of(Array.ConvertAll(map.Transform, km => 1000 * km), "m") with { Epsg = map.Epsg, Wkt = map.Wkt }
            : map;

    /// <summary>
    /// The projection; a pixel's x and y, where (1, 1) is the image's corner; its easting and northing; a pixel's width and height;
    /// for UTM the zone and hemisphere; the datum; and named items. The rotation is counterclockwise.
    /// </summary>
    private static Georeference FromMapInfo(StatedValue info, EnviHeader header)
    {
        string[] items = info.Text().Split(',', StringSplitOptions.TrimEntries);
        string[] plain = Array.FindAll(items, item => !item.Contains('=', StringComparison.Ordinal));
        string? Named(string name) => items.Select(item => item.Split('=', StringSplitOptions.TrimEntries))
            .FirstOrDefault(pair => pair is [var key, _] && key.Equals(name, StringComparison.OrdinalIgnoreCase))?[1];
        double Number(string text) => (info with { Value = StoredValue.Of(text) }).Number();
        if (plain.Skip(1).Take(6).Select(Number).ToArray() is not [var x, var y, var east, var north, var width, var height])
        {
            throw info.Wrong("a projection and six numbers");
        }

        // GDAL writes 180 degrees for an image with south up and east to the right.
        double degrees = Number(Named("rotation") ?? "0");
        (degrees, height) = Math.Abs(degrees) == 180 ? (0, -height) : (degrees, height);
        var (sin, cos) = double.SinCosPi(degrees / 180);
        (double X, double Y) column = (width * cos, width * sin), row = (height * sin, -height * cos);
        string projection = plain[0].ToUpperInvariant();
        bool isGeographic = projection.StartsWith("GEOGRAPHIC", StringComparison.Ordinal);
        string? wkt = header.Field("coordinate system string")?.Texts?[0];
        string? unit = UnitOf(Named("units")) ?? UnitIn(wkt) ?? (isGeographic ? Degree : projection == "ARBITRARY" ? null : "m");
        int? epsg = (projection, plain[7..]) switch
        {
            ("UTM", [var zone, var hemisphere, var datum, ..]) when unit == "m" =>
                UtmCode(Number(zone), hemisphere.StartsWith("S", StringComparison.OrdinalIgnoreCase), DatumCode(datum)),
            (_, [var datum, ..]) when isGeographic => DatumCode(datum),
            _ => null,
        };
        var corner = (east - (x - 1) * column.X - (y - 1) * row.X, north - (x - 1) * column.Y - (y - 1) * row.Y);
        string words = string.Join(", ", [plain[0], .. plain[7..]]);
        return new(corner, column, row, unit) { Epsg = CodeIn(wkt) ?? epsg, Wkt = wkt, EnviWords = words };
    }

    /// <summary>The coordinates count before GDAL's attribute, which cutting a cube leaves stale. Only that can hold a rotation.</summary>
    private static Georeference FromCf(Hdf5Node mapping, StoredValue? x, StoredValue? y, string path)
    {
        StatedValue? Stated(string name) => mapping.Attribute(name) is { } value ? new(path, name, value) : null;
        string? wkt = (Stated("crs_wkt") ?? Stated("spatial_ref"))?.Text(), kind = Stated("grid_mapping_name")?.Text();
        bool isWgs84 = Math.Abs(Stated("inverse_flattening")?.Number() - 298.257223563 ?? 1) < 1e-7;
        bool isUtm = kind == "transverse_mercator" && Stated("false_easting")?.Number() == 500_000
            && Stated("scale_factor_at_central_meridian")?.Number() == 0.9996 && Stated("false_northing")?.Number() is 0 or 1e7;
        string? unit = UnitOf(x?.Units) ?? UnitOf(Stated("units")?.Text()) ?? (kind == "latitude_longitude" ? Degree : UnitIn(wkt));
        double zone = (Stated("longitude_of_central_meridian")?.Number() + 183) / 6 ?? 0;
        int? epsg = CodeIn(wkt) ?? CodeIn((Stated("epsg_code") ?? Stated("epsg"))?.Value.ToString()) ?? (!isWgs84 ? null
            : isUtm && unit == "m" ? UtmCode(zone, Stated("false_northing")!.Number() > 0, Wgs84)
            : kind == "latitude_longitude" ? Wgs84 : null);
        Georeference placed = (EvenSteps(x), EvenSteps(y), Stated("GeoTransform")?.Numbers()) switch
        {
            (var (east, width), var (north, height), null or [_, _, 0, _, 0, _]) =>
                new((east - width / 2, north - height / 2), (width, 0), (0, height), unit),
            (_, _, { Length: 6 } transform) => Georeference.Of(transform, unit),
            _ => throw new BadInputException(path, "it has a grid mapping, but no evenly spaced x and y.", "Resample it to a grid."),
        };
        return placed with { Epsg = epsg, Wkt = wkt, EnviWords = Stated(GridMapping.EnviWords)?.Text() };
    }

    private static (double First, double Step)? EvenSteps(StoredValue? coordinate)
    {
        if (coordinate?.Numbers is not [var first, .., var last] values)
        {
            return null;
        }
        double step = (last - first) / (values.Length - 1);
        return values.Index().All(value => Math.Abs(value.Item - first - value.Index * step) < 0.25 * Math.Abs(step))
            ? (first, step)
            : null;
    }

    private static int? DatumCode(string datum) => string.Concat(datum.Where(char.IsLetterOrDigit)).ToUpperInvariant() switch
    {
        "WGS84" or "WGS1984" => Wgs84,
        "NORTHAMERICA1983" or "NAD83" => 4269,
        "NORTHAMERICA1927" or "NAD27" => 4267,
        _ => null,
    };

    private static int? UtmCode(double zone, bool isSouth, int? datum) => (datum, isSouth, double.IsInteger(zone) ? (int)zone : 0) switch
    {
        (Wgs84, _, >= 1 and <= 60) => (isSouth ? 32700 : 32600) + (int)zone,
        (4269, false, >= 1 and <= 23) => 26900 + (int)zone,
        (4267, false, >= 1 and <= 22) => 26700 + (int)zone,
        _ => null,
    };

    private static int? CodeIn(string? text) =>
        EpsgCode().Match(text ?? "") is { Success: true } match
            ? int.Parse(match.Groups["code"].Value, CultureInfo.InvariantCulture)
            : text?.Contains("Mercator_Auxiliary_Sphere", StringComparison.Ordinal) == true ? MapSystem.WebMercator : null;

    private static string? UnitIn(string? wkt) => UnitOf(UnitInWkt().Match(wkt ?? "").Groups[1].Value);

    private static string? UnitOf(string? name) => name?.Trim().ToLowerInvariant() switch
    {
        null or "" or "1" => null,
        "m" or "meter" or "meters" or "metre" or "metres" => "m",
        "km" or "kilometer" or "kilometers" or "kilometre" or "kilometres" => "km",
        "ft" or "foot" or "feet" => "ft",
        "us survey foot" or "us_survey_foot" or "foot_us" or "us feet" => MapSystem.SurveyFoot,
        var other => other.StartsWith(Degree, StringComparison.Ordinal) ? Degree : name,
    };

    /// <summary>A bare code, or the authority that ends well-known text. Those before it belong to its parts.</summary>
    [GeneratedRegex("""^\s*(EPSG:)?(?<code>[0-9]{4,6})\s*$|"EPSG",\s*"?(?<code>[0-9]{4,6})"?\s*\]\s*\]\s*$""", RegexOptions.IgnoreCase)]
    private static partial Regex EpsgCode();

    /// <summary>The last unit in well-known text is that of the coordinates.</summary>
    [GeneratedRegex("UNIT\\[\"([^\"]{1,40})\"", RegexOptions.RightToLeft)]
    private static partial Regex UnitInWkt();
}
