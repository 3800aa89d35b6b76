namespace FtirCube.Results;

/// <summary>Finds the results that a path stands for.</summary>
internal static class ResultFolders
{
    /// <summary>The file in which a campaign lists its results, and its version.</summary>
    public const string ListName = "campaign.json";
    public const int ListVersion = 1;

    /// <summary>Each with its campaign's view, if any. A campaign's list counts before its folders, which may be out of date.</summary>
    public static (string Path, string Group)[] In(string path)
    {
        if (!Directory.Exists(path) || File.Exists(ResultReader.FileOf(path)))
        {
            return [(path, "")];
        }
        var found = Listed(path) ?? [.. Directory.GetDirectories(path)
            .Where(folder => File.Exists(ResultReader.FileOf(folder))).Order(StringComparer.Ordinal).Select(folder => (folder, ""))];
        return found is not [] ? found
            : throw new BadInputException(path, "it holds no result.", "Name the output of a scene or of a campaign.");
    }

    /// <summary>Null if this is not the output of a merged campaign.</summary>
    private static (string Folder, string View)[]? Listed(string folder) =>
        Json.Read<(string, string)[]>(Path.Combine(folder, ListName), ListVersion, summary =>
        [
            .. summary.Required("scenes").AsArray()
                .Select(scene => (Path.Combine(folder, (string)scene.Required("folder")!), (string)scene.Required("view")!)),
        ]);
}
