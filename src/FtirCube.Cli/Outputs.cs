namespace FtirCube.Cli;

/// <summary>Finds out before the work, not after it, that an output cannot be written.</summary>
internal static class Outputs
{
    public static void RequireWritableFolder(string folder)
    {
        if (PartialFiles.NearestExisting(Path.GetFullPath(folder)) is var nearest && File.Exists(nearest))
        {
            throw new BadInputException(nearest, "this is a file, so a folder cannot be written there.", "Choose another name with -o.");
        }
    }
}
