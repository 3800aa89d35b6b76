namespace FtirCube.Cli;

internal static class Outputs
{
    /// <summary>Refuses an output that is one of the inputs, also through a symbolic link.</summary>
    public static void RefuseOverwrite(string output, params IEnumerable<string?> inputs)
    {
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        string target = Resolve(output);
        if (inputs.Any(input => input is not null && string.Equals(Resolve(input), target, comparison)))
        {
            throw new BadInputException(output, "the output would overwrite an input.", "Choose another name with -o.");
        }
    }

    private static string Resolve(string path)
    {
        var file = new FileInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        if (file.LinkTarget is not null)
        {
            return Resolve(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        }
        return file.DirectoryName is { } folder ? Path.Combine(Resolve(folder), file.Name) : file.FullName;
    }
}
