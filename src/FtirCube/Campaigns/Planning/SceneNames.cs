using FtirCube.Campaigns.Records;

namespace FtirCube.Campaigns.Planning;

/// <summary>Names each scene's folder: by the cube's stem, and with more where that would collide.</summary>
internal static class SceneNames
{
    /// <summary>Leaves room for the key in a name of 255 bytes, whatever the script.</summary>
    private const int LongestLabel = 60;

    /// <param name="scenes">Their paths in the input folder.</param>
    /// <param name="reserved">Names that the output folder needs for other things.</param>
    /// <param name="ownerOf">The cube whose result a folder holds already, or null.</param>
    public static string[] Assign(IReadOnlyList<string> scenes, IEnumerable<string> reserved, Func<string, string?> ownerOf)
    {
        var taken = reserved.Select(Folded).ToHashSet();
        var claims = scenes.CountBy(scene => Folded(Stem(scene))).ToDictionary();

        // A cube keeps its folder when a namesake comes or goes, so that it is not done again.
        bool GetsStem(string scene) => !taken.Contains(Folded(Stem(scene))) && IsPlain(Stem(scene))
            && (!WindowsFiles.IsDeviceName(Stem(scene)) || ownerOf(Stem(scene)) == scene)
            && (claims[Folded(Stem(scene))] == 1 ? ownerOf(Qualified(scene)) != scene : ownerOf(Stem(scene)) == scene);

        return [.. scenes.Select(scene => GetsStem(scene) ? Stem(scene) : Qualified(scene))];
    }

    private static string Stem(string scene) => Path.GetFileNameWithoutExtension(scene);

    /// <summary>Windows drops a final dot or space, and two dots would leave the output folder.</summary>
    private static bool IsPlain(string stem) => stem is [.., not ('.' or ' ')];

    /// <summary>Many file systems ignore case.</summary>
    private static string Folded(string name) => name.ToUpperInvariant();

    private static string Qualified(string scene)
    {
        string label = string.Concat(Path.ChangeExtension(scene, null).Replace('/', '_').EnumerateRunes().TakeLast(LongestLabel));
        string name = $"{label}-{Digest.Of(scene)[..8]}";
        return WindowsFiles.IsDeviceName(name) ? name.Replace('.', '_') : name;
    }
}
