namespace FtirCube.Substances;

/// <summary>The files under data/, which the build embeds.</summary>
internal static class EmbeddedData
{
    public static string Read(string path)
    {
        using var reader = new StreamReader(typeof(EmbeddedData).Assembly.GetManifestResourceStream(path)!);
        return reader.ReadToEnd();
    }

    public static IEnumerable<string> PathsIn(string folder) => typeof(EmbeddedData).Assembly.GetManifestResourceNames()
        .Where(path => path.StartsWith(folder, StringComparison.Ordinal)).Order(StringComparer.Ordinal);
}
