namespace FtirCube;

/// <summary>Paths with every symbolic link followed, so that two names for one file compare equal.</summary>
internal static class RealPath
{
    public static string Of(string path)
    {
        var file = new FileInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        if (file.LinkTarget is not null)
        {
            return Of(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        }
        return file.DirectoryName is { } folder ? Path.Combine(Of(folder), file.Name) : file.FullName;
    }

    public static bool Same(string first, string second) =>
        string.Equals(
            Of(first), Of(second), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);
}
