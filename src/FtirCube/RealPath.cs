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

    /// <summary>Refuses an output that is one of the inputs, also through a symbolic link.</summary>
    public static void RefuseOverwrite(string output, params IEnumerable<string?> inputs)
    {
        if (inputs.Any(input => input is not null && Same(input, output)))
        {
            throw new BadInputException(output, "the output would overwrite an input.", "Choose another name for the output.");
        }
    }

    public static bool Same(string first, string second) =>
        string.Equals(
            Of(first), Of(second), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);
}
